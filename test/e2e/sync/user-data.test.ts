import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { ignore, limitedTo, setAccountData, sharedRoom, types } from "./scenes.ts";

const server = useServer();
const ephemeralOf = (sync, roomId, type) =>
  sync.rooms?.join?.[roomId]?.ephemeral.events.find((event) => event.type === type)?.content;
const presenceOf = (sync, user) =>
  sync.presence?.events.find(({ sender }) => sender === user.userId)?.content;
const setTyping = (user, roomId, body) => user.put(path`/rooms/${roomId}/typing/${user.userId}`, body);
const setStatus = (user, status_msg) =>
  user.put(path`/presence/${user.userId}/status`, { presence: "online", status_msg });

test("an initial sync has the push rules, and an incremental one only the account data that changed", async () => {
  const alice = await server.register();
  await setAccountData(alice, "com.example.old", { n: 1 });
  const initial = await alice.sync();
  expect(types(initial.account_data.events).toSorted()).toEqual(["com.example.old", "m.push_rules"]);
  await setAccountData(alice, "com.example.new", { n: 1 });
  await setAccountData(alice, "com.example.new", { n: 2 });
  expect((await alice.sync({ since: initial.next_batch })).account_data.events).toEqual([
    { type: "com.example.new", content: { n: 2 } },
  ]);
  const filtered = await alice.sync({ filter: { account_data: { types: ["com.example.o*"] } } });
  expect(types(filtered.account_data.events)).toEqual(["com.example.old"]);
});

test("tags and read markers come as the room's account data, to their owner alone", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const eventId = await alice.say(roomId, "hello");
  const [{ next_batch: since }, before] = [await bob.sync(), await alice.sync()];
  await bob.put(path`/user/${bob.userId}/rooms/${roomId}/tags/m.favourite`, { order: 0.5 });
  await bob.post(path`/rooms/${roomId}/read_markers`, { "m.fully_read": eventId });

  const room = (await bob.sync({ since })).rooms.join[roomId];
  expect(room.account_data.events).toEqual([
    { type: "m.tag", content: { tags: { "m.favourite": { order: 0.5 } } } },
    { type: "m.fully_read", content: { event_id: eventId } },
  ]);
  expect(room.timeline.events).toEqual([]);
  expect((await alice.sync({ since: before.next_batch })).rooms?.join).toBeUndefined();
});

test("account data that was set before a join comes with the join", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await setAccountData(bob, "com.example.note", { n: 1 }, roomId);
  const { next_batch: since } = await bob.sync();
  await bob.join(roomId);
  const { account_data } = (await bob.sync({ since })).rooms.join[roomId];
  // The spec has it as "the private data that this user has attached to this room". Synapse never sends it.
  expect(types(account_data.events)).toEqual(server.isSynapse ? [] : ["com.example.note"]);
});

test("typing starts, stops and times out for the room's members", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const typists = async () =>
    ephemeralOf(await bob.syncUntil((sync) => ephemeralOf(sync, roomId, "m.typing")), roomId, "m.typing")
      .user_ids;
  await bob.syncUntil(() => true);
  await setTyping(alice, roomId, { typing: true, timeout: 30_000 });
  expect(await typists()).toEqual([alice.userId]);
  await setTyping(alice, roomId, { typing: false });
  expect(await typists()).toEqual([]);
  await setTyping(alice, roomId, { typing: true, timeout: 30_000 });
  expect(await typists()).toEqual([alice.userId]);
  await setTyping(alice, roomId, { typing: true, timeout: 100 });
  await bob.syncUntil((sync) => ephemeralOf(sync, roomId, "m.typing")?.user_ids.length === 0);
});

test("a public receipt reaches the room, and a private one only its sender", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const [first, second] = [await alice.say(roomId, "one"), await alice.say(roomId, "two")];
  const tokens = [(await alice.sync()).next_batch, (await bob.sync()).next_batch];
  await bob.post(path`/rooms/${roomId}/receipt/m.read/${first}`, { thread_id: "main" });
  await bob.post(path`/rooms/${roomId}/receipt/m.read.private/${second}`);

  const ts = expect.any(Number);
  const shared = { [first]: { "m.read": { [bob.userId]: { ts, thread_id: "main" } } } };
  const own = { ...shared, [second]: { "m.read.private": { [bob.userId]: { ts } } } };
  for (const [alices, bobs] of [tokens, []]) {
    const filter = limitedTo(1);
    expect(ephemeralOf(await bob.sync({ since: bobs, filter }), roomId, "m.receipt")).toEqual(own);
    expect(ephemeralOf(await alice.sync({ since: alices, filter }), roomId, "m.receipt")).toEqual(shared);
  }
  const without = await alice.sync({ filter: { room: { ephemeral: { not_types: ["m.receipt"] } } } });
  expect(ephemeralOf(without, roomId, "m.receipt")).toBeUndefined();
});

test("presence reaches those who share a room, and nobody else", async () => {
  const { alice, bob } = await sharedRoom(server);
  const stranger = await server.register();
  const { next_batch: since } = await stranger.sync();
  await bob.syncUntil(() => true);
  await setStatus(alice, "cooking");

  const sync = await bob.syncUntil((reply) => presenceOf(reply, alice)?.status_msg);
  expect(presenceOf(sync, alice)).toMatchObject({ presence: "online", status_msg: "cooking" });
  expect(presenceOf(await stranger.sync({ since }), alice)).toBeUndefined();
  expect(presenceOf(await stranger.sync({ filter: limitedTo(1) }), alice)).toBeUndefined();
  expect((await bob.sync({ filter: { presence: { types: [] } } })).presence?.events ?? []).toEqual([]);
});

test("a join tells the newcomer and the room of each other's presence", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await Promise.all([setStatus(alice, "host"), setStatus(bob, "guest")]);
  const [alices, bobs] = [await alice.sync(), await bob.sync()];
  await bob.join(roomId);
  expect(presenceOf(await alice.sync({ since: alices.next_batch }), bob).status_msg).toBe("guest");
  expect(presenceOf(await bob.sync({ since: bobs.next_batch }), alice).status_msg).toBe("host");
});

test.each([
  [undefined, "online"],
  ["unavailable", "unavailable"],
  ["offline", "offline"],
])("syncing with set_presence=%s makes a user %s", async (set_presence, presence) => {
  const alice = await server.register();
  await alice.sync({ set_presence });
  expect(await alice.get(path`/presence/${alice.userId}/status`)).toMatchObject({ presence });
});

test("an ignored user's typing, receipts and presence are left out", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const eventId = await bob.say(roomId, "hello");
  await ignore(bob, alice);
  await setTyping(alice, roomId, { typing: true, timeout: 30_000 });
  await alice.post(path`/rooms/${roomId}/receipt/m.read/${eventId}`);
  await setStatus(alice, "ignored");
  await alice.syncUntil((sync) => ephemeralOf(sync, roomId, "m.typing"));
  const sync = await bob.sync();
  // "The client will no longer receive events sent by that user", says the spec. Synapse filters only timelines.
  const heard = JSON.stringify([sync.rooms.join[roomId].ephemeral, sync.presence]).includes(alice.userId);
  expect(heard).toBe(server.isSynapse);
});
