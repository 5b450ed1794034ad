import { expect, test } from "@jest/globals";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { bodies, ignore, sayAll, setAccountData, setVisibility, sharedRoom, types } from "./scenes.ts";

const server = useServer();
const V1 = "/_matrix/client/api/v1";
const names = (events) => events.flatMap(({ content }) => content.name ?? []);

/** Follows the stream until `isEnough` holds for all that it has given. */
async function stream(user, query, isEnough) {
  const events = [];
  for (let { from } = query, polls = 0; polls < 20 && !isEnough(events); polls++) {
    // The schema of v3 allows only room events, though the spec's text puts account data in this stream too.
    const reply = await user.get(`${V1}/events`, { ...query, from, timeout: 5000 });
    events.push(...reply.chunk);
    from = reply.end;
  }
  return events;
}

test("/initialSync gives joined rooms and invites, and left rooms if asked", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall", visibility: "public" });
  await sayAll(alice, roomId, ["one", "two", "three"]);
  await setAccountData(bob, "com.example.room", { n: 1 }, roomId);
  await setAccountData(bob, "com.example.global", { n: 2 });
  const invited = await alice.createRoom({ invite: [bob.userId] });
  const left = await alice.createRoom({ preset: "public_chat", name: "Then" });
  await bob.join(left);
  await bob.leave(left);
  await alice.setState(left, "m.room.name", { name: "Now" });

  const sync = await bob.get("/initialSync", { limit: 2 });
  const byId = Object.fromEntries(sync.rooms.map((room) => [room.room_id, room]));
  expect(Object.keys(byId).toSorted()).toEqual([roomId, invited].toSorted());
  expect(byId[roomId]).toMatchObject({
    membership: "join",
    visibility: "public",
    account_data: [{ content: { n: 1 } }],
  });
  expect([bodies(byId[roomId].messages.chunk), names(byId[roomId].state)]).toEqual([
    ["two", "three"],
    ["Hall"],
  ]);
  expect(byId[invited]).toMatchObject({
    membership: "invite",
    invite: { sender: alice.userId, room_id: invited },
  });
  expect(types(sync.account_data)).toContain("com.example.global");
  const earlier = await bob.get(path`/rooms/${roomId}/messages`, {
    dir: "b",
    limit: 1,
    from: byId[roomId].messages.start,
  });
  expect(bodies(earlier.chunk)).toEqual(["one"]);

  const archived = (await bob.get(`${V1}/initialSync`, { archived: true })).rooms.find(
    ({ room_id }) => room_id === left,
  );
  expect([archived.membership, archived.visibility, names(archived.state)]).toEqual([
    "leave",
    "private",
    ["Then"],
  ]);
  expect(archived.messages.chunk.at(-1).content.membership).toBe("leave");
});

test("the tokens of /initialSync, /events and /sync work in each other's place", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { end } = await bob.get("/initialSync");
  await alice.say(roomId, "one");
  const first = await bob.get(`${V1}/events`, { from: end, timeout: 0 });
  await alice.say(roomId, "two");
  const second = await bob.sync({ since: first.end });
  await alice.say(roomId, "three");
  const third = await bob.get(`${V1}/events`, { from: second.next_batch, timeout: 0 });
  expect([first.chunk, timelineOf(second, roomId), third.chunk].map(bodies)).toEqual([
    ["one"],
    ["two"],
    ["three"],
  ]);
  expect(first.chunk[0].room_id).toBe(roomId);
});

test("the stream gives a long run of events from two rooms in order, with none left out", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const rooms = [roomId, await alice.createRoom({ preset: "public_chat" })];
  await bob.join(rooms[1]);
  const { end: from } = await bob.get("/initialSync");
  const texts = Array.from({ length: 110 }, (_, index) => String(index));
  for (const text of texts) await alice.say(rooms[text % 2], text);
  expect(bodies(await stream(bob, { from }, (events) => bodies(events).length >= 110))).toEqual(texts);
});

test("the stream has invites, typing, receipts, presence and account data", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const eventId = await bob.say(roomId, "hello");
  const { end: from } = await bob.get("/initialSync");
  const invited = await alice.createRoom({ invite: [bob.userId] });
  await alice.put(path`/rooms/${roomId}/typing/${alice.userId}`, { typing: true, timeout: 30_000 });
  await alice.post(path`/rooms/${roomId}/receipt/m.read/${eventId}`);
  await alice.put(path`/presence/${alice.userId}/status`, { presence: "online", status_msg: "here" });
  await setAccountData(bob, "com.example.note", {}, roomId);

  const events = await stream(bob, { from }, (all) => new Set(types(all)).size >= 5);
  const having = (fields) => expect.objectContaining(fields);
  expect(events.filter(({ room_id }) => room_id === invited)).toMatchObject([
    { content: { membership: "invite" } },
  ]);
  expect(events).toContainEqual({ type: "m.typing", room_id: roomId, content: { user_ids: [alice.userId] } });
  expect(events).toContainEqual(having({ type: "m.receipt", room_id: roomId }));
  expect(events).toContainEqual(having({ type: "com.example.note", room_id: roomId }));
  expect(events).toContainEqual(having({ content: having({ user_id: alice.userId, status_msg: "here" }) }));
});

test("the stream ends at a leave, and leaves out whoever is ignored", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await ignore(bob, alice);
  const { end: from } = await bob.get("/initialSync");
  await alice.say(roomId, "ignored");
  await bob.leave(roomId);
  await alice.setState(roomId, "m.room.topic", { topic: "after" });
  const { chunk } = await bob.get(`${V1}/events`, { from, timeout: 0 });
  expect(types(chunk.filter(({ room_id }) => room_id === roomId))).toEqual(["m.room.member"]);
});

test("a stranger peeks at a room while it is world-readable", async () => {
  const { alice, roomId } = await sharedRoom(server, { name: "Square" });
  const stranger = await server.register();
  const snapshot = path`/rooms/${roomId}/initialSync`;
  expect(await stranger.request("GET", snapshot)).toBeError(403, "M_FORBIDDEN");
  expect(await stranger.request("GET", "/events", { query: { room_id: roomId, timeout: 0 } })).toBeError(
    403,
    "M_FORBIDDEN",
  );
  await alice.say(roomId, "private");
  await setVisibility(alice, roomId, "world_readable");
  await alice.say(roomId, "public");

  const room = await stranger.get(snapshot);
  expect([bodies(room.messages.chunk), names(room.state), room.membership ?? undefined]).toEqual([
    ["public"],
    ["Square"],
    undefined,
  ]);
  const query = { room_id: roomId, from: room.messages.end };
  const peeking = stream(stranger, query, (events) => bodies(events).length > 0);
  await alice.say(roomId, "live");
  expect(bodies(await peeking)).toEqual(["live"]);

  await setVisibility(alice, roomId, "joined");
  const { end: from } = await alice.get("/initialSync");
  await alice.say(roomId, "private again");
  expect(await stranger.request("GET", "/events", { query: { ...query, from, timeout: 0 } })).toBeError(
    403,
    "M_FORBIDDEN",
  );
});

test("a room's snapshot is current for a member, and ends at the leave for one who has left", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Then" });
  await alice.say(roomId, "before");
  await bob.leave(roomId);
  await alice.setState(roomId, "m.room.name", { name: "Now" });
  await alice.say(roomId, "after");
  const summarise = ({ membership, state, messages }) => [membership, names(state), bodies(messages.chunk)];
  const target = path`/rooms/${roomId}/initialSync`;
  expect(summarise(await alice.get(V1 + target, { limit: 1 }))).toEqual(["join", ["Now"], ["after"]]);
  expect(summarise(await bob.get(target))).toEqual(["leave", ["Then"], ["before"]]);
});

test("an event is found by its id alone, by those who may see it", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const target = path`/events/${await alice.say(roomId, "hello")}`;
  expect(await bob.get(target)).toMatchObject({ room_id: roomId, content: { body: "hello" } });
  expect((await bob.request("GET", path`/events/${"$unknown"}`)).status).toBe(404);
  // 404 is for when "the event was not found or you do not have permission to read this event". Synapse gives 403.
  expect((await (await server.register()).request("GET", target)).status).toBe(server.isSynapse ? 403 : 404);
  await ignore(bob, alice);
  expect((await bob.request("GET", target)).status).toBe(server.isSynapse ? 403 : 404);
  const topic = await alice.setState(roomId, "m.room.topic", { topic: "State is shown whoever sent it" });
  expect(await bob.get(path`/events/${topic}`)).toMatchObject({ event_id: topic });
});
