import { describe, expect, test } from "@jest/globals";
import { passwordAuth } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";
import {
  act,
  changeLevels,
  initialState,
  membershipIn,
  putState,
  stateContent,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";
import { historyOf } from "../../support/rooms.ts";

const server = useServer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const insulaTest = server.isSynapse ? test.skip : test;

const on = ({ userId }, reason) => ({ user_id: userId, reason });
const memberOf = (roomId, { userId }) => stateContent(alice, roomId, "m.room.member", userId);
const putMember = (user, roomId, target, content) =>
  putState(user, roomId, "m.room.member", content, target.userId);
const membershipsOf = async (roomId, { userId }) =>
  (await historyOf(alice, roomId))
    .filter(({ state_key }) => state_key === userId)
    .map(({ content }) => content.membership);

async function roomWith(members, options = {}) {
  const roomId = await alice.createRoom({ preset: "public_chat", ...options });
  for (const member of members) await member.join(roomId);
  return roomId;
}

async function userWithProfile() {
  const user = await server.register();
  const profile = { displayname: "Dana", avatar_url: "mxc://example.org/dana" };
  for (const [key, value] of Object.entries(profile))
    await user.put(path`/profile/${user.userId}/${key}`, { [key]: value });
  return { user, profile };
}

describe.each(["1", "12"])("in room version %s", (room_version) => {
  test("a private room admits only those who are invited, each once", async () => {
    const roomId = await alice.createRoom({ room_version });
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
    await alice.invite(roomId, bob);
    expect((await act(bob, "join", roomId)).body).toEqual({ room_id: roomId });
    await bob.leave(roomId);
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
    expect(await membershipsOf(roomId, bob)).toEqual(["invite", "join", "leave"]);
  });

  test("someone who is kicked may come back, and someone who is banned may not until unbanned", async () => {
    const roomId = await roomWith([bob], { room_version });
    await act(alice, "kick", roomId, on(bob, "Calm down"));
    expect(await memberOf(roomId, bob)).toMatchObject({ membership: "leave", reason: "Calm down" });
    await bob.join(roomId);
    await act(alice, "ban", roomId, on(bob, "Enough"));
    expect(await memberOf(roomId, bob)).toMatchObject({ membership: "ban", reason: "Enough" });
    expect((await act(bob, "join", roomId)).status).toBe(403);
    expect((await act(bob, "leave", roomId)).status).toBe(403);
    expect((await act(alice, "invite", roomId, on(bob))).status).toBe(403);
    await act(alice, "unban", roomId, on(bob));
    await bob.join(roomId);
    expect(await membershipsOf(roomId, bob)).toEqual(["join", "leave", "join", "ban", "leave", "join"]);
  });

  test("a moderator cannot kick or ban an equal or the creator, and a member can do neither", async () => {
    const roomId = await roomWith([bob, carol], { room_version });
    const refused = async (target) => {
      for (const action of ["kick", "ban"])
        expect(await act(bob, action, roomId, on(target))).toBeError(403, "M_FORBIDDEN");
    };
    await refused(carol);
    await changeLevels(alice, roomId, { users: { [bob.userId]: 100, [carol.userId]: 100 } });
    await refused(carol);
    await refused(alice);
  });
});

describe("an invite", () => {
  test("and the join that follows carry the user's profile and their reasons", async () => {
    const { user, profile } = await userWithProfile();
    const roomId = await alice.createRoom();
    await act(alice, "invite", roomId, on(user, "Come in"));
    expect(await memberOf(roomId, user)).toEqual({ membership: "invite", reason: "Come in", ...profile });
    await user.post(path`/join/${roomId}`, { reason: "Thanks", "org.example": 1 });
    expect(await memberOf(roomId, user)).toEqual({
      membership: "join",
      reason: "Thanks",
      "org.example": 1,
      ...profile,
    });
  });

  test("that is repeated adds nothing, and can be rejected or withdrawn", async () => {
    const roomId = await alice.createRoom({ invite: [bob.userId, carol.userId] });
    await alice.invite(roomId, bob);
    await bob.leave(roomId);
    await act(alice, "kick", roomId, on(carol));
    for (const user of [bob, carol]) {
      expect(await membershipsOf(roomId, user)).toEqual(["invite", "leave"]);
      expect(await act(user, "join", roomId)).toBeError(403, "M_FORBIDDEN");
    }
  });

  test("is refused from a stranger, from too low a level, and for a member", async () => {
    const roomId = await roomWith([bob], { power_level_content_override: { invite: 50 } });
    expect(await act(carol, "invite", roomId, on(carol))).toBeError(403, "M_FORBIDDEN");
    expect(await act(bob, "invite", roomId, on(carol))).toBeError(403, "M_FORBIDDEN");
    expect(await act(alice, "invite", roomId, on(bob))).toBeError(403, "M_FORBIDDEN");
    expect((await act(alice, "invite", roomId, {})).status).toBe(400);
    expect((await act(alice, "invite", roomId, { user_id: "carol" })).status).toBe(400);
  });

  test("is refused, by every route, while the user blocks invites", async () => {
    const [user, roomId] = [await server.register(), await alice.createRoom()];
    const permission = path`/user/${user.userId}/account_data/m.invite_permission_config`;
    await user.put(permission, { default_action: "block" });
    expect(await act(alice, "invite", roomId, on(user))).toBeError(403, "M_INVITE_BLOCKED");
    expect(await putMember(alice, roomId, user, { membership: "invite" })).toBeError(403, "M_INVITE_BLOCKED");
    expect(await alice.request("POST", "/createRoom", { body: { invite: [user.userId] } })).toBeError(
      403,
      "M_INVITE_BLOCKED",
    );
    await user.put(permission, {});
    await alice.invite(roomId, user);
    expect(await membershipsOf(roomId, user)).toEqual(["invite"]);
  });

  // The spec says that sync must not serve these. Synapse checks only when an invite is made.
  insulaTest("from before the block is left out of sync while it lasts", async () => {
    const user = await server.register();
    const roomId = await alice.createRoom({ invite: [user.userId] });
    const invitesAfter = async (permission) => {
      await user.put(path`/user/${user.userId}/account_data/m.invite_permission_config`, permission);
      return Object.keys((await user.sync()).rooms?.invite ?? {});
    };
    expect(await invitesAfter({ default_action: "block" })).toEqual([]);
    expect(await invitesAfter({})).toEqual([roomId]);
  });

  // The spec leaves these open. Synapse stores an invite that no one can accept.
  insulaTest("is refused for a local user who does not exist or is deactivated", async () => {
    const [gone, roomId] = [await server.register(), await alice.createRoom()];
    await gone.post("/account/deactivate", { auth: passwordAuth(gone) });
    expect(await act(alice, "invite", roomId, on(gone))).toBeError(403, "M_FORBIDDEN");
    expect(await act(alice, "invite", roomId, { user_id: `@nobody:${server.name}` })).toBeError(
      404,
      "M_NOT_FOUND",
    );
  });

  test("is refused for another server's user in a room that does not federate", async () => {
    const roomId = await alice.createRoom({ creation_content: { "m.federate": false } });
    expect(await act(alice, "invite", roomId, { user_id: "@someone:localhost:1" })).toBeError(
      403,
      "M_FORBIDDEN",
    );
    await alice.invite(roomId, bob);
    await bob.join(roomId);
  });
});

describe("a join", () => {
  test("works by id or alias, with either name for via, and with no body", async () => {
    const name = uniqueWord();
    const roomId = await roomWith([], { room_alias_name: name });
    const byAlias = await bob.request("POST", path`/join/${`#${name}:${server.name}`}`);
    const byId = await carol.post(path`/join/${roomId}`, {}, { server_name: [server.name] });
    expect([byAlias.body, byId]).toEqual([{ room_id: roomId }, { room_id: roomId }]);
    expect([await membershipIn(alice, roomId, bob), await membershipIn(alice, roomId, carol)]).toEqual([
      "join",
      "join",
    ]);
  });

  test("that is repeated adds nothing, even at the same moment", async () => {
    const roomId = await roomWith([]);
    await Promise.all([1, 2, 3, 4].map(() => bob.join(roomId)));
    await bob.join(roomId);
    expect(await membershipsOf(roomId, bob)).toEqual(["join"]);
  });

  test("is refused for an unknown alias, and for what is no room at all", async () => {
    const join = (room) => bob.request("POST", path`/join/${room}`, { body: {} });
    expect(await join(`#${uniqueWord()}:${server.name}`)).toBeError(404, "M_NOT_FOUND");
    expect((await join("lobby")).status).toBe(400);
  });

  // Nothing in the spec ends a room when it empties. Synapse can no longer join one.
  insulaTest("brings a public room back to life after everyone has left", async () => {
    const roomId = await roomWith([]);
    await alice.leave(roomId);
    await bob.join(roomId);
    expect(await membershipIn(bob, roomId, bob)).toBe("join");
  });
});

describe("a knock", () => {
  const knock = (user, room, body = {}) => user.request("POST", path`/knock/${room}`, { body });
  const knockable = (options) =>
    alice.createRoom({
      initial_state: [initialState("m.room.join_rules", { join_rule: "knock" })],
      ...options,
    });

  test.each(["7", "12"])(
    "in version %s lets no one in until it is answered with an invite",
    async (room_version) => {
      const [{ user, profile }, name] = [await userWithProfile(), uniqueWord()];
      const roomId = await knockable({ room_version, room_alias_name: name });
      expect((await knock(user, `#${name}:${server.name}`, { reason: "Please" })).body).toEqual({
        room_id: roomId,
      });
      expect(await memberOf(roomId, user)).toEqual({ membership: "knock", reason: "Please", ...profile });
      expect(await act(user, "join", roomId)).toBeError(403, "M_FORBIDDEN");
      await alice.invite(roomId, user);
      await user.join(roomId);
      expect(await membershipsOf(roomId, user)).toEqual(["knock", "invite", "join"]);
    },
  );

  test("can be withdrawn, turned down and made again", async () => {
    const roomId = await knockable();
    await knock(bob, roomId);
    await bob.leave(roomId);
    await knock(bob, roomId);
    await act(alice, "kick", roomId, on(bob));
    await knock(bob, roomId);
    expect(await membershipsOf(roomId, bob)).toEqual(["knock", "leave", "knock", "leave", "knock"]);
  });

  test("is refused from a member, someone invited and someone banned", async () => {
    const roomId = await knockable({ invite: [bob.userId] });
    await act(alice, "ban", roomId, on(carol));
    for (const user of [alice, bob, carol]) expect((await knock(user, roomId)).status).toBe(403);
  });

  test("is refused where the join rule or the version has none", async () => {
    expect(await knock(bob, await roomWith([]))).toBeError(403, "M_FORBIDDEN");
    // The spec has 403 for a room that is not set up for knocking. Synapse sends this one as a 500.
    const reply = await knock(bob, await knockable({ room_version: "6" }));
    expect(reply).toBeError(server.isSynapse ? 500 : 403, "M_FORBIDDEN");
  });
});

describe("leaving", () => {
  test("gives a reason, and adds nothing the second time", async () => {
    const roomId = await roomWith([bob]);
    await bob.post(path`/rooms/${roomId}/leave`, { reason: "Bye" });
    await bob.post(path`/rooms/${roomId}/leave`, { reason: "Bye" });
    expect(await memberOf(roomId, bob)).toMatchObject({ membership: "leave", reason: "Bye" });
    expect(await membershipsOf(roomId, bob)).toEqual(["join", "leave"]);
  });

  test("is refused to someone who was never there", async () => {
    expect(await act(bob, "leave", await roomWith([]))).toBeError(403, "M_FORBIDDEN");
  });
});

describe("forgetting a room", () => {
  const read = (roomId) => bob.request("GET", path`/rooms/${roomId}/messages`, { query: { dir: "b" } });

  test("is refused until the user has left", async () => {
    expect(await act(bob, "forget", await roomWith([bob]))).toBeError(400, "M_UNKNOWN");
  });

  test("ends the user's access to its history, until they join again", async () => {
    const roomId = await roomWith([bob]);
    const eventId = await alice.say(roomId, "before");
    await bob.leave(roomId);
    expect((await read(roomId)).status).toBe(200);
    expect((await act(bob, "forget", roomId)).status).toBe(200);
    expect(await read(roomId)).toBeError(403, "M_FORBIDDEN");
    expect(await membershipIn(alice, roomId, bob)).toBe("leave");
    await bob.join(roomId);
    expect((await read(roomId)).body.chunk.map(({ event_id }) => event_id)).toContain(eventId);
  });

  test("does not lift a ban", async () => {
    const roomId = await roomWith([bob]);
    await act(alice, "ban", roomId, on(bob));
    expect((await act(bob, "forget", roomId)).status).toBe(200);
    expect((await act(bob, "join", roomId)).status).toBe(403);
  });
});

test("a kick does not unban, an unban does not kick, and neither touches a stranger", async () => {
  const roomId = await roomWith([bob]);
  expect(await act(alice, "kick", roomId, on(carol))).toBeError(403, "M_FORBIDDEN");
  // The spec's unban is for someone banned. Synapse lets it give a stranger a leave event.
  if (!server.isSynapse) expect(await act(alice, "unban", roomId, on(carol))).toBeError(403, "M_BAD_STATE");
  await act(alice, "ban", roomId, on(carol));
  expect((await act(alice, "kick", roomId, on(carol))).status).toBe(403);
  expect((await act(alice, "unban", roomId, on(bob))).status).toBe(403);
  expect((await act(bob, "unban", roomId, on(carol))).status).toBe(403);
  expect([await membershipsOf(roomId, bob), await membershipsOf(roomId, carol)]).toEqual([["join"], ["ban"]]);
});

describe("a member event sent as state", () => {
  test("joins, renames the user in that room alone, and leaves", async () => {
    const roomId = await roomWith([]);
    await putMember(bob, roomId, bob, { membership: "join" });
    const { body } = await putMember(bob, roomId, bob, { membership: "join", displayname: "Robert" });
    expect((await alice.get(path`/rooms/${roomId}/event/${body.event_id}`)).content).toEqual({
      membership: "join",
      displayname: "Robert",
    });
    expect((await bob.get(path`/profile/${bob.userId}`)).displayname).not.toBe("Robert");
    await putMember(bob, roomId, bob, { membership: "leave" });
    expect(await membershipsOf(roomId, bob)).toEqual(["join", "join", "leave"]);
  });

  test("invites, kicks and bans under the same rules as the endpoints", async () => {
    const roomId = await alice.createRoom();
    expect(await putMember(bob, roomId, bob, { membership: "join" })).toBeError(403, "M_FORBIDDEN");
    expect(await putMember(alice, roomId, bob, { membership: "join" })).toBeError(403, "M_FORBIDDEN");
    expect(await putMember(carol, roomId, bob, { membership: "ban" })).toBeError(403, "M_FORBIDDEN");
    for (const membership of ["invite", "leave", "ban"]) await putMember(alice, roomId, bob, { membership });
    expect(await membershipsOf(roomId, bob)).toEqual(["invite", "leave", "ban"]);
  });

  test("needs a user as its key, and a membership that exists", async () => {
    const roomId = await alice.createRoom();
    expect((await putMember(alice, roomId, { userId: "bob" }, { membership: "invite" })).status).toBe(400);
    expect((await putMember(alice, roomId, alice, { membership: "lurk" })).status).toBe(400);
  });
});
