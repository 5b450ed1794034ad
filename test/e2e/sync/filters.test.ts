import { describe, expect, test } from "@jest/globals";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { bodies, limitedTo, sayAll, sharedRoom, types } from "./scenes.ts";

const server = useServer();
const topics = ({ events }) => events.flatMap(({ content }) => content.topic ?? []);

test("a stored filter works as the same one does inline, and only for its owner", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await sayAll(alice, roomId, ["one", "two"]);
  const { filter_id } = await alice.post(path`/user/${alice.userId}/filter`, limitedTo(1));
  for (const filter of [filter_id, limitedTo(1)]) {
    expect(bodies(timelineOf(await alice.sync({ filter }), roomId))).toEqual(["two"]);
  }
  expect(await bob.request("GET", "/sync", { query: { filter: filter_id } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
});

test("rooms and not_rooms choose among joined rooms and invites", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const other = await bob.createRoom();
  const invited = await alice.createRoom({ invite: [bob.userId] });
  const only = await bob.sync({ filter: { room: { rooms: [roomId] } } });
  const except = await bob.sync({ filter: { room: { not_rooms: [roomId] } } });
  expect([only.rooms.join[roomId], except.rooms.join[other]]).not.toContain(undefined);
  // `rooms` is "applied before the filters in ephemeral, state, timeline or account_data", to every room.
  // Synapse applies it only to those four, and so lets invites through, and at times a joined room.
  if (server.isSynapse) return;
  expect([Object.keys(only.rooms.join), only.rooms.invite]).toEqual([[roomId], undefined]);
  expect([Object.keys(except.rooms.join), Object.keys(except.rooms.invite)]).toEqual([[other], [invited]]);
});

test("a timeline filter looks past what it leaves out, from memory and from the database alike", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await sayAll(bob, roomId, ["one", "two", "three"]);
  for (let count = 0; count < 6; count++) await alice.send(roomId, {}, "com.example.noise");
  await alice.say(roomId, "not Bob's");

  const filter = { room: { timeline: { limit: 2, types: ["m.room.*"], not_senders: [alice.userId] } } };
  for (const query of [{ filter }, { filter, since }]) {
    const { timeline } = (await bob.sync(query)).rooms.join[roomId];
    expect([bodies(timeline.events), timeline.limited]).toEqual([["two", "three"], true]);
  }
});

test("state that the timeline's filter leaves out still reaches the client", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "hello");
  await alice.setState(roomId, "m.room.topic", { topic: "new" });
  const room = (await bob.sync({ since, filter: { room: { timeline: { types: ["m.room.message"] } } } }))
    .rooms.join[roomId];
  expect(bodies(room.timeline.events)).toEqual(["hello"]);
  // `state` is there for clients "to keep their model of the room state in sync with that on the server". Synapse
  // ends it strictly at the timeline's start, and so never sends this topic.
  expect(topics(room.state)).toEqual(server.isSynapse ? [] : ["new"]);
});

test("a state filter chooses among the state, and a limit of 0 moves all of it there", async () => {
  const { bob, roomId } = await sharedRoom(server, { name: "Hall", topic: "Talk" });
  const filter = { room: { timeline: { limit: 0 }, state: { types: ["m.room.name", "m.room.topic"] } } };
  const { timeline, state } = (await bob.sync({ filter })).rooms.join[roomId];
  expect(timeline.events).toEqual([]);
  expect(types(state.events).toSorted()).toEqual(["m.room.name", "m.room.topic"]);
});

test("event_fields keeps only the named fields", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await alice.send(roomId, { msgtype: "m.text", body: "hi", "a.b": 1 });
  const event_fields = [
    "type",
    "event_id",
    "sender",
    "origin_server_ts",
    "state_key",
    "content.body",
    "content.a\\.b",
  ];
  const filter = { event_fields, room: { timeline: { limit: 1 }, state: { types: [] } } };
  const [event] = timelineOf(await bob.sync({ filter }), roomId);
  expect(event.content).toEqual({ body: "hi", "a.b": 1 });
  expect(event).not.toHaveProperty("unsigned");
});

test("the federation format has the event's place in the graph", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const [event] = timelineOf(
    await bob.sync({ filter: { event_format: "federation", ...limitedTo(1) } }),
    roomId,
  );
  expect(Object.keys(event)).toEqual(
    expect.arrayContaining(["prev_events", "auth_events", "hashes", "room_id"]),
  );
});

test("full_state gives every joined room's state at once, and only the new timeline", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { topic: "old" });
  const quiet = await bob.createRoom({ topic: "quiet" });
  const { next_batch: since } = await bob.sync();
  await alice.setState(roomId, "m.room.topic", { topic: "new" });

  const { rooms, next_batch } = await bob.sync({ since, full_state: true });
  expect(topics(rooms.join[roomId].timeline)).toEqual(["new"]);
  // It is "all state up to the start of the timeline". Synapse leaves out what the timeline replaces.
  expect(topics(rooms.join[roomId].state)).toEqual(server.isSynapse ? [] : ["old"]);
  expect([topics(rooms.join[quiet].state), rooms.join[quiet].timeline.events]).toEqual([["quiet"], []]);
  const again = await bob.sync({ since: next_batch, full_state: true, timeout: 120_000 });
  expect(topics(again.rooms.join[roomId].state)).toEqual(["new"]);
});

describe.each([
  ["use_state_after", "state_after"],
  ["org.matrix.msc4222.use_state_after", "org.matrix.msc4222.state_after"],
])("%s", (parameter, key) => {
  // Version 1.16 of the spec added the stable name. Synapse has only the other, and needs `msc4222_enabled` for it.
  const ifSupported = server.isSynapse && key === "state_after" ? test.skip : test;
  ifSupported("gives the state at the end of the timeline, in place of state", async () => {
    const { alice, bob, roomId } = await sharedRoom(server, { topic: "first" });
    const initial = await bob.sync({ [parameter]: true });
    await alice.setState(roomId, "m.room.topic", { topic: "second" });
    await alice.setState(roomId, "m.room.topic", { topic: "third" });
    const changed = await bob.sync({ [parameter]: true, since: initial.next_batch });
    await bob.say(roomId, "no state");
    const unchanged = await bob.sync({ [parameter]: true, since: changed.next_batch });
    await bob.leave(roomId);
    const left = await bob.sync({ [parameter]: true, since: unchanged.next_batch });

    expect(topics(initial.rooms.join[roomId][key])).toEqual(["first"]);
    expect(changed.rooms.join[roomId][key].events).toMatchObject([{ content: { topic: "third" } }]);
    expect(topics(changed.rooms.join[roomId].timeline)).toEqual(["second", "third"]);
    expect(changed.rooms.join[roomId]).not.toHaveProperty("state");
    expect(unchanged.rooms.join[roomId][key].events).toEqual([]);
    expect(left.rooms.leave[roomId][key].events).toMatchObject([{ content: { membership: "leave" } }]);
  });
});

test("an edit is bundled with its original in a limited timeline", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "in the gap");
  const original = await alice.say(roomId, "helo");
  const edit = await alice.send(roomId, {
    msgtype: "m.text",
    body: "* hello",
    "m.new_content": { msgtype: "m.text", body: "hello" },
    "m.relates_to": { rel_type: "m.replace", event_id: original },
  });
  for (const query of [{ filter: limitedTo(2), since }, { filter: limitedTo(2) }]) {
    const event = timelineOf(await bob.sync(query), roomId).find(({ event_id }) => event_id === original);
    expect(event.unsigned["m.relations"]["m.replace"].event_id).toBe(edit);
  }
});

test("an event that has been sent to one client reaches the next as redacted", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  const eventId = await alice.say(roomId, "oops");
  for (const user of [alice, bob])
    expect(bodies(timelineOf(await user.sync({ since }), roomId))).toEqual(["oops"]);
  await alice.put(path`/rooms/${roomId}/redact/${eventId}/1`);
  for (const user of [alice, bob]) {
    const [event] = timelineOf(await user.sync({ since, filter: limitedTo(5) }), roomId);
    expect([event.content, event.unsigned.redacted_because.type]).toEqual([{}, "m.room.redaction"]);
  }
});
