import { once } from "node:events";
import { createServer } from "node:http";
import { eventually } from "./eventually.ts";
import { User } from "./user.ts";

const TRANSACTION = /\/transactions\/([^/]+)$/;

/** An application service that reserves `@<id>_…` and `#<id>_…`, and records what it is sent. */
class Bridge {
  /** Each has `method`, `path`, `query`, `authorization`, `text` and `status`. */
  requests = [];
  /** The bodies of those that it accepted. */
  transactions = [];
  /** Gives `[status, body]`, "hang up", or nothing for the usual answer: 200 to a transaction and 404 to the rest. */
  answer;

  constructor(id, extra) {
    this.id = id;
    this.registration = {
      id,
      as_token: `${id}-as-token`,
      hs_token: `${id}-hs-token`,
      sender_localpart: `${id}bot`,
      namespaces: {
        users: [{ regex: `@${id}_.*`, exclusive: true }],
        aliases: [{ regex: `#${id}_.*`, exclusive: true }],
      },
      ...extra,
    };
    this.token = this.registration.as_token;
  }

  async handle(request, response) {
    const url = new URL(request.url, "http://bridge");
    const seen = {
      method: request.method,
      path: decodeURIComponent(url.pathname),
      query: Object.fromEntries(url.searchParams),
      authorization: request.headers.authorization,
      text: Buffer.concat(await request.toArray()).toString(),
    };
    this.requests.push(seen);
    const isTransaction = TRANSACTION.test(seen.path);
    const answer =
      (await this.answer?.(seen)) ?? (isTransaction ? [200, {}] : [404, { errcode: "M_NOT_FOUND" }]);
    if (answer === "hang up") return response.destroy();
    seen.status = answer[0];
    if (isTransaction && seen.status === 200) this.transactions.push(JSON.parse(seen.text));
    return response
      .writeHead(seen.status, { "content-type": "application/json" })
      .end(JSON.stringify(answer[1]));
  }

  /** All that its transactions have held under one key. */
  all(key = "events") {
    return this.transactions.flatMap((transaction) => transaction[key] ?? []);
  }

  bodiesIn(roomId) {
    return this.all().flatMap((event) => (event.room_id === roomId && event.content.body) || []);
  }

  receives(predicate, key = "events") {
    return eventually(() => this.all(key).find(predicate) ?? false);
  }

  /** The bridge as one of its users, or with no name as its sender. */
  actingAs(server, localpart, query = {}) {
    const userId = `@${localpart ?? this.registration.sender_localpart}:${server.name}`;
    const asserted = { ...(localpart && { user_id: userId }), ...query };
    const asserting = (how) => (method, target, options) =>
      server[how](method, target, { ...options, query: { ...asserted, ...options.query } });
    const credentials = { user_id: userId, access_token: this.token, device_id: query.device_id };
    return new User({ request: asserting("request"), ok: asserting("ok") }, credentials);
  }

  async register(server, username) {
    const body = { type: "m.login.application_service", username, inhibit_login: true };
    await server.ok("POST", "/register", { token: this.token, body });
    return this.actingAs(server, username);
  }
}

/** Call it before `useServer`, and give that `bridge.registration`. `extra` is added to the registration. */
export function useBridge(id, extra = {}) {
  const bridge = new Bridge(id, extra);
  const listener = createServer((request, response) => {
    response.setHeader("connection", "close");
    bridge.handle(request, response).catch(() => response.destroy());
  });
  beforeAll(async () => {
    await once(listener.listen(0, "127.0.0.1"), "listening");
    bridge.registration = { url: `http://127.0.0.1:${listener.address().port}`, ...bridge.registration };
  });
  afterEach(() => void (bridge.answer = undefined));
  afterAll(() => listener.close().closeAllConnections());
  return bridge;
}
