import { describe, expect, test } from "@jest/globals";
import { eventually, path, useServer } from "../../support/index.ts";
import { usePeer } from "../../support/peer.ts";
import {
  act,
  changeLevels,
  initialState,
  membershipIn,
  stateContent,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";
import { historyOf } from "../../support/rooms.ts";

const server = useServer();
const peer = usePeer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const insulaTest = server.isSynapse ? test.skip : test;

const upgrade = async (user, roomId, new_version = "12", extra = {}) =>
  (await user.post(path`/rooms/${roomId}/upgrade`, { new_version, ...extra })).replacement_room;
const levelsOf = (user, roomId) => stateContent(user, roomId, "m.room.power_levels");

async function sharedRoom(options) {
  const roomId = await alice.createRoom({ preset: "public_chat", room_version: "10", ...options });
  await bob.join(roomId);
  return roomId;
}

describe("an upgrade", () => {
  test.each([
    ["1", "11"],
    ["10", "12"],
    ["12", "12"],
  ])(
    "from version %s to %s links the two rooms, and carries the settings but no members",
    async (from, to) => {
      const carried = [
        initialState("m.room.name", { name: "Name" }),
        initialState("m.room.topic", { topic: "Topic" }),
        initialState("m.room.avatar", { url: "mxc://example.org/avatar" }),
        initialState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" }),
        initialState("m.room.guest_access", { guest_access: "can_join" }),
        initialState("m.room.history_visibility", { history_visibility: "joined" }),
        initialState("m.room.join_rules", { join_rule: "public" }),
        initialState("m.room.server_acl", { allow: ["*"], deny: ["example.org"] }),
      ];
      const initial_state = [...carried, initialState("org.example", {})];
      const old = await sharedRoom({
        room_version: from,
        initial_state,
        creation_content: { "m.federate": false },
      });
      const replacement = await upgrade(alice, old, to);

      expect((await stateContent(bob, old, "m.room.tombstone")).replacement_room).toBe(replacement);
      const create = await stateContent(alice, replacement, "m.room.create");
      expect(create).toMatchObject({ room_version: to, "m.federate": false, predecessor: { room_id: old } });
      const oldEvents = (await historyOf(alice, old)).map(({ event_id }) => event_id);
      expect(to === "12" ? [undefined] : oldEvents).toContain(create.predecessor.event_id);
      const state = await alice.get(path`/rooms/${replacement}/state`);
      for (const event of carried) expect(state).toContainEqual(expect.objectContaining(event));
      expect(
        state.filter(({ type, state_key }) => type === "org.example" || state_key === bob.userId),
      ).toEqual([]);
    },
  );

  test("stops ordinary members from talking and inviting in the old room", async () => {
    const old = await sharedRoom({ power_level_content_override: { users_default: 60, invite: 0 } });
    const replacement = await upgrade(alice, old);
    expect(await levelsOf(alice, old)).toMatchObject({ events_default: 61, invite: 61 });
    expect(await bob.request("PUT", path`/rooms/${old}/send/org.example/t`, { body: {} })).toBeError(
      403,
      "M_FORBIDDEN",
    );
    expect(await levelsOf(alice, replacement)).toMatchObject({ events_default: 0, invite: 0 });
  });

  test("moves the aliases, the canonical alias and the place in the directory", async () => {
    const name = uniqueWord();
    const [main, other] = [`#${name}:${server.name}`, `#${name}2:${server.name}`];
    const old = await sharedRoom({ name, room_alias_name: name, visibility: "public" });
    await bob.put(path`/directory/room/${other}`, { room_id: old });
    const replacement = await upgrade(alice, old);

    expect((await alice.get(path`/rooms/${replacement}/aliases`)).aliases.toSorted()).toEqual(
      [main, other].toSorted(),
    );
    expect(await alice.get(path`/rooms/${old}/aliases`)).toEqual({ aliases: [] });
    expect(await stateContent(alice, replacement, "m.room.canonical_alias")).toEqual({ alias: main });
    expect(await stateContent(alice, old, "m.room.canonical_alias")).toEqual({});
    expect(await alice.get(path`/directory/list/room/${old}`)).toEqual({ visibility: "private" });
    await eventually(async () =>
      expect((await bob.post("/publicRooms", { filter: { generic_search_term: name } })).chunk).toMatchObject(
        [{ room_id: replacement }],
      ),
    );
  });

  test("keeps every ban", async () => {
    const old = await sharedRoom();
    const strangers = Array.from(
      { length: server.isSynapse ? 3 : 120 },
      (_, index) => `@gone${index}:${server.name}`,
    );
    await Promise.all(
      [bob.userId, ...strangers].map((user_id) => act(alice, "ban", old, { user_id, reason: "Spam" })),
    );
    const replacement = await upgrade(alice, old);
    const { chunk } = await alice.get(path`/rooms/${replacement}/members`, { membership: "ban" });
    expect(chunk.map(({ state_key }) => state_key).toSorted()).toEqual([bob.userId, ...strangers].toSorted());
    expect(chunk[0].content.reason).toBe("Spam");
    expect((await act(bob, "join", replacement)).status).toBe(403);
  });

  // The spec leaves what is carried over to the server. Synapse refuses the upgrade.
  insulaTest("is not stopped by a child that the new version refuses", async () => {
    const child = (name, extra) =>
      initialState("m.space.child", { via: [server.name], ...extra }, `!${name}:example.org`);
    const initial_state = [child("odd", { weight: 0.5 }), child("plain")];
    const old = await sharedRoom({ room_version: "5", creation_content: { type: "m.space" }, initial_state });
    const state = await alice.get(path`/rooms/${await upgrade(alice, old)}/state`);
    expect(state.filter(({ type }) => type === "m.space.child")).toMatchObject([child("plain")]);
  });

  test("of a space keeps its type and the children that it still has", async () => {
    const child = initialState("m.space.child", { via: [server.name] }, "!child:example.org");
    const initial_state = [child, initialState("m.space.child", {}, "!removed:example.org")];
    const replacement = await upgrade(
      alice,
      await sharedRoom({ creation_content: { type: "m.space" }, initial_state }),
    );
    expect((await stateContent(alice, replacement, "m.room.create")).type).toBe("m.space");
    const state = await alice.get(path`/rooms/${replacement}/state`);
    expect(state.filter(({ type }) => type === "m.space.child")).toMatchObject([child]);
  });

  test("carries each user's tags, notification rules and direct chats, by the time they join", async () => {
    const old = await sharedRoom();
    const data = (user, rest) => `${path`/user/${user.userId}`}${rest}`;
    for (const user of [alice, bob]) {
      await user.put(data(user, path`/rooms/${old}/tags/m.favourite`), {});
      await user.put(data(user, "/account_data/m.direct"), { [carol.userId]: [old] });
      await user.put(path`/pushrules/global/room/${old}`, { actions: [] });
      const conditions = [{ kind: "event_match", key: "room_id", pattern: old }];
      await user.put(path`/pushrules/global/override/${old}`, { actions: [], conditions });
    }
    const replacement = await upgrade(alice, old);
    await bob.join(replacement);
    for (const user of [alice, bob]) {
      expect(await user.get(data(user, path`/rooms/${replacement}/tags`))).toEqual({
        tags: { "m.favourite": {} },
      });
      expect(await user.get(data(user, "/account_data/m.direct"))).toEqual({
        [carol.userId]: [old, replacement],
      });
      expect(await user.get(path`/pushrules/global/room/${replacement}`)).toMatchObject({ actions: [] });
      expect((await user.get(path`/pushrules/global/override/${replacement}`)).conditions[0].pattern).toBe(
        replacement,
      );
    }
  });

  test("cannot be feigned to pass a room off as someone's direct chat", async () => {
    const old = await sharedRoom();
    const direct = path`/user/${bob.userId}/account_data/m.direct`;
    await bob.put(direct, { [alice.userId]: [old] });
    await bob.join(
      await carol.createRoom({ preset: "public_chat", creation_content: { predecessor: { room_id: old } } }),
    );
    expect(await bob.get(direct)).toEqual({ [alice.userId]: [old] });
  });
});

describe("power in an upgraded room", () => {
  test("is as it was, though a moderator did the upgrade", async () => {
    const old = await sharedRoom({
      power_level_content_override: {
        events: { "m.room.tombstone": 50, "m.room.name": 100, "m.room.power_levels": 100 },
      },
      name: "Name",
    });
    await changeLevels(alice, old, { users: { [bob.userId]: 50 } });
    const levels = await levelsOf(alice, old);
    const replacement = await upgrade(bob, old, "11");
    expect(await levelsOf(bob, replacement)).toEqual(levels);
    expect(await stateContent(bob, replacement, "m.room.name")).toEqual({ name: "Name" });
    expect(await levelsOf(alice, old)).toEqual(levels);
  });

  test("leaves out the new creators in version 12", async () => {
    const old = await sharedRoom();
    await changeLevels(alice, old, { users: { [bob.userId]: 100, [carol.userId]: 50 } });
    const replacement = await upgrade(bob, old, "12", { additional_creators: [carol.userId] });
    expect((await stateContent(bob, replacement, "m.room.create")).additional_creators).toEqual([
      carol.userId,
    ]);
    expect((await levelsOf(bob, replacement)).users).toEqual({ [alice.userId]: 100 });
  });

  test("does not pass to the old room's additional creators, nor to those named for an older version", async () => {
    const old = await sharedRoom({
      room_version: "12",
      creation_content: { additional_creators: [bob.userId] },
    });
    expect(await stateContent(alice, await upgrade(alice, old), "m.room.create")).not.toHaveProperty(
      "additional_creators",
    );
    const older = await upgrade(alice, await sharedRoom(), "11", { additional_creators: [bob.userId] });
    expect(await stateContent(alice, older, "m.room.create")).not.toHaveProperty("additional_creators");
  });

  // The spec leaves the details of what is carried over to the server.
  insulaTest("is the highest level for the old creators, in a version that gives creators none", async () => {
    const old = await sharedRoom({
      room_version: "12",
      creation_content: { additional_creators: [bob.userId] },
    });
    expect((await levelsOf(alice, await upgrade(alice, old, "11"))).users).toEqual({
      [alice.userId]: 150,
      [bob.userId]: 150,
    });
  });

  // Such levels can only come from another server.
  insulaTest("is written in integers, however the old room wrote it", async () => {
    const levels = { users: { [alice.userId]: "100", [peer.user]: 100, [bob.userId]: 20.5 }, ban: "60" };
    const old = await alice.join(peer.createRoom({ version: "5", levels }).roomId, [peer.name]);
    expect(await levelsOf(alice, await upgrade(alice, old))).toEqual({
      users: { [peer.user]: 100, [bob.userId]: 20 },
      ban: 60,
    });
  });
});

describe("an upgrade is refused", () => {
  test("to someone who may not send a tombstone, and makes no room", async () => {
    const [user, old] = [await server.register(), await sharedRoom()];
    expect((await act(user, "upgrade", old, { new_version: "12" })).status).toBe(403);
    await user.join(old);
    expect(await act(user, "upgrade", old, { new_version: "12" })).toBeError(403, "M_FORBIDDEN");
    expect(await user.get("/joined_rooms")).toEqual({ joined_rooms: [old] });
    expect(await membershipIn(alice, old, user)).toBe("join");
  });

  test("for an unknown version, or creators that are not users", async () => {
    const old = await sharedRoom();
    expect(await act(alice, "upgrade", old, { new_version: "999" })).toBeError(
      400,
      "M_UNSUPPORTED_ROOM_VERSION",
    );
    expect((await act(alice, "upgrade", old, {})).status).toBe(400);
    expect(
      (await act(alice, "upgrade", old, { new_version: "12", additional_creators: ["bob"] })).status,
    ).toBe(400);
  });

  // The spec is silent on this race. Synapse gives the same new room to each request.
  insulaTest("when another overtakes it, so that every new room is one that a tombstone named", async () => {
    const user = await server.register();
    const old = await user.createRoom();
    const replies = await Promise.all(
      [1, 2, 3, 4].map(() => act(user, "upgrade", old, { new_version: "12" })),
    );
    const made = replies.flatMap(({ body }) => body.replacement_room ?? []);
    for (const reply of replies.filter(({ status }) => status !== 200))
      expect(reply).toBeError(400, "M_BAD_STATE");
    const named = (await historyOf(user, old)).flatMap(({ content }) => content.replacement_room ?? []);
    expect(made).not.toEqual([]);
    expect(named.toSorted()).toEqual(made.toSorted());
    expect((await user.get("/joined_rooms")).joined_rooms.toSorted()).toEqual([old, ...made].toSorted());
  });
});
