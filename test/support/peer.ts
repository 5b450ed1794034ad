import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:https";
import {
  finishPdu,
  parseJson,
  prevEventIds,
  signingKeyFromSeed,
  signJson,
  signPdu,
  stateKeyOf,
  stringifyJson,
} from "@insula/protocol";
import { selfSignedCertificate } from "./certificate.ts";
import { eventually } from "./eventually.ts";
import { describeReply, path } from "./http.ts";
import { PeerRoom, withState } from "./peer-room.ts";

export const V1 = "/_matrix/federation/v1";
export const V2 = "/_matrix/federation/v2";

const pdusOf = (events) => Array.from(events, ({ pdu }) => pdu);
const idsOf = (events) => Array.from(events, ({ eventId }) => eventId);

/** For a handler to throw. */
export function refusal(status, errcode = "M_UNKNOWN") {
  return Object.assign(new Error(errcode), { status, errcode });
}

/** Another homeserver, on loopback, that behaves well until a test tells it otherwise. It trusts whoever calls. */
export class Peer {
  key = signingKeyFromSeed(`ed25519:${randomUUID().slice(0, 8)}`, randomBytes(32));
  rooms = new Map();
  /** Every request, as `{ name, version, params, query, body, headers }`. */
  requests = [];
  /** The bodies of the transactions that it acknowledged. */
  transactions = [];
  #handlers = new Map();
  #server;
  #time = 0;
  #isReachable = true;

  async start() {
    this.#server = createServer(
      selfSignedCertificate(),
      (request, response) => void this.#serve(request, response),
    );
    this.#server.on("connection", (socket) => this.#isReachable || socket.destroy());
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.name = `localhost:${this.#server.address().port}`;
    this.user = this.userId("peer");
    return this;
  }

  stop() {
    this.#server.close().closeAllConnections();
  }

  /** While it is not, it hangs up on every caller. */
  setReachable(reachable) {
    this.#isReachable = reachable;
    if (!reachable) this.#server.closeAllConnections();
  }

  /** Forgets its handlers and its record of requests. */
  reset() {
    this.#handlers.clear();
    this.requests = [];
  }

  userId(localpart) {
    return `@${localpart}:${this.name}`;
  }

  /** Never the same twice, so that events are ordered as they were made. */
  now() {
    return (this.#time = Math.max(this.#time + 1, Date.now()));
  }

  /** `name` is the first segment after the version, such as "send_join" or "server". `usual()` gives the normal answer. */
  on(name, handler: (request, usual) => unknown) {
    this.#handlers.set(name, handler);
  }

  requestsTo(name) {
    return this.requests.filter((request) => request.name === name);
  }

  /** The value of an Authorization header. `claims` overrides what is signed. */
  sign(server, method, uri, content, claims = {}) {
    const signed = { method, uri, origin: this.name, destination: server.name, content, ...claims };
    const { origin, destination } = signed;
    const sig = signJson(signed, origin, this.key).signatures[origin][this.key.keyId];
    return `X-Matrix origin="${origin}",destination="${destination}",key="${this.key.keyId}",sig="${sig}"`;
  }

  /** A signed request. `target` includes its query string. */
  request(server, method, target, body) {
    const headers = {
      authorization: this.sign(server, method, target, body),
      "content-type": "application/json",
    };
    return server.request(method, target, { headers, body: body && stringifyJson(body) });
  }

  async ok(server, method, target, body) {
    const reply = await this.request(server, method, target, body);
    if (reply.status !== 200) throw new Error(`${method} ${target} gave ${describeReply(reply)}`);
    return reply.body;
  }

  /** Sends events, or raw PDUs, in one transaction. Gives the results by event id. */
  async send(server, events, { edus = [], txnId = randomUUID() } = {}) {
    const pdus = events.map((event) => event?.pdu ?? event);
    const body = { origin: this.name, origin_server_ts: this.now(), pdus, edus };
    return (await this.ok(server, "PUT", `${V1}/send/${txnId}`, body)).pdus;
  }

  /** A public room, in which `peer.user` has all the power. `levels` is added to its power levels. */
  createRoom({ version = "12", levels = {} } = {}) {
    const room = new PeerRoom(this, version);
    const { roomIdFromCreateEvent, privilegedCreators, creatorInContent } = room.version;
    if (!roomIdFromCreateEvent) room.roomId = `!${randomUUID()}:${this.name}`;
    room.setState("m.room.create", {
      room_version: version,
      creator: creatorInContent ? this.user : undefined,
    });
    room.member(this.user, "join");
    const users = { ...(privilegedCreators ? {} : { [this.user]: 100 }), ...levels.users };
    room.setState("m.room.power_levels", { ...levels, users });
    room.setState("m.room.join_rules", { join_rule: "public" });
    this.rooms.set(room.roomId, room);
    return room;
  }

  /** The first half of a handshake: gives `{ room, event }`, with the event signed but not sent. */
  async make(server, membership, roomId, userId = this.user) {
    const versions = Array.from({ length: 12 }, (_, index) => `ver=${index + 1}`).join("&");
    const made = await this.ok(server, "GET", V1 + path`/make_${membership}/${roomId}/${userId}?` + versions);
    const room = this.rooms.get(roomId) ?? new PeerRoom(this, made.room_version, roomId);
    return { room, event: finishPdu(made.event, room.version, this.name, this.key, randomUUID()) };
  }

  /** Joins a room of `server`, and gives its own copy. */
  async join(server, roomId, userId = this.user) {
    const { room, event } = await this.make(server, "join", roomId, userId);
    this.rooms.set(roomId, room);
    const reply = await this.ok(server, "PUT", V2 + path`/send_join/${roomId}/${event.eventId}`, event.pdu);
    const state = reply.state.map((pdu) => room.parse(pdu));
    for (const each of [...reply.auth_chain.map((pdu) => room.parse(pdu)), ...state]) {
      if (!room.events.has(each.eventId)) room.events.set(each.eventId, each);
    }
    room.keep(
      withState(event, new Map(state.map((each) => [stateKeyOf(each.pdu.type, each.pdu.state_key), each]))),
    );
    return room;
  }

  /** Waits until it has been sent the event, and gives it. */
  received(room, eventId) {
    return eventually(() => room.events.get(eventId) ?? false);
  }

  async #serve(request, response) {
    const url = new URL(request.url, "https://peer");
    const [version, name, ...params] = url.pathname.split("/").slice(3).map(decodeURIComponent);
    let [status, reply] = [200, undefined];
    try {
      const bytes = Buffer.concat(await request.toArray());
      const body = bytes.length === 0 ? undefined : parseJson(bytes);
      const call = { name, version, params, query: url.searchParams, body, headers: request.headers };
      this.requests.push(call);
      const usual = () => this.#usual(call);
      reply = await (this.#handlers.get(name) ?? usual)(call, usual);
    } catch (error) {
      [status, reply] = [
        error.status ?? 500,
        { errcode: error.errcode ?? "M_UNKNOWN", error: error.message },
      ];
    }
    response.writeHead(status, { "content-type": "application/json" }).end(stringifyJson(reply));
  }

  #usual({ name, params, query, body }) {
    if (name === "server") {
      const keys = { verify_keys: { [this.key.keyId]: { key: this.key.publicKey } }, old_verify_keys: {} };
      return signJson(
        { server_name: this.name, valid_until_ts: Date.now() + 3_600_000, ...keys },
        this.name,
        this.key,
      );
    }
    if (name === "send") {
      for (const pdu of body.pdus) this.rooms.get(pdu.room_id)?.receive(pdu);
      this.transactions.push(body);
      return { pdus: {} };
    }
    if (name === "invite") {
      return {
        event: signPdu(body.event, new PeerRoom(this, body.room_version).version, this.name, this.key),
      };
    }
    const [first, second] = params;
    const room = this.rooms.get(first) ?? [...this.rooms.values()].find(({ events }) => events.has(first));
    if (room === undefined) throw refusal(404, "M_NOT_FOUND");
    return this.#aboutRoom(
      room,
      name,
      name === "event" ? first : (second ?? query.get("event_id")),
      query,
      body,
    );
  }

  #aboutRoom(room, name, subject, query, body) {
    const stateBefore = (event) => {
      const state = [...event.before.values()];
      return { state, chain: room.authChain([...state, event]) };
    };
    const asTransaction = (events) => ({
      origin: this.name,
      origin_server_ts: this.now(),
      pdus: pdusOf(events),
    });
    if (name.startsWith("make_")) {
      const member = { type: "m.room.member", stateKey: subject, sender: subject };
      return {
        room_version: room.version.id,
        event: room.template({ ...member, content: { membership: name.slice(5) } }),
      };
    }
    if (name.startsWith("send_")) {
      const { state, chain } = stateBefore(room.receive(body));
      return name === "send_join" ? { state: pdusOf(state), auth_chain: pdusOf(chain) } : {};
    }
    if (name === "backfill")
      return asTransaction(room.walkBack(query.getAll("v"), Number(query.get("limit"))));
    if (name === "get_missing_events") {
      const from = body.latest_events.flatMap((id) => prevEventIds(room.events.get(id).pdu));
      return { events: pdusOf(room.walkBack(from, body.limit, body.earliest_events).reverse()) };
    }
    const event = room.events.get(subject);
    if (event === undefined) throw refusal(404, "M_NOT_FOUND");
    if (name === "event") return asTransaction([event]);
    if (name === "event_auth") return { auth_chain: pdusOf(room.authChain([event])) };
    const { state, chain } = stateBefore(event);
    if (name === "state_ids") return { pdu_ids: idsOf(state), auth_chain_ids: idsOf(chain) };
    if (name === "state") return { pdus: pdusOf(state), auth_chain: pdusOf(chain) };
    throw refusal(404, "M_UNRECOGNIZED");
  }
}

/** A peer for this file or `describe` block. Each test starts with its usual behaviour. */
export function usePeer() {
  const peer = new Peer();
  beforeAll(() => peer.start());
  beforeEach(() => peer.reset());
  afterAll(() => peer.stop());
  return peer;
}

/** A room of a new user of `server`, which `peer.user` has joined. */
export async function sharedRoom(server, peer, options = {}) {
  const alice = await server.register();
  const roomId = await alice.createRoom({ preset: "public_chat", ...options });
  return { alice, roomId, room: await peer.join(server, roomId) };
}

/** Every server here is `localhost`, and Insula lets no user of its own shut that out. So a peer's user does. */
export function shutOutEveryone(server, peer, room) {
  return peer.send(server, [room.setState("m.room.server_acl", { allow: ["*"], deny: ["local*"] })]);
}

/** For `createRoom`. */
export function withPowerFor(peer) {
  return { power_level_content_override: { users: { [peer.user]: 100 } } };
}
