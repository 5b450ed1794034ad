import { path, useServer } from "../../support/index.ts";
import { ephemeralIn, roomOfTwo } from "./room.ts";

const server = useServer();

const mark = (user, roomId, type, eventId, body = {}) =>
  user.request("POST", path`/rooms/${roomId}/receipt/${type}/${eventId}`, { body });
const receiptsIn = (sync, roomId) => ephemeralIn(sync, roomId, "m.receipt");
const receiptsFor = async (user, roomId) => receiptsIn(await user.sync(), roomId);
const by = (user, extra) => ({ [user.userId]: { ts: expect.any(Number), ...extra } });
const fullyRead = (user, roomId) =>
  user.get(path`/user/${user.userId}/rooms/${roomId}/account_data/m.fully_read`);
const relate = (user, roomId, rel_type, event_id) =>
  user.send(roomId, { "m.relates_to": { rel_type, event_id } }, "a.b");

test("a receipt wakes the room's members once, and a newcomer is given it too", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const eventId = await alice.say(roomId, "hello");
  const expected = { [eventId]: { "m.read": by(bob) } };
  const [sync] = await Promise.all([
    alice.syncUntil((each) => receiptsIn(each, roomId)),
    mark(bob, roomId, "m.read", eventId),
  ]);
  expect(receiptsIn(sync, roomId)).toEqual(expected);
  await mark(bob, roomId, "m.read", eventId);
  expect(receiptsIn(await alice.sync({ since: sync.next_batch }), roomId)).toBeUndefined();

  const carol = await server.register();
  const { next_batch: since } = await carol.sync();
  await carol.join(roomId);
  expect(receiptsIn(await carol.sync({ since }), roomId)).toEqual(expected);
});

test("markers never move backwards, in whatever order they arrive", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const events = [];
  for (let n = 0; n < 8; n++) events.push(await alice.say(roomId, `${n}`));
  const markAll = (id) =>
    bob.post(path`/rooms/${roomId}/read_markers`, { "m.read": id, "m.read.private": id, "m.fully_read": id });
  await Promise.all(events.toReversed().map(markAll));
  await markAll(events[0]);

  expect(await receiptsFor(bob, roomId)).toEqual({
    [events[7]]: { "m.read": by(bob), "m.read.private": by(bob) },
  });
  expect(await fullyRead(bob, roomId)).toEqual({ event_id: events[7] });
});

test("a private receipt and the fully-read marker reach only their owner's devices", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const [first, second] = [await alice.say(roomId, "1"), await alice.say(roomId, "2")];
  await mark(bob, roomId, "m.read.private", second);
  await mark(bob, roomId, "m.fully_read", second);
  await mark(bob, roomId, "m.read", first);

  const shared = { [first]: { "m.read": by(bob) } };
  for (const query of [{}, { since: alice.since }]) {
    const sync = await alice.sync(query);
    expect(receiptsIn(sync, roomId)).toEqual(shared);
    expect(JSON.stringify(sync)).not.toContain("m.fully_read");
  }
  const own = await bob.sync({ since: bob.since });
  expect(receiptsIn(own, roomId)).toEqual({ ...shared, [second]: { "m.read.private": by(bob) } });
  expect(own.rooms.join[roomId].account_data.events).toEqual([
    { type: "m.fully_read", content: { event_id: second } },
  ]);
});

test("each thread has a receipt of its own, and on one event the unthreaded one is shown", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const root = await alice.say(roomId, "root");
  const reaction = await relate(alice, roomId, "m.annotation", await relate(alice, roomId, "m.thread", root));
  await mark(bob, roomId, "m.read", reaction, { thread_id: root });
  await mark(bob, roomId, "m.read", root, { thread_id: "main" });
  const inMain = { [root]: { "m.read": by(bob, { thread_id: "main" }) } };
  expect(await receiptsFor(alice, roomId)).toEqual({
    ...inMain,
    [reaction]: { "m.read": by(bob, { thread_id: root }) },
  });

  await mark(bob, roomId, "m.read", reaction);
  expect(await receiptsFor(alice, roomId)).toEqual({ ...inMain, [reaction]: { "m.read": by(bob) } });
});

test("a thread id must be that of the event's thread", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const [root, other] = [await alice.say(roomId, "root"), await alice.say(roomId, "other")];
  const reply = await relate(alice, roomId, "m.thread", root);
  for (const [eventId, thread_id] of [
    [reply, "main"],
    [reply, other],
    [other, root],
    [other, ""],
    [other, 7],
    [other, "$unknown"],
  ]) {
    expect(await mark(bob, roomId, "m.read", eventId, { thread_id })).toBeError(400, "M_INVALID_PARAM");
  }
  expect(await mark(bob, roomId, "m.fully_read", root, { thread_id: "main" })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
});

test("an outsider, an unknown type and another room's event are refused, and move nothing", async () => {
  const { alice, bob, roomId } = await roomOfTwo(server);
  const eventId = await alice.say(roomId, "hello");
  const elsewhere = await bob.say(await bob.createRoom(), "elsewhere");
  expect(await mark(await server.register(), roomId, "m.read", eventId)).toBeError(403, "M_FORBIDDEN");
  expect(await mark(bob, roomId, "m.seen", eventId)).toBeError(400, "M_INVALID_PARAM");
  expect(await mark(bob, roomId, "m.read", "$unknown")).toBeError(404, "M_NOT_FOUND");
  const body = { "m.read": eventId, "m.fully_read": elsewhere };
  expect(await bob.request("POST", path`/rooms/${roomId}/read_markers`, { body })).toBeError(
    404,
    "M_NOT_FOUND",
  );
  expect(await receiptsFor(alice, roomId)).toBeUndefined();
});
