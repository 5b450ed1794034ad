// The deployed dialect. With INSULA_TEST_SYNAPSE these run on Synapse too.
import { expect, test } from "@jest/globals";
import { useServer } from "../../support/index.ts";
import { DEPLOYED, listing, roomIdsIn, SlidingConnection, V4 } from "../../support/sliding-sync.ts";
import { bodies, setAccountData, sharedRoom } from "../sync/scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;

test("a reply counts as received only when its pos comes back, and the retry may ask for something else", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, listing());
  await connection.sync({ lists: {} });
  for (let lost = 0; lost < 6; lost++) expect(roomIdsIn((await connection.request()).body)).toEqual([roomId]);
  expect(roomIdsIn(await connection.sync({ lists: {} }))).toEqual([]);
  expect((await connection.sync()).rooms[roomId].initial).toBe(true);

  await alice.say(roomId, "hello");
  await connection.request();
  expect(bodies((await connection.sync()).rooms[roomId].timeline)).toEqual(["hello"]);
});

test("a device's connections are independent", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const [main, other] = ["main", "other"].map((conn_id) => new SlidingConnection(bob, { conn_id }));
  await other.sync();
  await main.sync(listing());
  expect(roomIdsIn(await other.sync(listing()))).toEqual([roomId]);
  expect(roomIdsIn(await main.sync(listing()))).toEqual([]);
});

test("a pos means nothing to another user, device or connection", async () => {
  const { alice, bob } = await sharedRoom(server);
  const { pos } = await new SlidingConnection(bob).sync(listing());
  for (const [user, conn_id] of [[alice], [await bob.login()], [bob, "other"]]) {
    const connection = new SlidingConnection(user, { ...listing(), conn_id });
    await connection.sync();
    expect(await connection.request({ pos })).toBeError(400, "M_UNKNOWN_POS");
  }
});

test("starting a connection again ends the old one", async () => {
  const { bob } = await sharedRoom(server);
  const old = new SlidingConnection(bob);
  await old.sync();
  await old.sync(listing());
  await new SlidingConnection(bob).sync(listing());
  expect(await old.request()).toBeError(400, "M_UNKNOWN_POS");
});

test("a long-poll that times out has no rooms, but counts and a pos to go on from", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, listing());
  await connection.sync();
  expect(await connection.sync({ timeout: 1 })).toEqual(expect.objectContaining({ rooms: {} }));
  await alice.say(roomId, "hello");
  expect(await connection.sync()).toMatchObject({
    lists: { all: { count: 1 } },
    rooms: { [roomId]: { num_live: 1 } },
  });
});

// Synapse has no such limit.
insulaOnly("a device's ninth connection ends the one that changed longest ago", async () => {
  const { bob } = await sharedRoom(server);
  const connections = Array.from(
    { length: 9 },
    (_, index) => new SlidingConnection(bob, { conn_id: `c${index}` }),
  );
  for (const connection of connections.slice(0, 8)) await connection.sync();
  await connections[0].sync(listing());
  await connections[8].sync();
  const statuses = await Promise.all(
    connections.map(async (connection) => (await connection.request()).status),
  );
  expect(statuses.filter((status) => status === 200)).toHaveLength(8);
  expect([statuses[0], statuses[8]]).toEqual([200, 200]);
});

// Synapse still takes the oldest pos here. The proposal allows either.
insulaOnly("a long-lived connection forgets its old versions and nothing that it has sent", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob);
  const { pos: oldest } = await connection.sync(listing({ timeline_limit: 50 }));
  for (let timeline_limit = 49; timeline_limit > 10; timeline_limit--) {
    expect((await connection.sync(listing({ timeline_limit }))).rooms[roomId]).toBeUndefined();
  }
  expect(await connection.request({ pos: oldest })).toBeError(400, "M_UNKNOWN_POS");
});

// Synapse lets it time out.
insulaOnly("a waiting request ends when its device logs out", async () => {
  const bob = await server.register();
  const connection = new SlidingConnection(bob, listing());
  await connection.sync();
  const [reply] = await Promise.all([connection.request({ timeout: 300_000 }), bob.post("/logout")]);
  expect(reply).toBeError(401, "M_UNKNOWN_TOKEN");
});

const many = (count, value, prefix = "") =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, value]));

insulaOnly("the deployed dialect takes no required_state as an empty one", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom();
  const request = { room_subscriptions: { [roomId]: { timeline_limit: 1 } } };
  const { timeline, required_state } = (await new SlidingConnection(alice, request).sync()).rooms[roomId];
  expect([timeline.length, required_state]).toEqual([1, undefined]);
});

// Synapse has only the one dialect, and gives M_BAD_JSON where the proposal says M_INVALID_PARAM.
insulaOnly.each([
  [DEPLOYED, { timeline_limit: 1, required_state: [] }, (range) => ({ ranges: [range] })],
  [V4, { timeline_limit: 1, required_state: {} }, (range) => ({ range })],
])("%s refuses what is out of bounds", async (target, config, window) => {
  const connection = new SlidingConnection(await server.register(), {}, target);
  expect(await server.request("POST", target, { body: {} })).toBeError(401, "M_MISSING_TOKEN");
  const largest = {
    lists: { ...many(99, config), ["n".repeat(64)]: config },
    room_subscriptions: many(100, config, "!"),
  };
  const { pos } = await connection.sync(largest);
  for (const [request, errcode = "M_INVALID_PARAM"] of [
    [{ lists: many(101, config) }],
    [{ room_subscriptions: many(101, config, "!") }],
    [{ lists: { ["n".repeat(65)]: config } }],
    [{ lists: { a: { ...config, ...window([2, 1]) } } }],
    [{ lists: { a: { ...config, timeline_limit: -1 } } }],
    [{ lists: { a: { required_state: config.required_state } } }, "M_BAD_JSON"],
    [{ set_presence: "asleep" }],
    [{ timeout: -1 }],
    [{ extensions: { to_device: { enabled: true, since: "yesterday" } } }],
    [{ pos: "yesterday" }, "M_UNKNOWN_POS"],
    [{ pos: pos.replace(/^s\d+/, "s999999999999") }, "M_UNKNOWN_POS"],
    [{ pos: (await connection.user.sync()).next_batch }, "M_UNKNOWN_POS"],
  ]) {
    expect(await connection.request(request)).toBeError(400, errcode);
  }
  const odd = JSON.parse(
    `{"lists":{"__proto__":${JSON.stringify(config)}},"extensions":{"unknown":{"enabled":true}}}`,
  );
  expect(Object.keys((await connection.sync(odd)).lists)).toEqual(["__proto__"]);
});

// The limit is Insula's own.
insulaOnly("rooms that would make a reply too large follow in the next, with their extensions", async () => {
  const alice = await server.register();
  const oldest = await alice.createRoom();
  await setAccountData(alice, "com.example.note", {}, oldest);
  const initial_state = [{ type: "com.example.large", content: { text: "x".repeat(45_000) } }];
  await Promise.all(Array.from({ length: 50 }, () => alice.createRoom({ initial_state })));
  const connection = new SlidingConnection(alice, {
    ...listing({ required_state: [["com.example.large", ""]] }),
    extensions: { account_data: { enabled: true } },
  });
  const first = await connection.sync();
  expect([first.lists.all.count, roomIdsIn(first).length, first.extensions.account_data.rooms]).toEqual([
    51,
    50,
    {},
  ]);
  const { rooms, extensions } = await connection.sync({ timeout: 300_000 });
  expect([rooms, extensions.account_data.rooms].map(Object.keys)).toEqual([[oldest], [oldest]]);
});
