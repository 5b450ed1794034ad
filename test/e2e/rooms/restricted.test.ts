import { describe, expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import {
  act,
  initialState,
  membershipIn,
  putState,
  restrictedTo,
  stateContent,
  useUsers,
} from "../../support/room-lookups.ts";

const server = useServer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);

async function restrictedRoom({ joinRule, ...options } = {}) {
  const space = await alice.createRoom({ preset: "public_chat" });
  const initial_state = [restrictedTo([await alice.createRoom(), space], joinRule)];
  return [await alice.createRoom({ initial_state, ...options }), space];
}

const authoriserOf = async (roomId, user) =>
  (await stateContent(user, roomId, "m.room.member", user.userId)).join_authorised_via_users_server;

describe.each([
  ["8", "restricted"],
  ["10", "knock_restricted"],
  ["12", "restricted"],
  ["12", "knock_restricted"],
])("a room of version %s with the rule %s", (room_version, joinRule) => {
  test("admits the members of an allowed room, for as long as they are", async () => {
    const [roomId, space] = await restrictedRoom({ room_version, joinRule });
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
    await alice.invite(space, bob);
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
    await bob.join(space);
    await bob.join(roomId);
    expect(await authoriserOf(roomId, bob)).toBe(alice.userId);
    await bob.leave(roomId);
    await bob.leave(space);
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
  });

  test("admits someone who is invited, and takes knocks only if its rule says so", async () => {
    const [roomId] = await restrictedRoom({ room_version, joinRule, invite: [bob.userId] });
    await bob.join(roomId);
    expect(await authoriserOf(roomId, bob)).toBeUndefined();
    const knock = await carol.request("POST", path`/knock/${roomId}`, { body: {} });
    expect(knock.status).toBe(joinRule === "restricted" ? 403 : 200);
  });
});

test("a client cannot name its own authoriser", async () => {
  const [roomId, space] = await restrictedRoom();
  const forged = { membership: "join", join_authorised_via_users_server: alice.userId };
  expect(await putState(bob, roomId, "m.room.member", forged, bob.userId)).toBeError(403, "M_FORBIDDEN");
  expect(await act(bob, "join", roomId, forged)).toBeError(403, "M_FORBIDDEN");
  await bob.join(space);
  await bob.setState(
    roomId,
    "m.room.member",
    { ...forged, join_authorised_via_users_server: carol.userId },
    bob.userId,
  );
  expect(await authoriserOf(roomId, bob)).toBe(alice.userId);
});

test("a member who has left the allowed room can still change their name, and the old authoriser is dropped", async () => {
  const [roomId, space] = await restrictedRoom();
  await bob.join(space);
  await bob.join(roomId);
  await bob.leave(space);
  const content = await stateContent(bob, roomId, "m.room.member", bob.userId);
  await bob.setState(roomId, "m.room.member", { ...content, displayname: "Robert" }, bob.userId);
  expect(await stateContent(bob, roomId, "m.room.member", bob.userId)).toEqual({
    membership: "join",
    displayname: "Robert",
  });
});

test("an ordinary member authorises when those of rank have left, if members may invite", async () => {
  const [roomId, space] = await restrictedRoom({ power_level_content_override: { invite: 0 } });
  for (const user of [bob, carol]) await user.join(space);
  await bob.join(roomId);
  await alice.leave(roomId);
  await carol.join(roomId);
  expect(await authoriserOf(roomId, carol)).toBe(bob.userId);
});

test("no one gets in when no member may invite", async () => {
  const [roomId, space] = await restrictedRoom({ power_level_content_override: { invite: 50 } });
  for (const user of [bob, carol]) await user.join(space);
  await bob.join(roomId);
  await alice.leave(roomId);
  // The spec has 403 for any lack of permission to join. Synapse looks for another server, and gives 404.
  expect((await act(carol, "join", roomId)).status).toBe(server.isSynapse ? 404 : 403);
});

test("a ban outweighs membership of the allowed room", async () => {
  const [roomId, space] = await restrictedRoom();
  await bob.join(space);
  await act(alice, "ban", roomId, { user_id: bob.userId });
  expect((await act(bob, "join", roomId)).status).toBe(403);
  expect(await membershipIn(alice, roomId, bob)).toBe("ban");
});

test.each([
  [
    "a version that has no such rule",
    (space) => ({ room_version: "7", initial_state: [restrictedTo([space])] }),
  ],
  [
    "conditions that are malformed or of another type",
    (space) => {
      const allow = [space, { room_id: space }, { type: "org.example", room_id: space }];
      return { initial_state: [initialState("m.room.join_rules", { join_rule: "restricted", allow })] };
    },
  ],
])("no one is admitted by %s", async (_what, options) => {
  const space = await alice.createRoom({ preset: "public_chat" });
  await bob.join(space);
  expect(await act(bob, "join", await alice.createRoom(options(space)))).toBeError(403, "M_FORBIDDEN");
});
