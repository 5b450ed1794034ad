import { ROUTES } from "../../packages/cli/src/routes.ts";
import { Connection } from "./connection.ts";

let transactions = 0;

/** One user's requests, one at a time. It does the proxy's job itself, taking each service's replicas in turn. */
export class LoadClient {
  #connections = new Map();
  #turn = transactions++;

  constructor(target, user) {
    this.target = target;
    this.user = user;
  }

  request(method, path, body) {
    const { service } = ROUTES.find(({ prefix }) => path.startsWith(prefix));
    const ports = this.target.portsOf(service);
    const port = ports[this.#turn++ % ports.length];
    if (this.#connections.get(port)?.closed !== false) {
      this.#connections.set(port, new Connection(port, this.target.server.name));
    }
    return this.#connections.get(port).request(method, path, this.user.token, body);
  }

  async say(roomId, text) {
    const path = `/_matrix/client/v3/rooms/${encodeURIComponent(roomId)}/send/m.room.message/${transactions++}`;
    return (await this.request("PUT", path, { msgtype: "m.text", body: text })).event_id;
  }

  sync(since) {
    return this.request("GET", `/_matrix/client/v3/sync?timeout=30000&since=${encodeURIComponent(since)}`);
  }

  close() {
    for (const connection of this.#connections.values()) connection.close();
  }
}
