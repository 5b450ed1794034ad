import { path, useServer } from "../../support/index.ts";
import { messages, roomOf } from "./history.ts";

const server = useServer({ guest_access: true });
let alice, bob, carol, dave;
beforeAll(async () => {
  [alice, bob, carol, dave] = await Promise.all([1, 2, 3, 4].map(() => server.register()));
});

const membersIn = async (user, roomId, query) => {
  const { chunk } = await user.get(path`/rooms/${roomId}/members`, query);
  return Object.fromEntries(chunk.map((event) => [event.state_key, event.content.membership]));
};

test("the whole state holds the latest event of each type and key", async () => {
  const roomId = await roomOf([alice, bob], { topic: "old" });
  const topicId = await alice.setState(roomId, "m.room.topic", { topic: "new" });
  const state = await bob.get(path`/rooms/${roomId}/state`);
  const topics = state.filter(({ type }) => type === "m.room.topic");
  expect(topics).toMatchObject([{ event_id: topicId, room_id: roomId, content: { topic: "new" } }]);
  // The spec gives `prev_content` to any state event whose predecessor the user may see. Here Synapse does not.
  expect(topics[0].unsigned.prev_content?.topic).toBe(server.isSynapse ? undefined : "old");
  expect(state.filter(({ type }) => type === "m.room.member")).toHaveLength(2);
  expect(state.map(({ type }) => type)).toContain("m.room.create");
});

test("one piece of state comes as its content or as its event, with or without the last slash", async () => {
  const roomId = await roomOf([alice]);
  const eventId = await alice.setState(roomId, "org.example", { a: 1 });
  await alice.setState(roomId, "org.example", { a: 2 }, "a/key");
  expect(await alice.get(path`/rooms/${roomId}/state/org.example`)).toEqual({ a: 1 });
  expect(await alice.get(path`/rooms/${roomId}/state/org.example/`)).toEqual({ a: 1 });
  expect(await alice.get(path`/rooms/${roomId}/state/org.example/${"a/key"}`)).toEqual({ a: 2 });

  const target = path`/rooms/${roomId}/state/org.example`;
  expect(await alice.get(target, { format: "event" })).toMatchObject({
    event_id: eventId,
    content: { a: 1 },
  });
  expect(await alice.request("GET", target, { query: { format: "xml" } })).toBeError(400, "M_INVALID_PARAM");
  expect(await alice.request("GET", `${target}/__proto__`)).toBeError(404, "M_NOT_FOUND");
});

test("someone who left reads the state and the members as they were at the leave", async () => {
  const roomId = await roomOf([alice, bob], { name: "before" });
  await bob.leave(roomId);
  await alice.setState(roomId, "m.room.name", { name: "after" });
  await alice.setState(roomId, "org.example", { secret: true });
  await carol.join(roomId);

  expect(await bob.get(path`/rooms/${roomId}/state/m.room.name`)).toEqual({ name: "before" });
  expect(await bob.request("GET", path`/rooms/${roomId}/state/org.example`)).toBeError(404, "M_NOT_FOUND");
  expect(JSON.stringify(await bob.get(path`/rooms/${roomId}/state`))).not.toMatch(/after|secret/);
  const atLeave = { [alice.userId]: "join", [bob.userId]: "leave" };
  expect(await membersIn(bob, roomId)).toEqual(atLeave);
  // The spec: "If you have left the room then this will be the members of the room when you left". Synapse gives 403.
  const { start: later } = await messages(alice, roomId);
  if (!server.isSynapse) expect(await membersIn(bob, roomId, { at: later })).toEqual(atLeave);
  expect(await bob.request("GET", path`/rooms/${roomId}/joined_members`)).toBeError(403, "M_FORBIDDEN");
});

test("members are filtered by membership, and given as they were at a token", async () => {
  const roomId = await roomOf([alice, bob]);
  const { next_batch: at } = await alice.sync();
  await bob.leave(roomId);
  await alice.invite(roomId, carol);
  const listed = async (query) => Object.values(await membersIn(alice, roomId, query)).toSorted();

  expect(await listed()).toEqual(["invite", "join", "leave"]);
  expect(await listed({ membership: "leave" })).toEqual(["leave"]);
  expect(await listed({ not_membership: "leave" })).toEqual(["invite", "join"]);
  expect(await listed({ at })).toEqual(["join", "join"]);
  // The spec: given together, they make "an 'or' condition". Synapse requires both.
  const either = await listed({ membership: "join", not_membership: "leave" });
  expect(either).toEqual(server.isSynapse ? ["join"] : ["invite", "join"]);
});

test("a token from history that the user may not see does not list the members of that time", async () => {
  const roomId = await roomOf([alice, carol], { visibility: "joined" });
  await alice.say(roomId, "hidden");
  const { start: at } = await messages(alice, roomId);
  await carol.leave(roomId);
  await bob.join(roomId);
  const reply = await bob.request("GET", path`/rooms/${roomId}/members`, { query: { at } });
  expect(reply).toBeError(403, "M_FORBIDDEN");
});

test("joined members come with their names, and a name that is not text counts as absent", async () => {
  const roomId = await roomOf([alice, bob, carol]);
  const profile = { membership: "join", displayname: "Alice", avatar_url: "mxc://example.org/a" };
  await alice.setState(roomId, "m.room.member", profile, alice.userId);
  await bob.setState(roomId, "m.room.member", { membership: "join", displayname: null }, bob.userId);
  await carol.leave(roomId);
  const { joined } = await alice.get(path`/rooms/${roomId}/joined_members`);
  expect(joined).toEqual({
    [alice.userId]: { display_name: "Alice", avatar_url: "mxc://example.org/a" },
    // The spec's schema allows only strings here.
    [bob.userId]: server.isSynapse ? { display_name: null, avatar_url: null } : {},
  });
});

test("joined rooms leave out invites and rooms that were left", async () => {
  const user = await server.register();
  const [joined, left, invited] = [
    await roomOf([alice, user]),
    await roomOf([alice, user]),
    await roomOf([alice]),
  ];
  await user.leave(left);
  await alice.invite(invited, user);
  expect(await user.get("/joined_rooms")).toEqual({ joined_rooms: [joined] });
});

const READERS = ["state", "state/m.room.create", "members", "joined_members", "messages?dir=b"];

test("to a stranger, an invited user and one who forgot it, a room answers as an unknown one does", async () => {
  const roomId = await roomOf([alice, dave]);
  await alice.invite(roomId, carol);
  await dave.leave(roomId);
  await dave.post(path`/rooms/${roomId}/forget`);
  for (const reader of READERS) {
    const unknown = await bob.request("GET", `/rooms/!unknown:${server.name}/${reader}`);
    expect(unknown).toBeError(403, "M_FORBIDDEN");
    for (const user of [bob, carol, dave]) {
      expect(await user.request("GET", path`/rooms/${roomId}/` + reader)).toBeError(403, "M_FORBIDDEN");
    }
    expect(await server.request("GET", path`/rooms/${roomId}/` + reader)).toBeError(401, "M_MISSING_TOKEN");
  }
});

test("a guest reads a room for as long as it is world-readable", async () => {
  const { access_token: token } = await server.ok("POST", "/register", {
    query: { kind: "guest" },
    body: {},
  });
  const roomId = await roomOf([alice], { visibility: "world_readable" });
  const eventId = await alice.say(roomId, "hello");
  const readers = [...READERS.filter((reader) => reader !== "joined_members"), path`context/${eventId}`];
  const statuses = () =>
    Promise.all(
      readers.map(
        async (reader) => (await server.request("GET", path`/rooms/${roomId}/` + reader, { token })).status,
      ),
    );
  expect(await statuses()).toEqual([200, 200, 200, 200, 200]);
  await alice.setState(roomId, "m.room.history_visibility", { history_visibility: "shared" });
  // Synapse goes on giving the context of an event that was world-readable. The spec: only such rooms can be peeked.
  expect(await statuses()).toEqual([403, 403, 403, 403, server.isSynapse ? 200 : 403]);
});

test("the members at the start of a new room's timeline are its creator", async () => {
  const roomId = await roomOf([alice]);
  const { prev_batch: at } = (await alice.sync()).rooms.join[roomId].timeline;
  await alice.invite(roomId, bob);
  expect(await membersIn(alice, roomId, { at })).toEqual({ [alice.userId]: "join" });
});

test("members refuses a bad token and an unknown membership", async () => {
  const target = path`/rooms/${await roomOf([alice])}/members`;
  expect((await alice.request("GET", target, { query: { at: "nonsense" } })).status).toBe(400);
  // The spec lists the five that are allowed.
  const { status } = await alice.request("GET", target, { query: { membership: "lurk" } });
  expect(status).toBe(server.isSynapse ? 200 : 400);
});
