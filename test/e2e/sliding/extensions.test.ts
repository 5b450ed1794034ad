// The deployed dialect. With INSULA_TEST_SYNAPSE these run on Synapse too.
import { randomUUID } from "node:crypto";
import { expect, test } from "@jest/globals";
import { claimKey, oneTimeKeys, publishDevice } from "../../support/device-keys.ts";
import { path, useServer } from "../../support/index.ts";
import { listing, SlidingConnection } from "../../support/sliding-sync.ts";
import { setAccountData, sharedRoom, types } from "../sync/scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;

const enable = (name, config) => ({ extensions: { [name]: { enabled: true, ...config } } });
const numbersIn = ({ extensions }) => (extensions.to_device?.events ?? []).map(({ content }) => content.n);

function sendToDevice(user, { userId, deviceId }, n) {
  return user.put(path`/sendToDevice/com.example.ping/${randomUUID()}`, {
    messages: { [userId]: { [deviceId]: { n } } },
  });
}

test("to-device messages stay until the extension's own token acknowledges them, whatever becomes of pos", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  for (const n of [1, 2, 3]) await sendToDevice(alice, bob, n);
  const connection = new SlidingConnection(bob);
  expect(
    (await connection.sync(enable("to_device", { enabled: false }))).extensions.to_device,
  ).toBeUndefined();
  expect(numbersIn(await connection.sync(enable("to_device", { limit: 2 })))).toEqual([1, 2]);
  const again = await connection.sync(enable("to_device", { limit: 2 }));
  expect(numbersIn(again)).toEqual([1, 2]);

  const restarted = new SlidingConnection(bob);
  const rest = await restarted.sync(enable("to_device", { since: again.extensions.to_device.next_batch }));
  expect(numbersIn(rest)).toEqual([3]);
  expect(numbersIn(await restarted.sync(enable("to_device")))).toEqual([3]);

  const waiting = restarted.until(
    (reply) => numbersIn(reply).length > 0,
    enable("to_device", { since: rest.extensions.to_device.next_batch }),
  );
  await sendToDevice(alice, bob, 4);
  expect(numbersIn(await waiting)).toEqual([4]);
});

// Synapse sends no messages for such a token.
insulaOnly("a to-device token from another server deletes nothing", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  await sendToDevice(alice, bob, 1);
  expect(
    numbersIn(await new SlidingConnection(bob).sync(enable("to_device", { since: "999999999999" }))),
  ).toEqual([1]);
});

test("e2ee tells of key counts, and of whose devices changed or are of no more concern", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await bob.post("/keys/upload", { one_time_keys: oneTimeKeys("a", "b") });
  const connection = new SlidingConnection(bob, enable("e2ee"));
  expect((await connection.sync()).extensions.e2ee).toMatchObject({
    device_one_time_keys_count: { signed_curve25519: 2 },
    device_unused_fallback_key_types: [],
  });
  const after = async (action, predicate) =>
    (await Promise.all([connection.until(({ extensions }) => predicate(extensions.e2ee)), action]))[0]
      .extensions.e2ee;

  await claimKey(alice, bob);
  const changed = await after(publishDevice(alice), (e2ee) =>
    e2ee?.device_lists?.changed.includes(alice.userId),
  );
  expect(changed.device_one_time_keys_count).toEqual({ signed_curve25519: 1 });
  const left = await after(alice.leave(roomId), (e2ee) => e2ee?.device_lists?.left.length);
  expect(left.device_lists.left).toEqual([alice.userId]);
});

test("account data comes whole at first, then as it changes, and only for the rooms that the client has", async () => {
  const alice = await server.register();
  const [older, newer] = [await alice.createRoom(), await alice.createRoom()];
  await setAccountData(alice, "com.example.global", {});
  for (const roomId of [older, newer]) await setAccountData(alice, "com.example.first", {}, roomId);
  const connection = new SlidingConnection(alice, enable("account_data"));
  const next = async (last) =>
    (await connection.sync(listing({ ranges: [[0, last]] }))).extensions.account_data;
  const typesByRoom = ({ rooms }) =>
    Object.fromEntries(Object.entries(rooms).map(([id, events]) => [id, types(events)]));

  const first = await next(0);
  expect(types(first.global)).toEqual(expect.arrayContaining(["com.example.global", "m.push_rules"]));
  expect(typesByRoom(first)).toEqual({ [newer]: ["com.example.first"] });
  expect(typesByRoom(await next(1))).toEqual({ [older]: ["com.example.first"] });

  for (const roomId of [older, newer]) await setAccountData(alice, "com.example.second", {}, roomId);
  await setAccountData(alice, "com.example.later", {});
  const second = await next(0);
  expect([types(second.global), typesByRoom(second)]).toEqual([
    ["com.example.later"],
    { [newer]: ["com.example.second"] },
  ]);
  expect(typesByRoom(await next(1))).toEqual({ [older]: ["com.example.second"] });
});

// Synapse never sends these.
insulaOnly("an extension that is turned off for a while misses nothing", async () => {
  const { alice, bob } = await sharedRoom(server);
  const extensions = { e2ee: { enabled: true }, account_data: { enabled: true } };
  const connection = new SlidingConnection(bob);
  await connection.sync({ extensions });
  await publishDevice(alice);
  await setAccountData(bob, "com.example.missed", {});
  expect((await connection.sync()).extensions).toEqual({});
  expect((await connection.sync({ extensions })).extensions).toMatchObject({
    e2ee: { device_lists: { changed: [alice.userId] } },
    account_data: { global: [{ type: "com.example.missed" }] },
  });
});

test("an extension covers only the lists and the subscriptions that it names", async () => {
  const alice = await server.register();
  const [subscribed, second, top] = [
    await alice.createRoom(),
    await alice.createRoom(),
    await alice.createRoom(),
  ];
  for (const roomId of [subscribed, second, top]) await setAccountData(alice, "com.example.note", {}, roomId);
  const config = { timeline_limit: 1, required_state: [] };
  const body = {
    lists: { top: { ...config, ranges: [[0, 0]] }, second: { ...config, ranges: [[1, 1]] } },
    room_subscriptions: { [subscribed]: config },
  };
  for (const [scope, expected] of [
    [{}, [subscribed, second, top]],
    [{ lists: ["second", "unknown"], rooms: [] }, [second]],
    [{ lists: [], rooms: [subscribed] }, [subscribed]],
    [{ lists: ["*"], rooms: [] }, [second, top]],
  ]) {
    const { extensions } = await new SlidingConnection(alice, body).sync(enable("account_data", scope));
    expect(new Set(Object.keys(extensions.account_data.rooms))).toEqual(new Set(expected));
  }
});

const markRead = (user, roomId, eventId, type = "m.read") =>
  user.post(path`/rooms/${roomId}/receipt/${type}/${eventId}`);

function receiptsIn({ extensions }, roomId) {
  return Object.entries(extensions.receipts?.rooms[roomId]?.content ?? {})
    .flatMap(([eventId, byType]) =>
      Object.entries(byType).flatMap(([type, users]) =>
        Object.keys(users).map((userId) => `${userId} ${type} ${eventId}`),
      ),
    )
    .toSorted();
}

test("receipts are at first those on the timeline and the user's own, and then all but others' private ones", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const carol = await server.register();
  await carol.join(roomId);
  const [old, latest] = [await alice.say(roomId, "old"), await alice.say(roomId, "latest")];
  await markRead(carol, roomId, old);
  await markRead(bob, roomId, old, "m.read.private");
  await markRead(alice, roomId, latest);
  await markRead(carol, roomId, latest, "m.read.private");
  const connection = new SlidingConnection(bob, { ...listing(), ...enable("receipts") });
  expect(receiptsIn(await connection.sync(), roomId)).toEqual(
    [`${alice.userId} m.read ${latest}`, `${bob.userId} m.read.private ${old}`].toSorted(),
  );
  expect(receiptsIn(await connection.sync(listing({ timeline_limit: 2 })), roomId)).toContain(
    `${carol.userId} m.read ${old}`,
  );

  await markRead(alice, roomId, latest, "m.read.private");
  const waiting = connection.until((reply) => receiptsIn(reply, roomId).length > 0);
  await markRead(carol, roomId, latest);
  expect(receiptsIn(await waiting, roomId)).toEqual([`${carol.userId} m.read ${latest}`]);
});

test("receipts that came while a room was outside the window follow when it returns", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const eventId = await bob.say(roomId, "hello");
  await bob.createRoom();
  const connection = new SlidingConnection(bob, enable("receipts"));
  await connection.sync(listing());
  await markRead(alice, roomId, eventId);
  expect(receiptsIn(await connection.sync(listing({ ranges: [[0, 0]] })), roomId)).toEqual([]);
  expect(receiptsIn(await connection.sync(listing()), roomId)).toEqual([`${alice.userId} m.read ${eventId}`]);
});

const type = (user, roomId, typing) =>
  user.put(path`/rooms/${roomId}/typing/${user.userId}`, { typing, timeout: 60_000 });
const typistsIn = ({ extensions }, roomId) => extensions.typing?.rooms[roomId]?.content.user_ids;

test("typing starts and stops", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, { ...listing(), ...enable("typing") });
  await connection.sync();
  const [started] = await Promise.all([
    connection.until((reply) => typistsIn(reply, roomId)),
    type(alice, roomId, true),
  ]);
  expect(started.extensions.typing.rooms[roomId]).toEqual({
    type: "m.typing",
    content: { user_ids: [alice.userId] },
  });
  const [stopped] = await Promise.all([
    connection.until((reply) => typistsIn(reply, roomId)),
    type(alice, roomId, false),
  ]);
  expect(typistsIn(stopped, roomId)).toEqual([]);
});

// Synapse says nothing of a room outside the window, so its typing stays on show.
insulaOnly("typing is cleared when its room leaves the window, and shown when it returns", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, enable("typing"));
  await type(alice, roomId, true);
  await connection.until((reply) => typistsIn(reply, roomId), listing());
  expect(typistsIn(await connection.sync(), roomId)).toEqual([]);
  expect(typistsIn(await connection.sync(listing()), roomId)).toEqual([alice.userId]);
});

// Synapse has no such extension.
insulaOnly("presence comes for those who share a room, and a sliding sync sets the user's own", async () => {
  const { alice, bob } = await sharedRoom(server);
  const stranger = await server.register();
  const connection = new SlidingConnection(bob, { ...enable("presence"), set_presence: "offline" });
  expect((await connection.sync()).extensions.presence.events).toEqual([]);
  await new SlidingConnection(stranger).sync();
  const waiting = connection.until(({ extensions }) => extensions.presence.events.length > 0);
  await new SlidingConnection(alice).sync({ set_presence: "unavailable" });
  expect((await waiting).extensions.presence.events).toMatchObject([
    { type: "m.presence", sender: alice.userId, content: { presence: "unavailable" } },
  ]);
});
