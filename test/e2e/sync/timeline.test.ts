import { expect, test } from "@jest/globals";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { clientFor, sdk, startSyncing } from "../../support/matrix-js-sdk.ts";
import { bodies, limitedTo, sayAll, sharedRoom, types } from "./scenes.ts";

const server = useServer();

test("an initial sync gives a new room whole in its timeline, with no state before it", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom({ name: "Kitchen" });
  await alice.say(roomId, "hello");

  const { timeline, state } = (await alice.sync({ filter: limitedTo(50) })).rooms.join[roomId];
  expect(timeline.events[0].type).toBe("m.room.create");
  expect(timeline.events.at(-1)).toMatchObject({ sender: alice.userId, content: { body: "hello" } });
  expect(timeline.events.at(-1)).not.toHaveProperty("room_id");
  expect(timeline.limited).toBe(false);
  expect(state.events).toEqual([]);
});

test("a limited initial sync gives the state as it was before its timeline", async () => {
  const alice = await server.register();
  const roomId = await alice.createRoom({ name: "Old" });
  await alice.say(roomId, "one");
  await alice.setState(roomId, "m.room.name", { name: "New" });

  const { timeline, state } = (await alice.sync({ filter: limitedTo(2) })).rooms.join[roomId];
  expect(types(timeline.events)).toEqual(["m.room.message", "m.room.name"]);
  expect(timeline.limited).toBe(true);
  expect(timeline.events[1].unsigned.prev_content).toEqual({ name: "Old" });
  expect(state.events.find(({ type }) => type === "m.room.name").content).toEqual({ name: "Old" });
  expect(types(state.events)).toEqual(expect.arrayContaining(["m.room.create", "m.room.member"]));
});

test("an incremental sync gives only the rooms and events that are new", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await bob.createRoom();
  const { next_batch: since } = await bob.sync();
  await sayAll(alice, roomId, ["one", "two"]);

  const sync = await bob.sync({ since });
  expect(Object.keys(sync.rooms.join)).toEqual([roomId]);
  expect(bodies(timelineOf(sync, roomId))).toEqual(["one", "two"]);
  expect(sync.rooms.join[roomId]).toMatchObject({ timeline: { limited: false }, state: { events: [] } });
  expect((await bob.sync({ since: sync.next_batch })).rooms?.join).toBeUndefined();
  expect(bodies(timelineOf(await bob.sync({ since }), roomId))).toEqual(["one", "two"]);
});

test("a gap comes with the state that changed in it, and its two tokens page exactly across it", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "one");
  await alice.setState(roomId, "m.room.topic", { topic: "first" });
  await alice.setState(roomId, "m.room.topic", { topic: "second" });
  await sayAll(alice, roomId, ["two", "three", "four"]);

  const { timeline, state } = (await bob.sync({ since, filter: limitedTo(2) })).rooms.join[roomId];
  expect(bodies(timeline.events)).toEqual(["three", "four"]);
  expect(timeline.limited).toBe(true);
  expect(state.events.map(({ content }) => content)).toEqual([{ topic: "second" }]);
  const messages = path`/rooms/${roomId}/messages`;
  const forwards = await bob.get(messages, { dir: "f", from: since, to: timeline.prev_batch });
  const backwards = await bob.get(messages, { dir: "b", from: timeline.prev_batch, to: since });
  expect(bodies(forwards.chunk)).toEqual(["one", "two"]);
  expect(bodies(backwards.chunk)).toEqual(["two", "one"]);
});

test("a timeline that just fits its limit is not limited", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await sayAll(alice, roomId, ["one", "two"]);
  expect((await bob.sync({ since, filter: limitedTo(2) })).rooms.join[roomId].timeline.limited).toBe(false);
});

test("only the device that sent an event is told its transaction id", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await alice.put(path`/rooms/${roomId}/send/m.room.message/txn-1`, { msgtype: "m.text", body: "hi" });
  const told = [];
  for (const user of [alice, await alice.login(), bob]) {
    told.push(timelineOf(await user.sync(), roomId).at(-1).unsigned.transaction_id);
  }
  expect(told).toEqual(["txn-1", undefined, undefined]);
});

test("matrix-js-sdk starts, and hears a message", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Kitchen" });
  const client = clientFor(bob);
  try {
    await startSyncing(client, { lazyLoadMembers: true });
    expect(client.getRoom(roomId).name).toBe("Kitchen");
    expect(client.getRoom(roomId).getJoinedMemberCount()).toBe(2);
    const heard = new Promise((resolve) => client.on(sdk.RoomEvent.Timeline, resolve));
    await alice.say(roomId, "hello");
    expect((await heard).getContent().body).toBe("hello");
  } finally {
    client.stopClient();
  }
});
