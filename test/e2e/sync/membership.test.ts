import { expect, test } from "@jest/globals";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { bodies, ignore, limitedTo, moderate, sayAll, setVisibility, sharedRoom, types } from "./scenes.ts";

const server = useServer();
/** Shared history is for a user who "joined the room at any point after the event was sent". Synapse asks less. */
const showsSharedHistoryToOutsiders = server.isSynapse;
const withLeft = { room: { include_leave: true } };
const everything = ({ state, timeline }) => [...state.events, ...timeline.events];

async function invitation(options = {}) {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ name: "Secret", ...options });
  const { next_batch: since } = await bob.sync();
  await alice.invite(roomId, bob);
  return { alice, bob, roomId, since };
}

test("an invite comes once, with stripped state, and again in an initial sync", async () => {
  const { alice, bob, roomId, since } = await invitation();
  const sync = await bob.sync({ since });
  const { events } = sync.rooms.invite[roomId].invite_state;
  expect(events).toContainEqual({
    type: "m.room.name",
    state_key: "",
    sender: alice.userId,
    content: { name: "Secret" },
  });
  expect(events.at(-1)).toMatchObject({ state_key: bob.userId, content: { membership: "invite" } });
  expect(types(events)).not.toContain("m.room.power_levels");

  await alice.say(roomId, "not for Bob yet");
  expect((await bob.sync({ since: sync.next_batch })).rooms ?? {}).toEqual({});
  // Synapse answers a repeated request from a cache, so this one differs from the first.
  expect(Object.keys((await bob.sync({ filter: limitedTo(1) })).rooms.invite)).toEqual([roomId]);
});

test("a rejected invite shows the rejection and nothing of the room", async () => {
  const { alice, bob, roomId, since } = await invitation();
  const { next_batch } = await bob.sync({ since });
  await alice.say(roomId, "secret");
  await bob.leave(roomId);

  const { rooms } = await bob.sync({ since: next_batch });
  expect(Object.keys(rooms)).toEqual(["leave"]);
  expect(rooms.leave[roomId].timeline.events.at(-1).content.membership).toBe("leave");
  expect(everything(rooms.leave[roomId]).length > 1).toBe(showsSharedHistoryToOutsiders);
});

test("a knock comes with stripped state, and gives way to the invite that answers it", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const initial_state = [{ type: "m.room.join_rules", content: { join_rule: "knock" } }];
  const roomId = await alice.createRoom({ name: "Club", initial_state });
  const { next_batch: since } = await bob.sync();
  await bob.post(path`/knock/${roomId}`);

  const knocked = await bob.sync({ since });
  expect(types(knocked.rooms.knock[roomId].knock_state.events)).toContain("m.room.name");
  await alice.invite(roomId, bob);
  expect(Object.keys((await bob.sync({ since: knocked.next_batch })).rooms)).toEqual(["invite"]);
});

test("a newly joined room comes with its whole state, and with history from before the token", async () => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom({ preset: "public_chat", name: "Hall" });
  await sayAll(alice, roomId, ["one", "two", "three"]);
  const { next_batch: since } = await bob.sync();
  await bob.join(roomId);

  const { timeline, state } = (await bob.sync({ since, filter: limitedTo(3) })).rooms.join[roomId];
  expect(bodies(timeline.events)).toEqual(["two", "three"]);
  expect(timeline.events.map(({ unsigned }) => unsigned.membership)).toEqual(["leave", "leave", "join"]);
  expect(timeline.limited).toBe(true);
  expect(types(state.events)).toEqual(expect.arrayContaining(["m.room.create", "m.room.name"]));
});

test("a new display name does not send the room's state again", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await bob.setState(roomId, "m.room.member", { membership: "join", displayname: "Robert" }, bob.userId);
  const room = (await bob.sync({ since })).rooms.join[roomId];
  expect(types(everything(room))).toEqual(["m.room.member"]);
});

test("a left room ends at the leave, and comes only once", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "before");
  await bob.leave(roomId);
  await alice.say(roomId, "after");
  await alice.setState(roomId, "m.room.topic", { topic: "after" });

  const sync = await bob.sync({ since });
  expect(Object.keys(sync.rooms)).toEqual(["leave"]);
  expect(types(everything(sync.rooms.leave[roomId]))).toEqual(["m.room.message", "m.room.member"]);
  await alice.say(roomId, "later still");
  expect((await bob.sync({ since: sync.next_batch, filter: withLeft })).rooms ?? {}).toEqual({});
});

test("an initial sync has a left room only if asked, with the state as it was then", async () => {
  const { alice, bob, roomId } = await sharedRoom(server, { name: "Then" });
  await bob.leave(roomId);
  await alice.setState(roomId, "m.room.name", { name: "Now" });

  expect((await bob.sync()).rooms ?? {}).toEqual({});
  const room = (await bob.sync({ filter: { room: { include_leave: true, timeline: { limit: 1 } } } })).rooms
    .leave[roomId];
  expect(room.timeline.events).toMatchObject([{ content: { membership: "leave" } }]);
  expect(everything(room).flatMap(({ content }) => content.name ?? [])).toEqual(["Then"]);
});

test.each(["kick", "ban"])("after a %s, even an initial sync says so", async (action) => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await moderate(alice, action, roomId, bob);
  const { timeline } = (await bob.sync()).rooms.leave[roomId];
  expect(timeline.events.at(-1)).toMatchObject({ sender: alice.userId, state_key: bob.userId });
});

test("someone who is banned after leaving hears of the ban, but not of what came between", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await bob.leave(roomId);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "secret");
  await alice.setState(roomId, "m.room.topic", { topic: "secret" });
  await moderate(alice, "ban", roomId, bob);

  const room = (await bob.sync({ since })).rooms.leave[roomId];
  expect(room.timeline.events.at(-1).content.membership).toBe("ban");
  expect(everything(room).length > 1).toBe(showsSharedHistoryToOutsiders);
});

test("a forgotten room is gone from initial syncs, but other devices still hear of the leave", async () => {
  const { bob, roomId } = await sharedRoom(server);
  const { next_batch: since } = await bob.sync();
  await bob.leave(roomId);
  await bob.post(path`/rooms/${roomId}/forget`);

  expect(Object.keys((await bob.sync({ since })).rooms.leave)).toEqual([roomId]);
  expect((await bob.sync({ filter: withLeft })).rooms ?? {}).toEqual({});
});

// By the spec, forgetting "stops a user remembering" the room. Synapse shows the ban to a running client.
(server.isSynapse ? test.skip : test)(
  "a ban or an unban does not bring a forgotten room back, and an invite does",
  async () => {
    const { alice, bob, roomId } = await sharedRoom(server);
    await bob.leave(roomId);
    await bob.post(path`/rooms/${roomId}/forget`);
    const { next_batch: since } = await bob.sync();

    for (const action of ["ban", "unban"]) {
      await alice.post(path`/rooms/${roomId}/${action}`, { user_id: bob.userId });
      for (const query of [{ since }, { filter: withLeft }])
        expect((await bob.sync(query)).rooms ?? {}).toEqual({});
      expect(await bob.request("GET", path`/rooms/${roomId}/state`)).toBeError(403, "M_FORBIDDEN");
    }
    await alice.invite(roomId, bob);
    expect(Object.keys((await bob.sync({ since })).rooms.invite)).toEqual([roomId]);
  },
);

test("leaving and joining again between two syncs hides what was said meanwhile, but not its state", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await setVisibility(alice, roomId, "joined");
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "seen");
  await bob.leave(roomId);
  await alice.say(roomId, "hidden");
  await alice.setState(roomId, "m.room.topic", { topic: "set while away" });
  await bob.join(roomId);
  await alice.say(roomId, "seen again");

  const sync = await bob.sync({ since });
  expect(Object.keys(sync.rooms)).toEqual(["join"]);
  expect(bodies(timelineOf(sync, roomId))).toEqual(["seen", "seen again"]);
  expect(everything(sync.rooms.join[roomId]).flatMap(({ content }) => content.topic ?? [])).toEqual([
    "set while away",
  ]);
});

test.each([
  ["shared", ["before", "invited", "joined"]],
  ["invited", ["invited", "joined"]],
  ["joined", ["joined"]],
])("with %s history, a newcomer sees %j", async (visibility, expected) => {
  const [alice, bob] = await Promise.all([server.register(), server.register()]);
  const roomId = await alice.createRoom();
  await setVisibility(alice, roomId, visibility);
  await alice.say(roomId, "before");
  await alice.invite(roomId, bob);
  await alice.say(roomId, "invited");
  await bob.join(roomId);
  await alice.say(roomId, "joined");
  expect(bodies(timelineOf(await bob.sync(), roomId))).toEqual(expected);
});

test("an ignored user's messages and invites are left out, but not their state", async () => {
  const { alice, bob, roomId } = await sharedRoom(server);
  await ignore(bob, alice);
  const { next_batch: since } = await bob.sync();
  await alice.say(roomId, "ignored");
  await alice.setState(roomId, "m.room.topic", { topic: "shown" });
  await alice.createRoom({ invite: [bob.userId] });

  const sync = await bob.sync({ since });
  expect(types(timelineOf(sync, roomId))).toEqual(["m.room.topic"]);
  expect(sync.rooms.invite).toBeUndefined();
  expect((await bob.sync({ filter: limitedTo(1) })).rooms.invite).toBeUndefined();
});

test.each([[["kick"]], [["ban", "unban"]]])(
  "an unwanted invite does not hide the %j before it",
  async (actions) => {
    const { alice, bob, roomId } = await sharedRoom(server);
    await ignore(bob, alice);
    const { next_batch: since } = await bob.sync();
    await bob.say(roomId, "before");
    for (const action of actions) await moderate(alice, action, roomId, bob);
    await alice.setState(roomId, "m.room.topic", { topic: "after" });
    await alice.invite(roomId, bob);

    const { rooms = {}, next_batch } = await bob.sync({ since });

    expect(Object.keys(rooms)).toEqual(["leave"]);
    const events = everything(rooms.leave[roomId]);
    expect(bodies(events)).toEqual(["before"]);
    expect(types(events)).not.toContain("m.room.topic");
    expect(events.at(-1)).toMatchObject({ state_key: bob.userId, content: { membership: "leave" } });
    expect((await bob.sync({ since: next_batch })).rooms ?? {}).toEqual({});
  },
);
