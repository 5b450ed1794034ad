import { describe, expect, test } from "@jest/globals";
import { eventually, path, useServer } from "../../support/index.ts";
import {
  act,
  changeLevels,
  initialState,
  membershipIn,
  putState,
  registerGuest,
  restrictedTo,
  stateContent,
  uniqueWord,
  useUsers,
} from "../../support/room-lookups.ts";
import { arrival, historyOf, membershipBecomes } from "../../support/rooms.ts";

const [home, away] = [useServer(), useServer({ guest_access: true })];
const [alice] = useUsers(home, ["alice"]);
const [bob, carol] = useUsers(away, ["bob", "carol"]);
// Pointed at Synapse, both names would be the one server.
const twoServers = home.isSynapse ? describe.skip : describe;

const publicRoom = (options) => alice.createRoom({ preset: "public_chat", ...options });
const putMember = (user, roomId, target, content) =>
  putState(user, roomId, "m.room.member", content, target.userId);
const guestsWelcome = initialState("m.room.guest_access", { guest_access: "can_join" });

twoServers("an invite to another server's user", () => {
  test("goes out with a new room, and one that is refused does not undo the room", async () => {
    const nobody = `@nobody:${away.name}`;
    const roomId = await alice.createRoom({ invite: [nobody, bob.userId], is_direct: true });
    const { chunk } = await alice.get(path`/rooms/${roomId}/members`, { membership: "invite" });
    expect(chunk).toMatchObject([{ state_key: bob.userId, content: { is_direct: true } }]);
    await bob.join(roomId);
    expect(await membershipIn(alice, roomId, bob)).toBe("join");
  });

  test("reaches them when sent as state, is not sent twice, and can be rejected as state", async () => {
    const roomId = await alice.createRoom();
    const { body } = await putMember(alice, roomId, bob, { membership: "invite" });
    expect((await putMember(alice, roomId, bob, { membership: "invite" })).body).toEqual(body);
    await bob.syncUntil((sync) => sync.rooms?.invite?.[roomId]);
    const rejection = await putMember(bob, roomId, bob, { membership: "leave", reason: "No" });
    expect((await arrival(alice, roomId, rejection.body.event_id)).content.reason).toBe("No");
    expect((await historyOf(alice, roomId)).filter(({ state_key }) => state_key === bob.userId)).toHaveLength(
      2,
    );
  });

  test("is refused if they block invites", async () => {
    const user = await away.register();
    await user.put(path`/user/${user.userId}/account_data/m.invite_permission_config`, {
      default_action: "block",
    });
    expect(await act(alice, "invite", await alice.createRoom(), { user_id: user.userId })).toBeError(
      403,
      "M_INVITE_BLOCKED",
    );
    const creation = await alice.request("POST", "/createRoom", {
      body: { invite: [user.userId, bob.userId] },
    });
    expect(creation).toBeError(403, "M_INVITE_BLOCKED");
    expect(await membershipIn(alice, creation.body.room_id, bob)).toBe("invite");
  });
});

twoServers("another server's room", () => {
  test("is joined with the user's profile, and joined afresh after all of ours have left", async () => {
    const roomId = await publicRoom();
    await bob.post(path`/join/${roomId}`, {}, { server_name: home.name });
    expect(await stateContent(alice, roomId, "m.room.member", bob.userId)).toEqual({
      membership: "join",
      displayname: "bob",
    });
    await bob.leave(roomId);
    await membershipBecomes(alice, roomId, bob, "leave");
    await alice.setState(roomId, "m.room.join_rules", { join_rule: "invite" });
    expect(await act(bob, "join", roomId)).toBeError(403, "M_FORBIDDEN");
  });

  test("is knocked on by its alias, and the knock is withdrawn", async () => {
    const name = uniqueWord();
    const initial_state = [initialState("m.room.join_rules", { join_rule: "knock" })];
    const roomId = await alice.createRoom({ room_alias_name: name, initial_state });
    expect(await bob.post(path`/knock/${`#${name}:${home.name}`}`)).toEqual({ room_id: roomId });
    expect(await membershipIn(alice, roomId, bob)).toBe("knock");
    await bob.leave(roomId);
    expect(await membershipIn(alice, roomId, bob)).toBe("leave");
  });

  test("cannot be joined if it does not federate", async () => {
    const roomId = await publicRoom({ creation_content: { "m.federate": false } });
    const reply = await bob.request("POST", path`/join/${roomId}`, { body: {}, query: { via: home.name } });
    expect(reply).toBeError(403, "M_FORBIDDEN");
  });

  test("that is restricted is joined through a server whose user may invite, if none of ours may", async () => {
    const space = await publicRoom();
    const roomId = await publicRoom({ initial_state: [restrictedTo([space])] });
    const authoriserOf = async ({ userId }) =>
      (await stateContent(bob, roomId, "m.room.member", userId)).join_authorised_via_users_server;
    const dan = await away.register();
    for (const user of [bob, carol, dan]) await user.join(space, home.name);
    await membershipBecomes(alice, space, dan, "join");
    await bob.join(roomId, home.name);
    await carol.join(roomId);
    await arrival(bob, roomId, await changeLevels(alice, roomId, { users: { [bob.userId]: 50 } }));
    await dan.join(roomId);
    expect([await authoriserOf(carol), await authoriserOf(dan)]).toEqual([alice.userId, bob.userId]);
  });

  test("keeps a guest only while it admits guests", async () => {
    const guest = await registerGuest(away);
    const [closed, open] = [await publicRoom(), await publicRoom({ initial_state: [guestsWelcome] })];
    const reply = await guest.request("POST", path`/join/${closed}`, { body: {}, query: { via: home.name } });
    expect(reply).toBeError(403, "M_GUEST_ACCESS_FORBIDDEN");
    expect((await historyOf(alice, closed)).map(({ sender }) => sender)).not.toContain(guest.userId);
    expect(await guest.request("GET", path`/rooms/${closed}/state`)).toBeError(403, "M_FORBIDDEN");
    await guest.join(await alice.createRoom({ invite: [guest.userId] }));
    await guest.join(open, home.name);
    await alice.setState(open, "m.room.guest_access", { guest_access: "forbidden" });
    await membershipBecomes(alice, open, guest, "leave");
  });

  test("can be given one of our aliases and published here, with all its members counted", async () => {
    const name = uniqueWord();
    const [roomId, alias] = [await publicRoom(), `#${name}:${away.name}`];
    await bob.join(roomId, home.name);
    await bob.put(path`/directory/room/${alias}`, { room_id: roomId });
    expect(
      await putState(alice, roomId, "m.room.canonical_alias", { alias: `#other:${away.name}` }),
    ).toBeError(400, "M_BAD_ALIAS");
    await arrival(bob, roomId, await changeLevels(alice, roomId, { users: { [bob.userId]: 50 } }));
    await bob.put(path`/directory/list/room/${roomId}`, {});
    await alice.setState(roomId, "m.room.canonical_alias", { alias });
    await eventually(async () => {
      const { chunk } = await bob.post("/publicRooms", { filter: { generic_search_term: name } });
      expect(chunk).toMatchObject([{ room_id: roomId, num_joined_members: 2 }]);
    });
  });
});

twoServers("another server's directory", () => {
  test("is paged and searched, without the rooms that do not federate", async () => {
    const name = uniqueWord();
    const publish = (options) => publicRoom({ visibility: "public", name, ...options });
    const roomIds = [await publish(), await publish({ name: "Other" })];
    await publish({ creation_content: { "m.federate": false } });
    const first = await bob.get("/publicRooms", { server: home.name, limit: 1 });
    const second = await bob.get("/publicRooms", { server: home.name, since: first.next_batch });
    expect([...first.chunk, ...second.chunk].map(({ room_id }) => room_id).toSorted()).toEqual(
      roomIds.toSorted(),
    );
    const found = await bob.post(
      "/publicRooms",
      { filter: { generic_search_term: name } },
      { server: home.name },
    );
    expect(found.chunk).toMatchObject([{ room_id: roomIds[0], name }]);
  });
});

twoServers("rooms that only another server is in", () => {
  const hierarchy = (roomId, query) => bob.get(path`/_matrix/client/v1/rooms/${roomId}/hierarchy`, query);
  const namesIn = ({ rooms }) => rooms.map(({ name }) => name);
  const spaceOf = (children, options) => ({
    preset: "public_chat",
    creation_content: { type: "m.space" },
    initial_state: children.map(([roomId, server], index) =>
      initialState("m.space.child", { via: [server.name], order: String(index) }, roomId),
    ),
    ...options,
  });

  test("are walked into, back out of, and across pages, as far as that server allows", async () => {
    const children = [
      [await publicRoom({ name: "theirs" }), home],
      [await alice.createRoom({ name: "private" }), home],
      [await publicRoom({ name: "unfederated", creation_content: { "m.federate": false } }), home],
      [await carol.createRoom({ name: "ours", preset: "public_chat" }), away],
    ];
    const sub = await alice.createRoom(spaceOf(children, { name: "sub" }));
    const root = await carol.createRoom(
      spaceOf(
        [
          [`!unknown:${home.name}`, home],
          [sub, home],
        ],
        { name: "root" },
      ),
    );
    const first = await hierarchy(root, { limit: 2 });
    const second = await hierarchy(root, { from: first.next_batch });
    expect([first, second].map(namesIn)).toEqual([
      ["root", "sub"],
      ["theirs", "ours"],
    ]);
  });

  test("are shown, if restricted, once that server can see that the user is allowed in", async () => {
    const root = await bob.createRoom(spaceOf([], { name: "root" }));
    const roomId = await alice.createRoom({ name: "restricted", initial_state: [restrictedTo([root])] });
    await bob.setState(root, "m.space.child", { via: [home.name] }, roomId);
    expect(namesIn(await hierarchy(root))).toEqual(["root"]);
    await alice.join(root, away.name);
    expect(namesIn(await hierarchy(root))).toEqual(["root", "restricted"]);
  });

  test("are summarised by alias, by via, or for someone who is invited", async () => {
    const summary = (user, room, query) =>
      user.request("GET", path`/_matrix/client/v1/room_summary/${room}`, { query });
    const name = uniqueWord();
    const [open, closed] = [
      await publicRoom({ name, room_alias_name: name }),
      await alice.createRoom({ invite: [bob.userId] }),
    ];
    const expected = { room_id: open, name, num_joined_members: 1, membership: "leave" };
    expect((await summary(bob, `#${name}:${home.name}`)).body).toMatchObject(expected);
    expect((await summary(bob, open, { via: home.name })).body).toMatchObject(expected);
    expect((await summary(bob, closed)).body).toMatchObject({ room_id: closed, membership: "invite" });
    expect(await summary(carol, closed, { via: home.name })).toBeError(404, "M_NOT_FOUND");
  });
});
