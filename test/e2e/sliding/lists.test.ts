// The deployed dialect. With INSULA_TEST_SYNAPSE these run on Synapse too.
import { expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { listing, roomIdsIn, SlidingConnection } from "../../support/sliding-sync.ts";
import { bodies, ignore, moderate, setAccountData, sharedRoom, types } from "../sync/scenes.ts";

const server = useServer();
const insulaOnly = server.isSynapse ? test.skip : test;

async function createRooms(user, count) {
  const roomIds = [];
  while (roomIds.length < count) roomIds.push(await user.createRoom());
  return roomIds;
}

test("the feature is advertised", async () => {
  const alice = await server.register();
  const { unstable_features } = await alice.get("/_matrix/client/versions");
  expect(unstable_features["org.matrix.simplified_msc3575"]).toBe(true);
});

test("a window holds the rooms with the latest events of any type, and grows without repeating them", async () => {
  const alice = await server.register();
  const [a, b, c, d] = await createRooms(alice, 4);
  await alice.send(a, {}, "com.example.not_a_message");
  const connection = new SlidingConnection(alice);

  const first = await connection.sync(listing({ ranges: [[0, 1]] }));
  expect(roomIdsIn(first)).toEqual([a, d].toSorted());
  expect(first.lists.all.count).toBe(4);
  expect(first.rooms[a].bump_stamp).toBeLessThan(first.rooms[d].bump_stamp);

  expect(
    roomIdsIn(
      await connection.sync(
        listing({
          ranges: [
            [0, 1],
            [3, 3],
          ],
        }),
      ),
    ),
  ).toEqual([b]);
  expect(roomIdsIn(await connection.sync(listing({ ranges: [[0, 9]] })))).toEqual([c]);
  expect(roomIdsIn(await connection.sync(listing({ ranges: [[0, 9]] })))).toEqual([]);
});

test("a message brings a room into the window of a waiting request, with only that message live", async () => {
  const alice = await server.register();
  const [old] = await createRooms(alice, 2);
  const connection = new SlidingConnection(alice, listing({ ranges: [[0, 0]], timeline_limit: 3 }));
  await connection.sync();
  const [reply] = await Promise.all([connection.until(({ rooms }) => rooms[old]), alice.say(old, "hello")]);
  expect(reply.rooms[old]).toMatchObject({ initial: true, num_live: 1, limited: true });
  expect(reply.rooms[old].timeline).toHaveLength(3);
});

test("a room that comes back into the window brings what it missed, and nothing else", async () => {
  const alice = await server.register();
  const [a, b] = await createRooms(alice, 2);
  const config = { timeline_limit: 5, required_state: [["m.room.topic", ""]] };
  const connection = new SlidingConnection(alice, listing(config));
  await connection.sync();
  await alice.setState(a, "m.room.topic", { topic: "missed" });
  await alice.say(b, "newer");
  expect(roomIdsIn(await connection.sync(listing({ ...config, ranges: [[0, 0]] })))).toEqual([b]);

  const { rooms } = await connection.sync();
  expect(Object.keys(rooms)).toEqual([a]);
  expect(rooms[a].initial).toBeFalsy();
  expect([types(rooms[a].timeline), types(rooms[a].required_state)]).toEqual([
    ["m.room.topic"],
    ["m.room.topic"],
  ]);
  expect(rooms[a].num_live).toBe(0);
});

test("lists are not sticky", async () => {
  const alice = await server.register();
  const [roomId] = await createRooms(alice, 1);
  const connection = new SlidingConnection(alice);
  await connection.sync(listing());
  await alice.say(roomId, "unseen");
  expect(await connection.sync()).toEqual(expect.objectContaining({ lists: {}, rooms: {} }));
  // Synapse never sends what happened during a request that had no lists.
  if (server.isSynapse) return;
  expect(bodies((await connection.sync(listing())).rooms[roomId].timeline)).toEqual(["unseen"]);
});

async function variedRooms() {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const [plain, direct, secret] = await createRooms(alice, 3);
  const space = await alice.createRoom({ creation_content: { type: "m.space" } });
  const invited = await bob.createRoom({ invite: [alice.userId] });
  const filtered = async (filters) => {
    const reply = await new SlidingConnection(alice).sync(listing({ filters }));
    expect(reply.lists.all.count).toBe(roomIdsIn(reply).length);
    return new Set(roomIdsIn(reply));
  };
  return { alice, bob, plain, direct, secret, space, invited, filtered };
}

test("filters by kind of room follow the rooms as they change", async () => {
  const { alice, bob, plain, direct, secret, space, invited, filtered } = await variedRooms();
  expect([await filtered({ is_dm: true }), await filtered({ is_encrypted: true })]).toEqual([
    new Set(),
    new Set(),
  ]);
  await setAccountData(alice, "m.direct", { [bob.userId]: [direct], junk: 7 });
  await alice.setState(secret, "m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });

  for (const [filters, expected] of [
    [{ is_dm: true }, [direct]],
    [{ is_dm: false }, [plain, secret, space, invited]],
    [{ is_encrypted: true }, [secret]],
    [{ is_encrypted: false, is_dm: false }, [plain, space, invited]],
    [{ is_invite: true }, [invited]],
    [{ is_invite: false }, [plain, direct, secret, space]],
    [{ room_types: ["m.space"] }, [space]],
    [{ room_types: [null] }, [plain, direct, secret, invited]],
    [{ not_room_types: [null] }, [space]],
    [{ room_types: ["m.space", null], not_room_types: ["m.space"] }, [plain, direct, secret, invited]],
  ]) {
    expect([filters, await filtered(filters)]).toEqual([filters, new Set(expected)]);
  }
});

test("filters by tag", async () => {
  const { alice, plain, direct, secret, space, invited, filtered } = await variedRooms();
  const tag = (roomId, name) => alice.put(path`/user/${alice.userId}/rooms/${roomId}/tags/${name}`, {});
  expect(await filtered({ tags: ["u.a"] })).toEqual(new Set());
  for (const [roomId, name] of [
    [plain, "u.a"],
    [direct, "u.a"],
    [direct, "u.b"],
    [secret, "u.c"],
  ])
    await tag(roomId, name);
  expect(await filtered({ tags: ["u.a", "u.c"] })).toEqual(new Set([plain, direct, secret]));
  expect(await filtered({ tags: ["u.a"], not_tags: ["u.b"] })).toEqual(new Set([plain]));
  expect(await filtered({ not_tags: ["u.a"] })).toEqual(new Set([secret, space, invited]));
});

// Synapse answers this filter with a 500.
insulaOnly("the spaces filter takes the direct children of spaces that the user is in", async () => {
  const { alice, bob, plain, direct, secret, space, filtered } = await variedRooms();
  const inner = await alice.createRoom({ creation_content: { type: "m.space" } });
  const foreign = await bob.createRoom({ creation_content: { type: "m.space" } });
  const link = { via: [server.name] };
  for (const [user, parent, child] of [
    [alice, space, plain],
    [alice, space, inner],
    [alice, inner, direct],
    [bob, foreign, secret],
  ]) {
    await user.setState(parent, "m.space.child", link, child);
  }
  expect(await filtered({ spaces: [space, foreign, "!unknown:nowhere"] })).toEqual(new Set([plain, inner]));
  await alice.setState(space, "m.space.child", {}, plain);
  expect(await filtered({ spaces: [space, inner] })).toEqual(new Set([inner, direct]));
});

test("a subscription gives a room outside every window, but none that the user may not see", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const [own] = await createRooms(alice, 1);
  const open = await bob.createRoom({ preset: "public_chat" });
  await bob.setState(open, "m.room.history_visibility", { history_visibility: "world_readable" });
  const config = { timeline_limit: 2, required_state: [] };
  const room_subscriptions = { [own]: config, [open]: config, "!unknown:nowhere": config };
  expect(roomIdsIn(await new SlidingConnection(alice).sync({ room_subscriptions }))).toEqual([own]);
});

test("a new connection has the rooms that the user was put out of, but not those left or forgotten", async () => {
  const { alice, bob, roomId: left } = await sharedRoom(server);
  const [kicked, banned, forgotten] = await Promise.all(
    [0, 1, 2].map(() => alice.createRoom({ preset: "public_chat" })),
  );
  for (const roomId of [kicked, banned, forgotten]) await bob.join(roomId);
  await bob.leave(left);
  await moderate(alice, "kick", kicked, bob);
  await moderate(alice, "ban", banned, bob);
  await moderate(alice, "kick", forgotten, bob);
  await bob.post(path`/rooms/${forgotten}/forget`);
  await alice.say(kicked, "after");
  await alice.setState(kicked, "m.room.name", { name: "Secret" });

  const reply = await new SlidingConnection(bob).sync(listing({ required_state: [["m.room.name", ""]] }));
  expect(roomIdsIn(reply)).toEqual([kicked, banned].toSorted());
  expect(reply.rooms[banned].timeline).toMatchObject([{ content: { membership: "ban" } }]);
  expect(reply.rooms[kicked].timeline).toMatchObject([{ content: { membership: "leave" } }]);
  expect(JSON.stringify(reply)).not.toContain("Secret");
});

// Synapse lists it, although the proposal says that it should not.
insulaOnly("a ban from a room that the user never joined is not listed", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  await moderate(alice, "ban", await alice.createRoom(), bob);
  expect(await new SlidingConnection(bob).sync(listing())).toMatchObject({ lists: { all: { count: 0 } } });
});

test("a connection that has a room hears once that the user left it", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, listing({ required_state: [["m.room.member", "$ME"]] }));
  await connection.sync();
  await bob.leave(roomId);
  await alice.say(roomId, "after");
  const { timeline, required_state } = (await connection.sync()).rooms[roomId];
  for (const events of [timeline, required_state])
    expect(events).toMatchObject([{ content: { membership: "leave" } }]);
  await alice.say(roomId, "later");
  expect(roomIdsIn(await connection.sync())).toEqual([]);
});

test("it hears so even if another device has forgotten the room meanwhile", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const connection = new SlidingConnection(bob, listing({ required_state: [["m.room.member", "$ME"]] }));
  await connection.sync();
  await bob.leave(roomId);
  await bob.post(path`/rooms/${roomId}/forget`);
  expect((await connection.sync()).rooms[roomId].required_state).toMatchObject([
    { content: { membership: "leave" } },
  ]);
  expect((await connection.sync()).lists.all.count).toBe(0);
});

test("an invite has stripped state and no timeline, and the join that follows is a new start", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const connection = new SlidingConnection(bob, listing({ timeline_limit: 3, required_state: [["*", "*"]] }));
  await connection.sync();
  const roomId = await alice.createRoom({ name: "Hall", invite: [bob.userId] });
  const invite = (await connection.until(({ rooms }) => rooms[roomId])).rooms[roomId];
  expect(invite.invite_state).toContainEqual(expect.objectContaining({ content: { name: "Hall" } }));
  expect(invite.invite_state.at(-1)).toMatchObject({
    state_key: bob.userId,
    content: { membership: "invite" },
  });
  expect([invite.initial, invite.timeline, invite.required_state]).toEqual([true, undefined, undefined]);

  await bob.join(roomId);
  const joined = (await connection.sync()).rooms[roomId];
  expect(joined).toMatchObject({ initial: true, name: "Hall", joined_count: 2 });
  expect([joined.invite_state, joined.timeline.length]).toEqual([undefined, 3]);
  expect(types(joined.required_state)).toContain("m.room.create");
});

test("an ignored user's invites and messages are left out", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await ignore(bob, alice);
  await alice.say(roomId, "ignored");
  await alice.createRoom({ invite: [bob.userId] });
  const reply = await new SlidingConnection(bob).sync(listing({ timeline_limit: 5 }));
  expect([reply.lists.all.count, roomIdsIn(reply), bodies(reply.rooms[roomId].timeline)]).toEqual([
    1,
    [roomId],
    [],
  ]);
});

insulaOnly("an unwanted invite does not hide the kick before it", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await ignore(bob, alice);
  const connection = new SlidingConnection(bob, listing());
  await connection.sync();
  await moderate(alice, "kick", roomId, bob);
  await alice.invite(roomId, bob);

  const { rooms, lists } = await connection.sync();

  expect(rooms[roomId]?.required_state).toMatchObject([
    { state_key: bob.userId, content: { membership: "leave" } },
  ]);
  expect([rooms[roomId].invite_state, lists.all.count]).toEqual([undefined, 0]);
  expect((await connection.sync()).rooms).toEqual({});
});

// It needs a change of m.direct alone to bring a room back, which only the accepted proposal asks for.
insulaOnly("a room that the user is not in shows so every time that it is sent", async () => {
  const { alice, bob, roomId: left } = await sharedRoom(server);
  const invited = await alice.createRoom({ invite: [bob.userId] });
  const connection = new SlidingConnection(bob, listing({ required_state: [["m.room.member", "$LAZY"]] }));
  await connection.sync();
  await bob.leave(left);
  await connection.sync();
  await setAccountData(bob, "m.direct", { [alice.userId]: [left, invited] });
  const { rooms } = await connection.sync();
  expect(rooms[left]).toMatchObject({ is_dm: true, required_state: [{ content: { membership: "leave" } }] });
  expect([rooms[invited].is_dm, rooms[invited].invite_state.at(-1).content.membership]).toEqual([
    true,
    "invite",
  ]);
});

// The bound on a reply's size is Insula's own.
insulaOnly(
  "long timelines are read a few rooms at a time, and what does not fit comes in the next reply",
  async () => {
    const alice = await server.register();
    const content = { text: "x".repeat(60_000) };
    const initial_state = Array.from({ length: 17 }, (_, index) => ({ type: `large.${index}`, content }));
    const roomIds = [];
    while (roomIds.length < 3) roomIds.push(await alice.createRoom({ initial_state }));
    const connection = new SlidingConnection(
      alice,
      listing({ timeline_limit: 500, required_state: [["*", "*"]] }),
    );
    expect(roomIdsIn(await connection.sync())).toEqual(roomIds.slice(1).toSorted());
    const next = await connection.sync({ timeout: 10_000 });
    expect([roomIdsIn(next), next.rooms[roomIds[0]].initial]).toEqual([[roomIds[0]], true]);
  },
);
