// The deployed dialect. With INSULA_TEST_SYNAPSE these run on Synapse too.
import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { listing, SlidingConnection, stateKeysIn } from "../../support/sliding-sync.ts";
import { bodies, joinAll, sayAll, setAccountData, setVisibility, sharedRoom } from "../sync/scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;
const memberKeys = (...users) => users.map(({ userId }) => `m.room.member ${userId}`).toSorted();

/** Gives a function that syncs on, and gives the room. */
function follow(user, roomId, list) {
  const connection = new SlidingConnection(user);
  const next = async (changes) => (await connection.sync(listing({ ...list, ...changes }))).rooms[roomId];
  return Object.assign(next, { connection });
}

test("a room is described once, and afterwards only what changed", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
  await alice.setState(roomId, "m.room.avatar", { url: "mxc://example.com/hall" });
  await setAccountData(bob, "m.direct", { [alice.userId]: [roomId] });
  const next = follow(bob, roomId, { timeline_limit: 5 });
  const first = await next();
  expect(first).toMatchObject({ initial: true, name: "Hall", avatar: "mxc://example.com/hall", is_dm: true });
  expect([first.joined_count, first.invited_count, first.heroes]).toEqual([2, 0, undefined]);

  await alice.say(roomId, "hello");
  const second = await next();
  expect([bodies(second.timeline), second.limited, second.num_live]).toEqual([["hello"], false, 1]);
  expect([second.initial, second.name, second.avatar, second.joined_count]).toEqual(Array(4).fill(undefined));
  expect(second.bump_stamp).toBeGreaterThan(first.bump_stamp);

  await alice.setState(roomId, "m.room.name", { name: "Annex" });
  await alice.invite(roomId, await server.register());
  const third = await next();
  expect([third.name, third.invited_count, third.bump_stamp]).toEqual(["Annex", 1, undefined]);
});

test("bump_stamp counts a message that the timeline has no room for", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const next = follow(bob, roomId);
  const { bump_stamp: before } = await next();
  await alice.say(roomId, "hello");
  await alice.send(roomId, {}, "com.example.other");
  const { bump_stamp: after } = await next();
  expect(after).toBeGreaterThan(before);
  expect((await follow(bob, roomId)()).bump_stamp).toBe(after);
});

test("a room with no name has up to five heroes, the joined before the invited", async () => {
  const [alice, invitee] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat", invite: [invitee.userId] });
  const [bob] = await joinAll(server, roomId, 1);
  const profile = { displayname: "Bob", avatar_url: "mxc://example.com/bob" };
  await bob.setState(roomId, "m.room.member", { membership: "join", ...profile }, bob.userId);
  const next = follow(alice, roomId);
  expect((await next()).heroes).toMatchObject([
    { user_id: bob.userId, ...profile },
    { user_id: invitee.userId },
  ]);
  await joinAll(server, roomId, 4);
  const { heroes, joined_count } = await next();
  expect([heroes.length, joined_count]).toEqual([5, 6]);
});

test("required_state takes exact keys, wildcards and $ME, and then sends only changes", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  for (const key of ["a", "b"]) await alice.setState(roomId, "com.example.note", {}, key);
  const keysFor = async (required_state) => stateKeysIn(await follow(bob, roomId, { required_state })());
  expect(
    await keysFor([
      ["com.example.note", "a"],
      ["m.room.member", "$ME"],
      ["m.room.topic", ""],
    ]),
  ).toEqual(["com.example.note a", ...memberKeys(bob)]);
  expect(await keysFor([["m.room.member", "*"]])).toEqual(memberKeys(alice, bob));
  const all = await bob.get(path`/rooms/${roomId}/state`);
  expect(
    await keysFor([
      ["*", "*"],
      ["m.room.member", "$LAZY"],
    ]),
  ).toEqual(stateKeysIn({ required_state: all }));

  const next = follow(bob, roomId, { required_state: [["com.example.note", "*"]] });
  expect(stateKeysIn(await next())).toEqual(["com.example.note a", "com.example.note b"]);
  await alice.setState(roomId, "com.example.note", { text: "old" }, "b");
  await alice.setState(roomId, "com.example.note", { text: "new" }, "b");
  await alice.setState(roomId, "m.room.topic", { topic: "unwanted" });
  expect((await next()).required_state).toMatchObject([{ state_key: "b", content: { text: "new" } }]);
});

test("lazy loading sends each sender once, and every change of membership when there is no gap", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const [carol, dave] = await joinAll(server, roomId, 2);
  await sayAll(alice, roomId, ["1", "2"]);
  const next = follow(bob, roomId, { timeline_limit: 2, required_state: [["m.room.member", "$LAZY"]] });
  expect(stateKeysIn(await next())).toEqual(memberKeys(alice));
  await alice.say(roomId, "3");
  await carol.say(roomId, "4");
  expect(stateKeysIn(await next())).toEqual(memberKeys(carol));
  await dave.leave(roomId);
  expect((await next()).required_state).toMatchObject([
    { state_key: dave.userId, content: { membership: "leave" } },
  ]);
});

test("a room in a list and a subscription gets the larger timeline and the state of both", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall", topic: "Talk" });
  await sayAll(alice, roomId, ["1", "2", "3"]);
  const { rooms } = await new SlidingConnection(bob).sync({
    ...listing({ timeline_limit: 2, required_state: [["m.room.name", ""]] }),
    room_subscriptions: { [roomId]: { timeline_limit: 1, required_state: [["m.room.topic", ""]] } },
  });
  expect([bodies(rooms[roomId].timeline), stateKeysIn(rooms[roomId])]).toEqual([
    ["2", "3"],
    ["m.room.name", "m.room.topic"],
  ]);
});

test("a larger timeline_limit is answered at once, and a smaller one says nothing", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await sayAll(alice, roomId, ["1", "2", "3"]);
  const next = follow(bob, roomId);
  await next();
  const { rooms } = await next.connection.sync({ ...listing({ timeline_limit: 3 }), timeout: 300_000 });
  expect(rooms[roomId]).toMatchObject({ unstable_expanded_timeline: true, limited: true, num_live: 0 });
  expect([bodies(rooms[roomId].timeline), rooms[roomId].initial]).toEqual([["1", "2", "3"], undefined]);
  expect(await next({ timeline_limit: 2 })).toBeUndefined();
});

// Synapse also repeats the member event that the client has.
insulaOnly(
  "wider required_state is answered at once, with only the state that is new to the client",
  async () => {
    const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall", topic: "Talk" });
    const [name, topic] = [
      ["m.room.name", ""],
      ["m.room.topic", ""],
    ];
    const next = follow(bob, roomId);
    await next({ required_state: [name, ["m.room.member", "$ME"]] });
    const wider = listing({ required_state: [name, topic, ["m.room.member", "*"]] });
    const { rooms } = await next.connection.sync({ ...wider, timeout: 300_000 });
    expect([stateKeysIn(rooms[roomId]), rooms[roomId].timeline]).toEqual([
      [...memberKeys(alice), "m.room.topic"],
      undefined,
    ]);

    expect(await next({ required_state: [name] })).toBeUndefined();
    await alice.setState(roomId, "m.room.topic", { topic: "Changed" });
    expect(stateKeysIn(await next({ required_state: [name] }))).toEqual([]);
    expect((await next({ required_state: [name, topic] })).required_state).toMatchObject([
      { content: { topic: "Changed" } },
    ]);
  },
);

test("a gap is limited, bundles aggregations, and is filled by paging from prev_batch", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const next = follow(bob, roomId, { timeline_limit: 2 });
  await next();
  await sayAll(alice, roomId, ["1", "2"]);
  const event_id = await alice.say(roomId, "3");
  await alice.send(roomId, {
    body: "4",
    msgtype: "m.text",
    "m.relates_to": { rel_type: "m.thread", event_id },
  });
  const { timeline, limited, prev_batch: from } = await next();
  expect([bodies(timeline), limited]).toEqual([["3", "4"], true]);
  expect(timeline[0].unsigned["m.relations"]["m.thread"].count).toBe(1);
  expect(
    bodies((await bob.get(path`/rooms/${roomId}/messages`, { dir: "b", from, limit: 2 })).chunk),
  ).toEqual(["2", "1"]);
});

// Synapse refuses it: this is one of the things that the accepted proposal added.
insulaOnly("pos is a token for /messages and /relations", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const event_id = await alice.say(roomId, "root");
  const reply = (body) =>
    alice.send(roomId, { body, msgtype: "m.text", "m.relates_to": { rel_type: "m.thread", event_id } });
  await reply("before");
  const { pos: from } = await new SlidingConnection(bob).sync(listing());
  await reply("after");
  const relations = "/_matrix/client/v1" + path`/rooms/${roomId}/relations/${event_id}`;
  for (const target of [path`/rooms/${roomId}/messages`, relations]) {
    expect(bodies((await bob.get(target, { from, dir: "f" })).chunk)).toEqual(["after"]);
    expect(bodies((await bob.get(target, { from, dir: "b", limit: 1 })).chunk)).toEqual(["before"]);
  }
});

test("history that the user may not see is in no timeline, however large", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat" });
  await setVisibility(alice, roomId, "joined");
  await alice.say(roomId, "secret");
  await bob.join(roomId);
  await alice.say(roomId, "open");
  const next = follow(bob, roomId);
  expect(bodies((await next({ timeline_limit: 10 })).timeline)).toEqual(["open"]);
  expect(bodies((await next({ timeline_limit: 20 })).timeline)).toEqual(["open"]);
});

test("only the sending device sees its transaction id", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await alice.put(path`/rooms/${roomId}/send/m.room.message/mine`, { msgtype: "m.text", body: "hello" });
  const idFor = async (user) => (await follow(user, roomId)()).timeline[0].unsigned.transaction_id;
  expect([await idFor(alice), await idFor(bob)]).toEqual(["mine", undefined]);
});
