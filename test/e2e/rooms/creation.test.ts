import { describe, expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import {
  initialState,
  membershipIn,
  stateContent,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";
import { historyOf } from "../../support/rooms.ts";

const server = useServer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const tryCreate = (body, user = alice) => user.request("POST", "/createRoom", { body });
const versions = Array.from({ length: 12 }, (_, index) => String(index + 1));

describe("a new room", () => {
  test("has its events in the spec's order", async () => {
    const roomId = await alice.createRoom({
      room_alias_name: uniqueWord(),
      initial_state: [
        initialState("org.example.second", { n: 2 }),
        { type: "org.example.first", content: {} },
      ],
      name: "Name",
      topic: "Topic",
      invite: [bob.userId],
    });
    expect((await historyOf(alice, roomId)).map(({ type }) => type)).toEqual([
      "m.room.create",
      "m.room.member",
      "m.room.power_levels",
      "m.room.canonical_alias",
      "m.room.join_rules",
      "m.room.history_visibility",
      "m.room.guest_access",
      "org.example.second",
      "org.example.first",
      "m.room.name",
      "m.room.topic",
      "m.room.member",
    ]);
  });

  test("is version 12, named after its create event, with a creator above all levels", async () => {
    const roomId = await alice.createRoom();
    const [create] = await historyOf(alice, roomId);
    expect(create.content).toEqual({ room_version: "12" });
    expect(create.event_id.slice(1)).toBe(roomId.slice(1));
    const levels = await stateContent(alice, roomId, "m.room.power_levels");
    expect(levels.users).toEqual({});
    expect(levels.events["m.room.tombstone"]).toBeGreaterThan(levels.state_default);
  });

  test.each(versions)("of version %s can be joined and talked in", async (version) => {
    const roomId = await alice.createRoom({ room_version: version, invite: [bob.userId] });
    await bob.join(roomId);
    const eventId = await bob.say(roomId, "hello");
    const events = await historyOf(alice, roomId);
    expect(events[0].content.room_version).toBe(version);
    expect(events[0].content.creator).toBe(Number(version) < 11 ? alice.userId : undefined);
    expect(events[2].content.users).toEqual(version === "12" ? {} : { [alice.userId]: 100 });
    expect(events.at(-1).event_id).toBe(eventId);
  });

  test("has an id of its own, even when many alike are made at once", async () => {
    const roomIds = await Promise.all(Array.from({ length: 12 }, () => carol.createRoom()));
    expect(new Set(roomIds).size).toBe(12);
  });

  test.each([
    [{}, "invite", "can_join"],
    [{ preset: "private_chat", visibility: "public" }, "invite", "can_join"],
    [{ preset: "trusted_private_chat" }, "invite", "can_join"],
    [{ preset: "public_chat" }, "public", "forbidden"],
    [{ visibility: "public" }, "public", "forbidden"],
  ])("asked for with %j has the join rule %s and guest access %s", async (options, joinRule, guestAccess) => {
    const state = await alice.get(path`/rooms/${await alice.createRoom(options)}/state`);
    const content = (type) => state.find((event) => event.type === type)?.content;
    expect(content("m.room.join_rules")).toEqual({ join_rule: joinRule });
    expect(content("m.room.history_visibility")).toEqual({ history_visibility: "shared" });
    // The spec's table of presets has this event for public_chat too. Synapse leaves it out, to the same effect.
    const expected = server.isSynapse && guestAccess === "forbidden" ? undefined : guestAccess;
    expect(content("m.room.guest_access")?.guest_access).toBe(expected);
  });

  test("takes initial_state over the preset, and name and topic over initial_state", async () => {
    const roomId = await alice.createRoom({
      preset: "public_chat",
      name: "Wins",
      topic: "Wins too",
      initial_state: [
        initialState("m.room.join_rules", { join_rule: "knock" }),
        initialState("m.room.name", { name: "Loses" }),
        initialState("m.room.topic", { topic: "Loses" }),
      ],
    });
    const rules = (await historyOf(alice, roomId)).filter(({ type }) => type === "m.room.join_rules");
    expect(rules.map(({ content }) => content)).toEqual([{ join_rule: "knock" }]);
    expect(await stateContent(alice, roomId, "m.room.name")).toEqual({ name: "Wins" });
    expect(await stateContent(alice, roomId, "m.room.topic")).toMatchObject({
      topic: "Wins too",
      "m.topic": { "m.text": [{ body: "Wins too" }] },
    });
  });

  test("keeps creation_content, but for the version and the creator", async () => {
    const roomId = await alice.createRoom({
      room_version: "10",
      creation_content: { type: "m.space", "m.federate": false, room_version: "1", creator: bob.userId },
    });
    expect(await stateContent(alice, roomId, "m.room.create")).toEqual({
      type: "m.space",
      "m.federate": false,
      room_version: "10",
      creator: alice.userId,
    });
  });

  test("has power_level_content_override laid over the default levels", async () => {
    const override = { users: { [bob.userId]: 9000 }, events: { "m.room.name": 1 }, kick: 7 };
    const roomId = await alice.createRoom({ power_level_content_override: override });
    const levels = await stateContent(alice, roomId, "m.room.power_levels");
    expect(levels).toMatchObject({ ...override, ban: 50, state_default: 50 });
    expect(levels.events).toEqual(override.events);
  });

  test("may start with any levels that initial_state gives", async () => {
    const levels = { users: { [alice.userId]: 9001, [bob.userId]: 500 } };
    const initial_state = [initialState("m.room.power_levels", levels)];
    const roomId = await alice.createRoom({ room_version: "11", initial_state });
    expect(await stateContent(alice, roomId, "m.room.power_levels")).toEqual(levels);
  });
});

describe("those invited to a new room", () => {
  test("are named, and told if the chat is direct", async () => {
    await bob.put(path`/profile/${bob.userId}/displayname`, { displayname: "Bob" });
    const roomId = await alice.createRoom({ invite: [bob.userId, bob.userId], is_direct: true });
    const invites = (await historyOf(alice, roomId)).filter((event) => event.state_key === bob.userId);
    expect(invites.map(({ content }) => content)).toEqual([
      { membership: "invite", displayname: "Bob", is_direct: true },
    ]);
  });

  test("become creators of a trusted chat, beside the additional creators", async () => {
    const roomId = await alice.createRoom({
      preset: "trusted_private_chat",
      invite: [bob.userId, carol.userId],
      creation_content: { additional_creators: [carol.userId] },
    });
    const { additional_creators } = await stateContent(alice, roomId, "m.room.create");
    expect(additional_creators.toSorted()).toEqual([bob.userId, carol.userId]);
    await bob.join(roomId);
    await bob.setState(roomId, "m.room.power_levels", { users_default: 1_000_000 });
    expect((await stateContent(alice, roomId, "m.room.power_levels")).users_default).toBe(1_000_000);
  });

  test("get the creator's level in a trusted chat of version 11", async () => {
    const roomId = await alice.createRoom({
      preset: "trusted_private_chat",
      room_version: "11",
      invite: [bob.userId],
    });
    const { users } = await stateContent(alice, roomId, "m.room.power_levels");
    expect(users).toEqual({ [alice.userId]: 100, [bob.userId]: 100 });
    expect(await membershipIn(alice, roomId, bob)).toBe("invite");
  });
});

describe("a request to create a room is refused", () => {
  test("for a version that the server does not have", async () => {
    expect(await tryCreate({ room_version: "ahfgwjyerhgiuveisbruvybseyrugvi" })).toBeError(
      400,
      "M_UNSUPPORTED_ROOM_VERSION",
    );
    expect(await tryCreate({ room_version: 1 })).toBeError(400, "M_BAD_JSON");
  });

  test.each([
    ["an unknown preset", () => ({ preset: "secret_chat" })],
    ["an invitee that is no user ID", () => ({ invite: ["bob"] })],
    ["an alias with a colon", () => ({ room_alias_name: "a:b" })],
    ["an alias with a space", () => ({ room_alias_name: "a b" })],
    ["an alias of over 255 bytes", () => ({ room_alias_name: "a".repeat(255) })],
    [
      "additional creators that are not user IDs",
      () => ({ creation_content: { additional_creators: ["bob"] } }),
    ],
    [
      "additional creators that are not a list",
      () => ({ creation_content: { additional_creators: bob.userId } }),
    ],
    ["a level for the creator", () => ({ power_level_content_override: { users: { [alice.userId]: 100 } } })],
    ["a level that is a string", () => ({ power_level_content_override: { ban: "50" } })],
  ])("for %s", async (_what, options) => {
    expect((await tryCreate(options())).status).toBe(400);
  });

  test("for a canonical alias other than its own", async () => {
    const [own, taken] = [uniqueWord(), uniqueWord()];
    await bob.createRoom({ room_alias_name: taken });
    const naming = (name) => [initialState("m.room.canonical_alias", { alias: `#${name}:${server.name}` })];
    expect(await tryCreate({ initial_state: naming(taken) })).toBeError(400, "M_BAD_ALIAS");
    expect((await tryCreate({ room_alias_name: own, initial_state: naming(own) })).status).toBe(200);
  });

  test("to all but one of those who ask for an alias at once", async () => {
    const name = uniqueWord();
    const replies = await Promise.all(
      [alice, bob, carol].map((user) => tryCreate({ room_alias_name: name }, user)),
    );
    const [winner, ...losers] = replies.toSorted((a, b) => a.status - b.status);
    expect(await server.ok("GET", path`/directory/room/${`#${name}:${server.name}`}`)).toMatchObject(
      winner.body,
    );
    // The spec gives the error for an alias that is taken, and says nothing of a race.
    if (!server.isSynapse) for (const loser of losers) expect(loser).toBeError(400, "M_ROOM_IN_USE");
    expect(await tryCreate({ room_alias_name: name })).toBeError(400, "M_ROOM_IN_USE");
  });
});

// The spec does not ask for this, and Synapse keeps what it had made before the refusal.
(server.isSynapse ? describe.skip : describe)("a refusal leaves no room, alias or directory entry", () => {
  test.each([
    [
      "the creator's level is too low to name the room",
      (user) => ({ room_version: "11", power_level_content_override: { users: { [user.userId]: 0 } } }),
      [400, "M_INVALID_ROOM_STATE"],
    ],
    ["an event is too large", () => ({ topic: "x".repeat(65_536) }), [413, "M_TOO_LARGE"]],
    [
      "there is a second create event",
      () => ({ initial_state: [initialState("m.room.create", {})] }),
      [400, "M_INVALID_PARAM"],
    ],
    [
      "someone else would be joined",
      () => ({ initial_state: [initialState("m.room.member", { membership: "join" }, bob.userId)] }),
      [400, "M_INVALID_ROOM_STATE"],
    ],
    ["the creator invites themselves", (user) => ({ invite: [user.userId] }), [400, "M_INVALID_ROOM_STATE"]],
    ["an invitee does not exist", () => ({ invite: [`@nobody:${server.name}`] }), [404, "M_NOT_FOUND"]],
    [
      "a stranger is invited to a room that does not federate",
      () => ({ creation_content: { "m.federate": false }, invite: ["@someone:localhost:1"] }),
      [400, "M_INVALID_ROOM_STATE"],
    ],
    [
      "someone is invited by address, with no identity server",
      () => ({ invite_3pid: [{ medium: "email", address: "bob@example.org" }] }),
      [400, "M_BAD_JSON"],
    ],
  ])("when %s", async (_why, options, [status, errcode]) => {
    const [user, name] = [await server.register(), uniqueWord()];
    const request = { name, room_alias_name: name, visibility: "public", ...options(user) };
    expect(await tryCreate(request, user)).toBeError(status, errcode);
    expect(await user.get("/joined_rooms")).toEqual({ joined_rooms: [] });
    expect(await server.request("GET", path`/directory/room/${`#${name}:${server.name}`}`)).toBeError(
      404,
      "M_NOT_FOUND",
    );
    expect((await user.post("/publicRooms", { filter: { generic_search_term: name } })).chunk).toEqual([]);
  });

  test("when the alias is taken", async () => {
    const [user, name] = [await server.register(), uniqueWord()];
    await alice.createRoom({ room_alias_name: name });
    expect(await tryCreate({ room_alias_name: name, visibility: "public" }, user)).toBeError(
      400,
      "M_ROOM_IN_USE",
    );
    expect(await user.get("/joined_rooms")).toEqual({ joined_rooms: [] });
    expect((await user.post("/publicRooms", { filter: { generic_search_term: name } })).chunk).toEqual([]);
  });
});

// Synapse has no tenants.
(server.isSynapse ? describe.skip : describe)("a tenant with a default room version of its own", () => {
  const older = useServer({ default_room_version: "10" });

  test("announces it, and uses it unless the request names another", async () => {
    const user = await older.register();
    const versionOf = async (request) =>
      (await stateContent(user, await user.createRoom(request), "m.room.create")).room_version;

    expect((await user.get("/capabilities")).capabilities["m.room_versions"].default).toBe("10");
    expect(await versionOf({})).toBe("10");
    expect(await versionOf({ room_version: "12" })).toBe("12");
  });
});
