import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { send } from "../support/http.ts";
import { identityAccount } from "../support/identity.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment, timelineOf } from "../support/index.ts";
import { pixelBomb, thumbnail, upload, UPLOAD } from "../support/media.ts";
import { scrape } from "../support/metrics.ts";
import { Peer, V1, V2 } from "../support/peer.ts";

const [KIB, MIB] = [1024, 1024 * 1024];
const HEAP_MIB = 320;
const MAX_CONNECTIONS = 300;
const CLIENT = "/_matrix/client/v3";
const SLIDING = "/_matrix/client/v4/sync";

const peer = new Peer();
let deployment, replica, server, alice, bystander, roomId, room, identity, backup;
const sockets = [];

beforeAll(async () => {
  const env = {
    NODE_OPTIONS: `--max-old-space-size=${HEAP_MIB}`,
    INSULA_MAX_CONNECTIONS: String(MAX_CONNECTIONS),
  };
  deployment = await startDeployment({ mode: "single", env });
  [replica] = deployment.replicas;
  server = await deployment.addServer({ identity: true });
  [alice, bystander] = [await server.register(), await server.register()];
  roomId = await alice.createRoom({ preset: "public_chat" });
  await bystander.join(roomId);
  room = await (await peer.start()).join(server, roomId);
  identity = await identityAccount(server, alice);
  backup = await alice.post("/room_keys/version", { algorithm: "a", auth_data: {} });
}, START_TIMEOUT_MS);

afterEach(async () => {
  hangUp();
  await eventually(
    async () =>
      (await direct("GET", `${CLIENT}/account/whoami`, { headers: { connection: "close" } })).status === 200,
  );
});

afterAll(async () => {
  peer.stop();
  // This fails if the process has died.
  await deployment?.stop();
});

const metric = async (name) => (await scrape(replica))(name);
const hangUp = () => sockets.splice(0).forEach((socket) => socket.destroy());

/** With no proxy between, which has limits of its own. */
function direct(method, target, { headers, ...options } = {}) {
  const origin = `http://127.0.0.1:${replica.port}`;
  return send(origin, method, target, {
    token: bystander.token,
    headers: { host: server.name, ...headers },
    ...options,
  });
}

async function expectOthersAreServed() {
  const { next_batch: since } = await bystander.sync({ filter: { room: { timeline: { limit: 1 } } } });
  const eventId = await bystander.say(roomId, "still here");
  expect(timelineOf(await bystander.sync({ since }), roomId).map((event) => event.event_id)).toEqual([
    eventId,
  ]);
}

const text = (length) => "a".repeat(length);
const list = (length, make = (index) => `a${index}`) => Array.from({ length }, (_, index) => make(index));
const map = (size, key, value) => Object.fromEntries(list(size, (index) => [key(index), value]));
const nested = (levels) => `{"a":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;
const someone = (index) => `@u${index}:${server.name}`;

const put = (target, body, query) => alice.request("PUT", target, { body, query });
const post = (target, body) => alice.request("POST", target, { body });
const own = (rest) => path`/user/${alice.userId}` + rest;
const profile = (key, value) => put(path`/profile/${alice.userId}/${key}`, { [key]: value });
const sendEvent = (body, type = "a", txnId = randomUUID()) =>
  put(path`/rooms/${roomId}/send/${type}/${txnId}`, body);
const pushRule = (body, kind = "override") => put(`/pushrules/global/${kind}/a`, body);
const toDevice = (body) => put(`/sendToDevice/a/${randomUUID()}`, body);
const slide = (body) => post(SLIDING, body);
const LIST = { timeline_limit: 0, required_state: {} };

function transact(content, length = 0) {
  const target = `${V1}/send/${randomUUID()}`;
  const headers = { authorization: peer.sign(server, "PUT", target, content) };
  return server.request("PUT", target, { headers, body: JSON.stringify(content).padEnd(length) });
}

async function uploadKeys(fields) {
  const {
    userId: user_id,
    deviceId: device_id,
    token,
  } = await server.register(undefined, { password: undefined });
  const device_keys = { user_id, device_id, algorithms: [], keys: {}, signatures: {}, ...fields.device_keys };
  return server.request("POST", "/keys/upload", { token, body: { ...fields, device_keys } });
}

function joinCiting(field, count) {
  const { pdu, eventId } = room.build({
    type: "m.room.member",
    stateKey: peer.user,
    content: { membership: "join" },
  });
  const body = { ...pdu, [field]: list(count, () => pdu[field][0]) };
  return peer.request(server, "PUT", V2 + path`/send_join/${roomId}/${eventId}`, body);
}

const TOO_LARGE = [413, "M_TOO_LARGE"];
const INVALID = [400, "M_INVALID_PARAM"];
const BAD_JSON = [400, "M_BAD_JSON"];

/** What is limited, to how much, the refusal, and a request of any size. The last is a size that must be taken. */
const LIMITS = [
  ["bytes of JSON", MIB, TOO_LARGE, (n) => put(own("/account_data/a"), "{}".padEnd(n))],
  ["bytes of to-device messages", 8 * MIB, TOO_LARGE, (n) => toDevice('{"messages":{}}'.padEnd(n))],
  [
    "bytes of backed-up keys",
    16 * MIB,
    TOO_LARGE,
    (n) => put("/room_keys/keys", '{"rooms":{}}'.padEnd(n), backup),
  ],
  ["bytes of signatures", 256 * KIB, TOO_LARGE, (n) => post("/keys/signatures/upload", "{}".padEnd(n))],
  ["bytes of a filter", 128 * KIB, TOO_LARGE, (n) => post(own("/filter"), "{}".padEnd(n))],
  ["bytes of a push rule", 16 * KIB, TOO_LARGE, (n) => pushRule('{"actions":[]}'.padEnd(n))],
  [
    "bytes of a pusher",
    16 * KIB,
    TOO_LARGE,
    (n) => post("/pushers/set", '{"app_id":"a","pushkey":"a","kind":null}'.padEnd(n)),
  ],
  [
    "bytes of a form",
    64 * KIB,
    [400, "M_TOO_LARGE"],
    (n) => post("/_matrix/oauth2/revoke", "token=a&".padEnd(n, "a")),
  ],
  ["bytes of a transaction", 16 * MIB, TOO_LARGE, (n) => transact({ pdus: [] }, n)],
  ["PDUs", 50, INVALID, (n) => transact({ pdus: list(n, () => ({})) })],
  ["EDUs", 100, INVALID, (n) => transact({ edus: list(n, () => ({})) })],
  ["levels of JSON", 128, BAD_JSON, (n) => put(own("/account_data/a"), nested(n))],
  ["levels of an event's content", 125, BAD_JSON, (n) => sendEvent(nested(n))],
  ["bytes of an event", 65_536, TOO_LARGE, (n) => sendEvent({ a: text(n) }), 64_000],
  ["bytes of an event's type", 255, TOO_LARGE, (n) => sendEvent({}, text(n))],
  ["bytes of a state key", 255, TOO_LARGE, (n) => put(path`/rooms/${roomId}/state/a/${text(n)}`, {})],
  ["bytes of a transaction id", 255, INVALID, (n) => sendEvent({}, "a", text(n))],
  [
    "bytes of an alias",
    255,
    INVALID,
    (n) =>
      put(path`/directory/room/${`:${server.name}`.padStart(n - 1, "a").replace(/^/, "#")}`, {
        room_id: roomId,
      }),
  ],
  ["prev_events", 20, BAD_JSON, (n) => joinCiting("prev_events", n), null],
  ["auth_events", 10, BAD_JSON, (n) => joinCiting("auth_events", n), null],
  ["bytes of an upload", 50 * MIB, TOO_LARGE, (n) => post(UPLOAD, Buffer.alloc(n))],
  [
    "bytes of an upload of no stated length",
    50 * MIB,
    TOO_LARGE,
    (n) =>
      alice.request("POST", UPLOAD, { body: Buffer.alloc(n), headers: { "transfer-encoding": "chunked" } }),
    1,
  ],
  ["bytes of a file's name", 1024, INVALID, (n) => post(`${UPLOAD}?filename=${text(n)}`, "a")],
  [
    "bytes of a file's type",
    255,
    INVALID,
    (n) => alice.request("POST", UPLOAD, { body: "a", headers: { "content-type": text(n) } }),
  ],
  [
    "invites of a new room",
    200,
    INVALID,
    (n) => post("/createRoom", { invite: list(n, () => bystander.userId) }),
    1,
  ],
  [
    "initial state events",
    200,
    INVALID,
    (n) => post("/createRoom", { initial_state: list(n, (index) => ({ type: `a${index}`, content: {} })) }),
  ],
  [
    "additional creators",
    1000,
    INVALID,
    async (n) =>
      post(path`/rooms/${await alice.createRoom()}/upgrade`, {
        new_version: "12",
        additional_creators: list(n, someone),
      }),
  ],
  ["devices to delete", 1000, INVALID, (n) => post("/delete_devices", { devices: list(n) }), null],
  ["users in a key query", 2000, INVALID, (n) => post("/keys/query", { device_keys: map(n, someone, []) })],
  ["users in a key claim", 2000, INVALID, (n) => post("/keys/claim", { one_time_keys: map(n, someone, {}) })],
  [
    "devices of a user in a key query",
    1000,
    INVALID,
    (n) => post("/keys/query", { device_keys: { [someone(0)]: list(n) } }),
  ],
  [
    "one-time keys",
    1000,
    INVALID,
    (n) => uploadKeys({ one_time_keys: map(n, (index) => `a:${index}`, "a") }),
  ],
  ["fallback keys", 10, INVALID, (n) => uploadKeys({ fallback_keys: map(n, (index) => `a${index}:a`, "a") })],
  ["algorithms of a device", 100, BAD_JSON, (n) => uploadKeys({ device_keys: { algorithms: list(n) } })],
  ["bytes of a public key", 16 * KIB, TOO_LARGE, (n) => uploadKeys({ device_keys: { a: text(n) } }), 16_000],
  ["users to send to", 2000, INVALID, (n) => toDevice({ messages: map(n, someone, {}) })],
  [
    "to-device messages",
    10_000,
    TOO_LARGE,
    (n) => toDevice({ messages: { [someone(0)]: map(n, String, {}) } }),
  ],
  [
    "bytes of a to-device message",
    65_536,
    TOO_LARGE,
    (n) => toDevice({ messages: { [someone(0)]: { a: { a: text(n) } } } }),
    65_000,
  ],
  ["rooms in a filter", 1000, [400], (n) => post(own("/filter"), { room: { rooms: list(n, () => roomId) } })],
  ["types in a filter", 100, [400], (n) => post(own("/filter"), { room: { timeline: { types: list(n) } } })],
  ["sliding lists", 100, INVALID, (n) => slide({ lists: map(n, String, LIST) })],
  [
    "sliding subscriptions",
    100,
    INVALID,
    (n) => slide({ room_subscriptions: map(n, (index) => `!${index}:${server.name}`, LIST) }),
  ],
  [
    "entries of required state",
    100,
    INVALID,
    (n) => slide({ lists: { a: { ...LIST, required_state: { include: list(n, () => ({ type: "b" })) } } } }),
  ],
  ["bytes of a connection's id", 255, INVALID, (n) => slide({ conn_id: text(n) })],
  [
    "characters of a sync token",
    2048,
    INVALID,
    (n) => bystander.request("GET", "/sync", { query: { since: "s1_".padEnd(n, "a") } }),
  ],
  [
    "conditions of a push rule",
    50,
    INVALID,
    (n) => pushRule({ actions: [], conditions: list(n, (index) => ({ kind: `a${index}` })) }),
  ],
  ["actions of a push rule", 20, INVALID, (n) => pushRule({ actions: list(n, () => "notify") })],
  ["bytes of a pattern", 1024, INVALID, (n) => pushRule({ actions: [], pattern: text(n) }, "content")],
  ["bytes of account data", 512 * KIB, TOO_LARGE, (n) => put(own("/account_data/a"), { a: text(n - 8) })],
  ["bytes of a profile", 64 * KIB, [400, "M_PROFILE_TOO_LARGE"], (n) => profile("a", text(n)), 60_000],
  ["bytes of a profile's key", 255, [400, "M_KEY_TOO_LARGE"], (n) => profile(text(n), 1)],
  ["bytes of a display name", 1024, INVALID, (n) => profile("displayname", text(n))],
  [
    "bytes of a status",
    1024,
    INVALID,
    (n) => put(path`/presence/${alice.userId}/status`, { presence: "online", status_msg: text(n) }),
  ],
  [
    "bytes of a device's name",
    255,
    INVALID,
    (n) => put(path`/devices/${alice.deviceId}`, { display_name: text(n) }),
  ],
  [
    "bytes of a report's reason",
    8192,
    INVALID,
    (n) => post(path`/rooms/${roomId}/report`, { reason: text(n) }),
  ],
  [
    "bytes of a search",
    1024,
    INVALID,
    (n) => post("/search", { search_categories: { room_events: { search_term: text(n) } } }),
  ],
  [
    "bytes of a directory search",
    1024,
    INVALID,
    (n) => post("/publicRooms", { filter: { generic_search_term: text(n) } }),
  ],
  [
    "addresses to look up",
    5000,
    INVALID,
    async (n) =>
      identity.post("/lookup", {
        algorithm: "sha256",
        pepper: (await identity.get("/hash_details")).body.lookup_pepper,
        addresses: list(n),
      }),
  ],
];

/** Content lies three levels down in a transaction, and the limit is on the whole. */
const NAMED_AS = { "levels of an event's content": 128 };

describe(`with a heap of ${HEAP_MIB} MB`, () => {
  test.each(
    LIMITS.map(([what, limit, refusal, ask, taken = limit]) => ({ what, limit, refusal, ask, taken })),
  )(
    "more than $limit $what are refused, with the limit named",
    async ({ what, limit, refusal: [status, errcode = expect.any(String)], ask, taken }) => {
      const reply = await ask(limit + 1);
      expect(reply).toMatchObject({ status, body: { errcode } });
      const said = (reply.body.error_description ?? reply.body.error).replaceAll(",", "");
      expect(said).toMatch(new RegExp(`\\b(${NAMED_AS[what] ?? limit}|${limit / KIB} KiB)\\b`));
      if (taken !== null) expect(await ask(taken)).toMatchObject({ status: 200 });
    },
  );

  test("more than 16 kB of headers are refused", async () => {
    const withHeader = (length) =>
      direct("GET", `${CLIENT}/account/whoami`, { headers: { a: text(length) } });
    expect([(await withHeader(16 * KIB)).status, (await withHeader(15 * KIB)).status]).toEqual([431, 200]);
  });

  test("what would expand to more than the heap is refused unexpanded", async () => {
    const member = gzipSync(Buffer.alloc(MIB, " "));
    const body = Buffer.concat([...list(HEAP_MIB + 1, () => member), gzipSync("{}")]);
    const headers = { "content-encoding": "gzip" };
    expect(await alice.request("PUT", own("/account_data/a"), { body, headers })).toBeError(
      400,
      "M_NOT_JSON",
    );
    expect(await thumbnail(alice, await upload(alice, pixelBomb(), "image/png"))).toBeError(...TOO_LARGE);
    expect(await put(own("/account_data/a"), nested(500_000))).toBeError(...BAD_JSON);
  });

  /** Writes the start of a request, and reads no more than the reply's status. That is "closed" if there is none. */
  async function begin(line, user, more, body = "") {
    const socket = connect(replica.port, "127.0.0.1").on("error", () => undefined);
    sockets.push(socket);
    const client = { socket };
    socket.once("close", () => (client.status ??= "closed"));
    socket.once("data", (chunk) => {
      client.status = Number(chunk.subarray(9, 12));
      socket.pause();
    });
    await once(socket, "connect");
    socket.write(
      `${line} HTTP/1.1\r\nhost: ${server.name}\r\nauthorization: Bearer ${user.token}\r\n${more}`,
    );
    socket.write(body);
    return client;
  }

  async function inTurn(count, make) {
    const made = [];
    while (made.length < count) made.push(await make());
    return made;
  }

  const countOf = (clients, wanted) => clients.filter(({ status }) => status === wanted).length;

  test("a transaction of 15 MB that would be parsed into more than the heap is refused unparsed", async () => {
    const target = `${V1}/send/${randomUUID()}`;
    const headers = { authorization: peer.sign(server, "PUT", target, {}) };
    const body = `{"pdus":[${"{},".repeat(5 * MIB)}{}]}`;
    expect(await direct("PUT", target, { token: undefined, headers, body })).toBeError(413, "M_TOO_LARGE");
  });

  test("a body that never ends is refused, and the rest of it is not kept", async () => {
    const before = await metric("process_resident_memory_bytes");
    const client = await begin(
      `PUT ${CLIENT}${own("/account_data/a")}`,
      alice,
      "transfer-encoding: chunked\r\n\r\n",
    );
    const chunk = Buffer.from(`100000\r\n${" ".repeat(MIB)}\r\n`);
    for (let sent = 0; sent < 1.5 * HEAP_MIB; sent++)
      await new Promise((written) => client.socket.write(chunk, written));
    expect(await eventually(() => client.status ?? false)).toBe(413);
    expect((await metric("process_resident_memory_bytes")) - before).toBeLessThan(HEAP_MIB * MIB);
  });

  test("headers that never end hold no more than the limit on connections, and open ones are still served", async () => {
    await expectOthersAreServed();
    const clients = await inTurn(2 * MAX_CONNECTIONS, () =>
      begin(`GET ${CLIENT}/sync`, alice, `a: ${text(15 * KIB)}`),
    );
    await eventually(() => expect(countOf(clients, "closed")).toBeGreaterThanOrEqual(MAX_CONNECTIONS));
    expect(countOf(clients, undefined)).toBeGreaterThan(MAX_CONNECTIONS / 2);
    await expectOthersAreServed();
  });

  test("bodies that stop just short of their end hold 64 MB at most, and others are still served", async () => {
    const [head, body] = [`content-length: ${MIB}\r\n\r\n`, Buffer.alloc(MIB - 1, " ")];
    const clients = await inTurn(200, () =>
      begin(`PUT ${CLIENT}${own("/account_data/a")}`, alice, head, body),
    );
    await eventually(() => expect(countOf(clients, 429)).toBeGreaterThanOrEqual(200 - 64));
    await expectOthersAreServed();
  });

  test("syncs that are never read hold 128 MB at most, and others are still served", async () => {
    const hoarder = await server.register();
    for (const type of list(24))
      await hoarder.put(path`/user/${hoarder.userId}/account_data/${type}`, { a: text(500 * KIB) });
    // 12 MB each, which is more than a socket takes, and together more than the heap.
    await inTurn(30, async () => {
      const client = await begin(`GET ${CLIENT}/sync`, hoarder, "\r\n");
      expect([200, 429]).toContain(await eventually(() => client.status ?? false));
    });
    const held = await metric("insula_http_unsent_reply_bytes");
    expect(held).toBeGreaterThan(100 * MIB);
    expect(held).toBeLessThan((128 + 12) * MIB);
    expect(await bystander.say(roomId, "still here")).toMatch(/^\$/);
    hangUp();
    await eventually(async () => expect(await metric("insula_http_unsent_reply_bytes")).toBe(0));
    await expectOthersAreServed();
  });

  test("downloads that are never read are not loaded", async () => {
    const media = await upload(alice, Buffer.alloc(40 * MIB));
    const before = await metric("process_resident_memory_bytes");
    const clients = await inTurn(50, () =>
      begin(`GET /_matrix/client/v1/media/download/${media}`, alice, "\r\n"),
    );
    await eventually(() => expect(countOf(clients, 200)).toBe(50));
    await expectOthersAreServed();
    expect((await metric("process_resident_memory_bytes")) - before).toBeLessThan(HEAP_MIB * MIB);
  });

  test("a user's flood of long-polls is cut to 100, which keep nothing of their bodies, and others still wait", async () => {
    const flooder = await server.register();
    const quiet = { set_presence: "offline", timeout: 300_000 };
    const { pos } = await flooder.post(SLIDING, quiet);
    // Parsed, each takes over 4 MB, so a hundred would not fit.
    const body = JSON.stringify({ ...quiet, pos, ballast: list(80_000, () => ({})) });
    const clients = await inTurn(150, () =>
      begin(`POST ${SLIDING}`, flooder, `content-length: ${body.length}\r\n\r\n`, body),
    );
    await eventually(() => expect([countOf(clients, undefined), countOf(clients, 429)]).toEqual([100, 50]));

    const filter = { presence: { types: [] }, room: { timeline: { limit: 1 } } };
    const poll = bystander.sync({ ...quiet, filter, since: (await bystander.sync({ filter })).next_batch });
    await eventually(async () => expect(await metric("insula_sync_waiting_requests")).toBe(101));
    await alice.say(roomId, "news");
    expect(timelineOf(await poll, roomId)).toHaveLength(1);
    hangUp();
    await eventually(async () => expect(await metric("insula_sync_waiting_requests")).toBe(0));
  });
});
