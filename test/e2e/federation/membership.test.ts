import { path, useServer } from "../../support/index.ts";
import { listing, roomIdsIn, SlidingConnection } from "../../support/sliding-sync.ts";
import { arrival, membershipBecomes, stateIdsOf } from "../../support/rooms.ts";

const [one, two, three] = [useServer(), useServer(), useServer()];

const inSection = (user, section, roomId) =>
  user.syncUntil((sync) => sync.rooms?.[section]?.[roomId]).then((sync) => sync.rooms[section][roomId]);
const nameIn = (events) => events.find(({ type }) => type === "m.room.name")?.content.name;
const joinRule = (content) => ({ initial_state: [{ type: "m.room.join_rules", content }] });

async function invited(options = {}) {
  const [alice, bob] = [await one.register(), await two.register()];
  const roomId = await alice.createRoom({ name: "Study", invite: [bob.userId], ...options });
  return { alice, bob, roomId, invite: await inSection(bob, "invite", roomId) };
}

test.each(["1", "11", "12"])(
  "an invite to a room of version %s shows the room and lets its user in",
  async (version) => {
    const { alice, bob, roomId, invite } = await invited({ room_version: version, is_direct: true });
    expect(nameIn(invite.invite_state.events)).toBe("Study");
    expect(invite.invite_state.events.at(-1).content).toMatchObject({
      membership: "invite",
      is_direct: true,
    });

    await bob.join(roomId);

    await inSection(bob, "join", roomId);
    await arrival(alice, roomId, await bob.say(roomId, "hello"));
    expect(await stateIdsOf(bob, roomId)).toEqual(await stateIdsOf(alice, roomId));
  },
);

test("an invite can be rejected, and then made and accepted again", async () => {
  const { alice, bob, roomId } = await invited();

  await bob.leave(roomId);

  await inSection(bob, "leave", roomId);
  await membershipBecomes(alice, roomId, bob, "leave");
  await alice.invite(roomId, bob);
  await inSection(bob, "invite", roomId);
  expect(await bob.join(roomId)).toBe(roomId);
});

test("an invite that its sender withdraws goes away", async () => {
  const { alice, bob, roomId } = await invited();

  await alice.post(path`/rooms/${roomId}/kick`, { user_id: bob.userId });

  await inSection(bob, "leave", roomId);
  expect(await bob.request("POST", path`/join/${roomId}?via=${one.name}`, { body: {} })).toBeError(
    403,
    "M_FORBIDDEN",
  );
});

test("a user whose server is in the room already can accept an invite at once", async () => {
  const { alice, bob, roomId } = await invited();
  const carol = await two.register();
  await bob.join(roomId);

  await alice.invite(roomId, carol);
  await carol.join(roomId);

  await membershipBecomes(alice, roomId, carol, "join");
  expect(await stateIdsOf(carol, roomId)).toEqual(await stateIdsOf(alice, roomId));
});

test("the invited user's server may refuse, and then the room holds no invite", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  await bob.put(path`/user/${bob.userId}/account_data/m.invite_permission_config`, {
    default_action: "block",
  });
  const roomId = await alice.createRoom();

  const reply = await alice.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: bob.userId } });

  expect(reply).toBeError(403, "M_INVITE_BLOCKED");
  expect(await stateIdsOf(alice, roomId)).not.toHaveProperty([`m.room.member ${bob.userId}`]);
});

describe("an invite filter", () => {
  const setFilter = (user, filter) =>
    user.put(path`/user/${user.userId}/account_data/org.matrix.msc4155.invite_permission_config`, filter);

  /** The rooms whose invites `/sync`, sliding sync and `/notifications` show, which must agree. */
  async function invitesShown(user, subscribed) {
    const synced = Object.keys((await user.sync()).rooms?.invite ?? {}).toSorted();
    const room_subscriptions = { [subscribed]: { timeline_limit: 1, required_state: [] } };
    const sliding = await new SlidingConnection(user, { ...listing(), room_subscriptions }).sync();
    const { notifications } = await user.get("/notifications");
    expect(roomIdsIn(sliding)).toEqual(synced);
    expect(notifications.map(({ room_id }) => room_id).toSorted()).toEqual(synced);
    return synced;
  }

  test.each([
    ["the same", two],
    ["another", one],
  ])("allows, ignores and blocks invites from %s server", async (_, from) => {
    const [bob, friend, bore, pest] = await Promise.all(
      [two, from, from, from].map((each) => each.register()),
    );
    await setFilter(bob, {
      allowed_users: [friend.userId],
      ignored_users: [`${bore.userId.split(":")[0]}:*`],
      blocked_servers: ["LOCAL*"],
    });
    const [allowed, ignored, blocked] = await Promise.all(
      [friend, bore, pest].map((each) => each.createRoom()),
    );

    await friend.invite(allowed, bob);
    await bore.invite(ignored, bob);
    await expect(pest.invite(blocked, bob)).rejects.toThrow("M_INVITE_BLOCKED");
    await expect(
      pest.setState(blocked, "m.room.member", { membership: "invite" }, bob.userId),
    ).rejects.toThrow("M_INVITE_BLOCKED");

    expect(await stateIdsOf(bore, ignored)).toHaveProperty([`m.room.member ${bob.userId}`]);
    expect(await invitesShown(bob, ignored)).toEqual([allowed]);
    await setFilter(bob, { blocked_users: [friend.userId] });
    expect(await invitesShown(bob, allowed)).toEqual([ignored]);
  });

  test("comes after the list of ignored users, and hides an invite back to a room that was left", async () => {
    const [bob, pest] = [await two.register(), await two.register()];
    const roomId = await pest.createRoom({ preset: "public_chat" });
    await bob.leave(await bob.join(roomId));
    await setFilter(bob, { blocked_users: [pest.userId] });
    const body = { invite: [bob.userId] };
    expect(await pest.request("POST", "/createRoom", { body })).toBeError(403, "M_INVITE_BLOCKED");
    await bob.put(path`/user/${bob.userId}/account_data/m.ignored_user_list`, {
      ignored_users: { [pest.userId]: {} },
    });

    await pest.invite(roomId, bob);

    expect(await invitesShown(bob, roomId)).toEqual([]);
  });

  test("is advertised, and is refused past its limit", async () => {
    const { unstable_features } = await two.ok("GET", "/_matrix/client/versions");
    expect(unstable_features["org.matrix.msc4155"]).toBe(true);
    const filter = { blocked_users: Array(201).fill("@a*") };
    await expect(setFilter(await two.register(), filter)).rejects.toThrow("M_TOO_LARGE");
  });
});

test("a knock can be withdrawn, turned down, and answered with an invite", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  const roomId = await alice.createRoom({ name: "Club", ...joinRule({ join_rule: "knock" }) });
  async function knock() {
    await bob.post(path`/knock/${roomId}`, { reason: "please" }, { via: one.name });
    expect(nameIn((await inSection(bob, "knock", roomId)).knock_state.events)).toBe("Club");
    await membershipBecomes(alice, roomId, bob, "knock");
  }

  await knock();
  await bob.leave(roomId);
  await membershipBecomes(alice, roomId, bob, "leave");
  await knock();
  await alice.post(path`/rooms/${roomId}/kick`, { user_id: bob.userId });
  await inSection(bob, "leave", roomId);
  await knock();
  await alice.invite(roomId, bob);

  expect(await bob.join(roomId)).toBe(roomId);
});

test("a kicked server hears of it, and a banned user cannot come back", async () => {
  const { alice, bob, roomId } = await invited({ preset: "public_chat" });
  await bob.join(roomId);
  await inSection(bob, "join", roomId);

  await alice.post(path`/rooms/${roomId}/ban`, { user_id: bob.userId, reason: "spam" });

  expect((await inSection(bob, "leave", roomId)).timeline.events.at(-1).content.reason).toBe("spam");
  expect(await bob.request("POST", path`/join/${roomId}`, { body: {} })).toBeError(403, "M_FORBIDDEN");
});

test("two users of one server who join at once are both in", async () => {
  const [alice, bob, carol] = [await one.register(), await two.register(), await two.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });

  await Promise.all([bob, carol].map((user) => user.join(roomId, [one.name])));

  await arrival(bob, roomId, await alice.say(roomId, "both"));
  expect(await stateIdsOf(carol, roomId)).toEqual(await stateIdsOf(alice, roomId));
});

describe("a restricted room", () => {
  async function restricted(options = {}) {
    const alice = await one.register();
    const space = await alice.createRoom({ preset: "public_chat" });
    const rule = joinRule({
      join_rule: "restricted",
      allow: [{ type: "m.room_membership", room_id: space }],
    });
    return { alice, space, roomId: await alice.createRoom({ ...rule, ...options }) };
  }

  test("admits a member of the room that it names, and no one else", async () => {
    const { alice, space, roomId } = await restricted();
    const bob = await two.register();
    const join = () => bob.request("POST", path`/join/${roomId}?via=${one.name}`, { body: {} });
    expect(await join()).toBeError(403, "M_FORBIDDEN");
    await bob.join(space, [one.name]);

    expect((await join()).status).toBe(200);

    const member = await alice.get(path`/rooms/${roomId}/state/m.room.member/${bob.userId}`);
    expect(member.join_authorised_via_users_server).toBe(alice.userId);
  });

  test("is joined straight after the room that it names, before the other server has heard", async () => {
    const { space, roomId } = await restricted({ power_level_content_override: { invite: 50 } });
    const [bob, carol] = [await two.register(), await two.register()];
    for (const each of [space, roomId]) await bob.join(each, [one.name]);

    await carol.join(space);

    expect(await carol.join(roomId)).toBe(roomId);
  });

  test("is joined through the next server when the first has no one who may admit people", async () => {
    const { alice, space, roomId } = await restricted({ power_level_content_override: { invite: 50 } });
    const [bob, carol, dave] = [await two.register(), await three.register(), await two.register()];
    for (const user of [bob, carol, dave]) await user.join(space, [one.name]);
    await bob.join(roomId, [one.name]);
    await membershipBecomes(bob, space, carol, "join");
    await membershipBecomes(alice, space, dave, "join");

    await carol.join(roomId, [two.name, one.name]);
    await dave.join(roomId);

    await arrival(dave, roomId, await carol.say(roomId, "hello"));
    await membershipBecomes(carol, roomId, dave, "join");
    expect(await stateIdsOf(dave, roomId)).toEqual(await stateIdsOf(alice, roomId));
  });
});

test.each(["10", "11"])("owned state is shared, in MSC3757's room version on top of %s", async (base) => {
  const { alice, bob, roomId } = await invited({
    room_version: `org.matrix.msc3757.${base}`,
    power_level_content_override: { state_default: 0 },
  });
  await bob.join(roomId);
  const key = `${bob.userId}_${"x".repeat(255)}`;
  const put = (user, stateKey) =>
    user.request("PUT", path`/rooms/${roomId}/state/a.b/${stateKey}`, { body: {} });

  await arrival(alice, roomId, await bob.setState(roomId, "a.b", { by: "owner" }, key));
  await arrival(bob, roomId, await alice.setState(roomId, "a.b", { by: "moderator" }, key));

  const { rooms } = await new SlidingConnection(bob, listing({ required_state: [["a.b", key]] })).sync();
  expect(rooms[roomId].required_state).toMatchObject([{ state_key: key, content: { by: "moderator" } }]);
  expect(await put(bob, `${alice.userId}_x`)).toBeError(403, "M_FORBIDDEN");
  expect(await put(alice, "@nobody")).toBeError(400, "M_BAD_JSON");
  expect(await put(bob, `${key}x`)).toBeError(413, "M_TOO_LARGE");
  const delayed = { delay_ms: 60_000, state_key: key, content: {} };
  expect(await bob.put(path`/rooms/${roomId}/delayed_event/a.b/txn`, delayed)).toHaveProperty("delay_id");
});
