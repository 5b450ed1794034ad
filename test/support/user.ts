import { randomUUID } from "node:crypto";
import { path } from "./http.ts";

const SYNC_PATIENCE_MS = 15_000;

/** One device of one user. `get`, `post`, `put` and `delete` return the body of a 200, and throw otherwise. */
export class User {
  /** The `next_batch` that `syncUntil` last reached. */
  since: string | undefined;

  constructor(server, credentials, password) {
    this.server = server;
    this.userId = credentials.user_id;
    this.token = credentials.access_token;
    this.deviceId = credentials.device_id;
    this.password = password;
  }

  request(method, target, options) {
    return this.server.request(method, target, { token: this.token, ...options });
  }

  get(target, query) {
    return this.server.ok("GET", target, { token: this.token, query });
  }

  post(target, body = {}, query) {
    return this.server.ok("POST", target, { token: this.token, body, query });
  }

  put(target, body = {}, query) {
    return this.server.ok("PUT", target, { token: this.token, body, query });
  }

  delete(target, body, query) {
    return this.server.ok("DELETE", target, { token: this.token, body, query });
  }

  /** The same user on another device. */
  login(extra) {
    return this.server.login(this.userId, this.password, extra);
  }

  async createRoom(options = {}): Promise<string> {
    return (await this.post("/createRoom", options)).room_id;
  }

  /** `via` is one server name, or several. */
  async join(roomIdOrAlias, via): Promise<string> {
    return (await this.post(path`/join/${roomIdOrAlias}`, {}, { via })).room_id;
  }

  invite(roomId, user) {
    return this.post(path`/rooms/${roomId}/invite`, { user_id: user.userId ?? user });
  }

  leave(roomId) {
    return this.post(path`/rooms/${roomId}/leave`);
  }

  async send(roomId, content, type = "m.room.message"): Promise<string> {
    return (await this.put(path`/rooms/${roomId}/send/${type}/${randomUUID()}`, content)).event_id;
  }

  say(roomId, text) {
    return this.send(roomId, { msgtype: "m.text", body: text });
  }

  async setState(roomId, type, content, stateKey = ""): Promise<string> {
    return (await this.put(path`/rooms/${roomId}/state/${type}/${stateKey}`, content)).event_id;
  }

  /** One request, which neither reads nor moves `since`. */
  sync(query) {
    return this.get("/sync", query);
  }

  /**
   * Syncs on from where the last call ended, or from `query.since`, and returns the first reply for which
   * `predicate` gives something true.
   */
  async syncUntil(predicate, query = {}) {
    const deadline = Date.now() + SYNC_PATIENCE_MS;
    let since = "since" in query ? query.since : this.since;
    const replies = [];
    while (Date.now() < deadline) {
      const reply = await this.sync({ timeout: Math.max(deadline - Date.now(), 0), ...query, since });
      this.since = since = reply.next_batch;
      if (await predicate(reply)) return reply;
      replies.push(reply);
    }
    const seen = JSON.stringify(replies.slice(-3)).slice(0, 4000);
    throw new Error(`No sync of ${this.userId} satisfied ${predicate}. The last replies: ${seen}`);
  }
}

/** The timeline of a joined room in a sync reply, or an empty list. */
export function timelineOf(sync, roomId) {
  return sync.rooms?.join?.[roomId]?.timeline?.events ?? [];
}
