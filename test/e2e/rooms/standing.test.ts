import { describe, expect, test } from "@jest/globals";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import {
  act,
  initialState,
  membershipIn,
  putState,
  registerGuest,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";

const server = useServer({ guest_access: true, registration_shared_secret: SHARED_SECRET });
const [alice, bob] = useUsers(server, ["alice", "bob"]);
const insulaDescribe = server.isSynapse ? describe.skip : describe;

const openToGuests = (options) =>
  alice.createRoom({
    preset: "public_chat",
    initial_state: [initialState("m.room.guest_access", { guest_access: "can_join" })],
    ...options,
  });

/** Everything here but joining, leaving and sending. */
const otherWrites = (roomId) => [
  ["POST", "/createRoom", {}],
  ["POST", path`/knock/${roomId}`, {}],
  ...["invite", "kick", "ban", "unban"].map((action) => [
    "POST",
    path`/rooms/${roomId}/${action}`,
    { user_id: bob.userId },
  ]),
  ["POST", path`/rooms/${roomId}/upgrade`, { new_version: "12" }],
  ["PUT", path`/directory/room/${`#${uniqueWord()}:${server.name}`}`, { room_id: roomId }],
  ["PUT", path`/directory/list/room/${roomId}`, {}],
];

describe("a guest", () => {
  test("cannot join a public room that has not let guests in, by any route", async () => {
    const [guest, roomId] = [await registerGuest(server), await alice.createRoom({ preset: "public_chat" })];
    expect((await act(guest, "join", roomId)).status).toBe(403);
    expect(
      (await putState(guest, roomId, "m.room.member", { membership: "join" }, guest.userId)).status,
    ).toBe(403);
  });

  test("joins, talks, sets state and leaves where guests may", async () => {
    const guest = await registerGuest(server);
    const roomId = await openToGuests({ power_level_content_override: { state_default: 0 } });
    expect((await act(guest, "join", roomId)).status).toBe(200);
    const eventIds = [await guest.say(roomId, "hello"), await guest.setState(roomId, "org.example", {})];
    await guest.leave(roomId);
    for (const eventId of eventIds)
      expect((await alice.get(path`/rooms/${roomId}/event/${eventId}`)).sender).toBe(guest.userId);
    expect(await membershipIn(alice, roomId, guest)).toBe("leave");
  });

  test("may call nothing else that writes", async () => {
    const [guest, roomId] = [await registerGuest(server), await openToGuests()];
    await guest.join(roomId);
    // The spec's list for guests has none of these. It requires no error code, so only Insula's is checked.
    for (const [method, target, body] of otherWrites(roomId)) {
      const reply = await guest.request(method, target, { body });
      expect([target, reply.status]).toEqual([target, 403]);
      if (!server.isSynapse) expect(reply.body.errcode).toBe("M_GUEST_ACCESS_FORBIDDEN");
    }
  });

  // The spec's list for guests has no invite. Synapse lets this one through as a state event.
  (server.isSynapse ? test.skip : test)("cannot invite by sending a member event as state", async () => {
    const guest = await registerGuest(server);
    const roomId = await openToGuests({ power_level_content_override: { invite: 0 } });
    await guest.join(roomId);
    const reply = await putState(guest, roomId, "m.room.member", { membership: "invite" }, bob.userId);
    expect(reply).toBeError(403, "M_GUEST_ACCESS_FORBIDDEN");
  });

  (server.isSynapse ? test.skip : test)("cannot leave an invitation for a key of their own", async () => {
    const guest = await registerGuest(server);
    const roomId = await openToGuests({ power_level_content_override: { invite: 0 } });
    await Promise.all([guest.join(roomId), bob.join(roomId)]);
    const leave = (user) =>
      putState(user, roomId, "m.room.third_party_invite", { public_key: "key" }, "token");
    expect(await leave(guest)).toBeError(403, "M_GUEST_ACCESS_FORBIDDEN");
    expect((await leave(bob)).status).toBe(200);
  });

  test("is taken out of the room when guest access ends, and others stay", async () => {
    const roomId = await openToGuests();
    const guests = await Promise.all(
      Array.from({ length: server.isSynapse ? 3 : 55 }, () => registerGuest(server)),
    );
    await Promise.all([bob, ...guests].map((user) => user.join(roomId)));
    await alice.setState(roomId, "m.room.guest_access", { guest_access: "forbidden" });
    await eventually(async () => {
      const { joined } = await alice.get(path`/rooms/${roomId}/joined_members`);
      expect(Object.keys(joined).toSorted()).toEqual([alice.userId, bob.userId]);
    });
    expect(await membershipIn(alice, roomId, guests[0])).toBe("leave");
    expect((await act(guests[0], "join", roomId)).status).toBe(403);
  });
});

insulaDescribe("a suspended user", () => {
  test("may leave, forget and browse, and do nothing else", async () => {
    const [admin, user] = [await registerAdmin(server), await server.register()];
    const [roomId, other] = [await user.createRoom(), await openToGuests()];
    await admin.put(path`/_matrix/client/v1/admin/suspend/${user.userId}`, { suspended: true });
    for (const [method, target, body] of [
      ...otherWrites(roomId),
      ["POST", path`/join/${other}`, {}],
      ["POST", path`/rooms/${other}/join`, {}],
      ["PUT", path`/rooms/${roomId}/send/org.example/t`, {}],
      ["PUT", path`/rooms/${roomId}/state/org.example`, {}],
    ]) {
      expect(await user.request(method, target, { body })).toBeError(403, "M_USER_SUSPENDED");
    }
    expect(await user.post("/publicRooms")).toHaveProperty("chunk");
    for (const action of ["leave", "forget"]) expect((await act(user, action, roomId)).status).toBe(200);
  });
});

insulaDescribe("rate limits", () => {
  const once = { per_second: 0.001, burst: 1 };
  const limited = useServer({ rate_limits: { room_creation: once, invite: once, join: once } });

  test("count rooms, invites and joins, whichever route they take", async () => {
    const [host, user] = [await limited.register(), await limited.register()];
    const roomId = await host.createRoom();
    await host.invite(roomId, user);
    await user.join(roomId);
    const replies = [
      await host.request("POST", "/createRoom", { body: {} }),
      await act(host, "invite", roomId, { user_id: user.userId }),
      await putState(host, roomId, "m.room.member", { membership: "invite" }, user.userId),
      await act(user, "join", roomId),
      await putState(user, roomId, "m.room.member", { membership: "join" }, user.userId),
    ];
    for (const reply of replies) expect(reply).toBeError(429, "M_LIMIT_EXCEEDED");
  });
});
