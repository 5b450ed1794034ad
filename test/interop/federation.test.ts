import { queryDatabase } from "../support/database.ts";
import { decryptedTexts, ENCRYPTED_ROOM, encryptingClient } from "../support/encrypting-client.ts";
import { Homeserver } from "../support/homeserver.ts";
import { eventually, path, useServer } from "../support/index.ts";
import { startRelay } from "../support/relay.ts";
import { arrival, bodiesOf, historyOf, membershipBecomes, stateIdsOf } from "../support/rooms.ts";
import { startSynapse } from "../support/synapse.ts";

const VERSIONS = Array.from({ length: 12 }, (_, index) => String(index + 1));

const insula = useServer();
const synapse = new Homeserver();
let relay;

// Synapse is named after a relay, so that the way to it can be cut.
beforeAll(async () => {
  relay = await startRelay();
  const name = `localhost:${relay.port}`;
  await startSynapse({ server_name: name }, synapse);
  relay.target = Number(new URL(synapse.tlsUrl).port);
  synapse.pointAt({ name });
}, 200_000);
afterAll(async () => {
  relay?.stop();
  await synapse.stop?.();
}, 60_000);

const inSection = (user, section, roomId) =>
  user.syncUntil((sync) => sync.rooms?.[section]?.[roomId]).then((sync) => sync.rooms[section][roomId]);
const nameIn = (events) => events.find(({ type }) => type === "m.room.name")?.content.name;
const joinRule = (content) => ({ initial_state: [{ type: "m.room.join_rules", content }] });

async function expectConversation(roomId, first, second) {
  expect((await arrival(second, roomId, await first.say(roomId, "there"))).content.body).toBe("there");
  expect((await arrival(first, roomId, await second.say(roomId, "back"))).content.body).toBe("back");
  await eventually(async () =>
    expect(await stateIdsOf(second, roomId)).toEqual(await stateIdsOf(first, roomId)),
  );
}

describe.each([
  ["Insula", "Synapse", insula, synapse],
  ["Synapse", "Insula", synapse, insula],
])("in a room of %s, a user of %s", (_home, _away, home, away) => {
  let host, guest;
  beforeEach(async () => {
    [host, guest] = [await home.register(), await away.register()];
  });

  async function shared(options = {}) {
    const roomId = await host.createRoom({ preset: "public_chat", ...options });
    await guest.join(roomId, [home.name]);
    return roomId;
  }

  test.each(VERSIONS)("joins and talks in room version %s", async (version) => {
    await expectConversation(await shared({ room_version: version }), host, guest);
  });

  test("finds it by its alias, and sees its creator's profile", async () => {
    const roomId = await host.createRoom({ preset: "public_chat", room_alias_name: "hall" });
    await host.put(path`/profile/${host.userId}/displayname`, { displayname: "Host" });

    expect(await guest.get(path`/profile/${host.userId}/displayname`)).toEqual({ displayname: "Host" });
    expect(await guest.join(`#hall:${home.name}`)).toBe(roomId);
  });

  test.each(["1", "12"])("rejects an invite and accepts the next, in room version %s", async (version) => {
    const roomId = await host.createRoom({ name: "Study", room_version: version, invite: [guest.userId] });
    expect(nameIn((await inSection(guest, "invite", roomId)).invite_state.events)).toBe("Study");
    await guest.leave(roomId);
    await membershipBecomes(host, roomId, guest, "leave");

    await host.invite(roomId, guest);
    await guest.join(roomId);

    await expectConversation(roomId, host, guest);
  });

  test("sees an invite withdrawn", async () => {
    const roomId = await host.createRoom({ invite: [guest.userId] });
    await inSection(guest, "invite", roomId);

    await host.post(path`/rooms/${roomId}/kick`, { user_id: guest.userId });

    expect(await inSection(guest, "leave", roomId)).toBeDefined();
  });

  test("knocks, and is let in", async () => {
    const roomId = await host.createRoom({
      name: "Club",
      room_version: "12",
      ...joinRule({ join_rule: "knock" }),
    });

    await guest.post(path`/knock/${roomId}`, {}, { via: home.name });

    expect(nameIn((await inSection(guest, "knock", roomId)).knock_state.events)).toBe("Club");
    await membershipBecomes(host, roomId, guest, "knock");
    await host.invite(roomId, guest);
    await guest.join(roomId);
    await expectConversation(roomId, host, guest);
  });

  test("joins a restricted room only by way of the room that it names", async () => {
    const space = await host.createRoom({ preset: "public_chat" });
    const allow = [{ type: "m.room_membership", room_id: space }];
    const roomId = await host.createRoom(joinRule({ join_rule: "restricted", allow }));
    const refused = await guest.request("POST", path`/join/${roomId}?via=${home.name}`, { body: {} });
    expect(refused).toBeError(403, "M_FORBIDDEN");

    await guest.join(space, [home.name]);
    await guest.join(roomId, [home.name]);

    await expectConversation(roomId, host, guest);
  });

  test("is banned, cannot return until unbanned, and then does", async () => {
    const roomId = await shared();
    await expectConversation(roomId, host, guest);
    await inSection(guest, "join", roomId);

    await host.post(path`/rooms/${roomId}/ban`, { user_id: guest.userId });

    await inSection(guest, "leave", roomId);
    expect((await guest.request("POST", path`/join/${roomId}?via=${home.name}`, { body: {} })).status).toBe(
      403,
    );
    await host.post(path`/rooms/${roomId}/unban`, { user_id: guest.userId });
    await guest.join(roomId, [home.name]);
    await expectConversation(roomId, host, guest);
  });

  test.each(["10", "12"])("has a message redacted, in room version %s", async (version) => {
    const roomId = await shared({ room_version: version });
    const eventId = await guest.say(roomId, "regretted");
    await arrival(host, roomId, eventId);

    await host.put(path`/rooms/${roomId}/redact/${eventId}/1`, {});

    await eventually(async () => expect((await arrival(guest, roomId, eventId)).content).toEqual({}));
  });

  test("holds an encrypted conversation, which a device that they add later can follow", async () => {
    const clients = [await encryptingClient(host), await encryptingClient(guest)];
    const [hosts, guests] = clients;
    try {
      const roomId = await host.createRoom({ ...ENCRYPTED_ROOM, invite: [guest.userId] });
      await guest.join(roomId);
      for (const client of clients)
        await eventually(() => client.getRoom(roomId)?.getJoinedMemberCount() === 2);
      const shows = (client, texts) =>
        eventually(() => expect(decryptedTexts(client, roomId).slice(-texts.length)).toEqual(texts));

      await hosts.sendTextMessage(roomId, "there");
      await shows(guests, ["there"]);
      await guests.sendTextMessage(roomId, "back");
      await shows(hosts, ["there", "back"]);

      const laptop = await guest.login();
      clients.push(await encryptingClient(laptop));
      await eventually(async () =>
        (await hosts.getCrypto().getUserDeviceInfo([guest.userId])).get(guest.userId).has(laptop.deviceId),
      );
      await hosts.sendTextMessage(roomId, "to both");
      for (const client of clients) await shows(client, ["to both"]);
      expect(bodiesOf(await historyOf(guest, roomId))).toEqual([]);
    } finally {
      for (const client of clients) client.stopClient();
    }
  }, 90_000);

  test("reads the history from before their join, as far as it was shared", async () => {
    const roomId = await host.createRoom({ preset: "public_chat" });
    const bodies = Array.from({ length: 120 }, (_, index) => String(index));
    await host.setState(roomId, "m.room.history_visibility", { history_visibility: "joined" });
    await host.say(roomId, "private");
    await host.setState(roomId, "m.room.history_visibility", { history_visibility: "shared" });
    for (const body of bodies) await host.say(roomId, body);
    await guest.join(roomId, [home.name]);

    // Synapse may end a page early while it fetches more in the background.
    await eventually(async () => expect(bodiesOf(await historyOf(guest, roomId))).toEqual(bodies));
  }, 60_000);
});

test("Insula joins a room of Synapse that is too large to fetch at once, and agrees on its state", async () => {
  const [host, guest] = [await synapse.register(), await insula.register()];
  const initial_state = Array.from({ length: 340 }, (_, index) => ({
    type: "org.example.filler",
    state_key: String(index),
    content: {},
  }));
  const roomId = await host.createRoom({ preset: "public_chat", name: "Hall", initial_state });
  const omitted = await synapse.register();
  await omitted.join(roomId);

  await guest.join(roomId, [synapse.name]);

  await expectConversation(roomId, guest, omitted);
  const partial = await queryDatabase(insula, "SELECT whole_at FROM partial_joins WHERE $1 = ANY (servers)", [
    synapse.name,
  ]);
  expect(partial.map(({ whole_at }) => whole_at !== null)).toContain(true);
}, 90_000);

test.each(["1", "10", "12"])(
  "cut apart in a room of version %s, the two make conflicting changes, and agree once they meet again",
  async (version) => {
    const [owner, ours, theirs, member] = [
      await insula.register(),
      await insula.register(),
      await synapse.register(),
      await synapse.register(),
    ];
    const roomId = await owner.createRoom({ preset: "public_chat", room_version: version });
    await ours.join(roomId);
    for (const user of [theirs, member]) await user.join(roomId, [insula.name]);
    const levels = await owner.get(path`/rooms/${roomId}/state/m.room.power_levels`);
    const setLevels = (user, users) =>
      user.setState(roomId, "m.room.power_levels", {
        ...levels,
        events: { ...levels.events, "m.room.power_levels": 50 },
        users: { ...levels.users, ...users },
      });
    await setLevels(owner, { [theirs.userId]: 50 });
    await expectConversation(roomId, owner, theirs);

    for (const way of [relay, insula]) way.setReachable(false);
    await setLevels(theirs, { [theirs.userId]: 50, [member.userId]: 50 });
    await theirs.post(path`/rooms/${roomId}/ban`, { user_id: ours.userId });
    await theirs.setState(roomId, "m.room.topic", { topic: "Theirs" });
    await member.leave(roomId);
    await setLevels(owner, { [ours.userId]: 50 });
    await ours.setState(roomId, "m.room.topic", { topic: "Ours" });
    await ours.post(path`/rooms/${roomId}/ban`, { user_id: member.userId });
    expect(await owner.get(path`/rooms/${roomId}/state/m.room.topic`)).toEqual({ topic: "Ours" });
    expect(await theirs.get(path`/rooms/${roomId}/state/m.room.topic`)).toEqual({ topic: "Theirs" });
    for (const way of [relay, insula]) way.setReachable(true);

    await arrival(theirs, roomId, await owner.say(roomId, "again"));
    await expectConversation(roomId, theirs, owner);
    // The first version's algorithm keeps the deeper of two changes, whoever made it.
    if (version === "1") return;
    expect(await theirs.get(path`/rooms/${roomId}/state/m.room.topic`)).toEqual({ topic: "Ours" });
    await membershipBecomes(theirs, roomId, ours, "join");
    await membershipBecomes(theirs, roomId, member, "ban");
  },
  60_000,
);

describe("in a room of Synapse, the two go on agreeing after its user", () => {
  async function survives(act, room_version = "12") {
    const [host, guest] = [await synapse.register(), await insula.register()];
    const roomId = await host.createRoom({ preset: "public_chat", room_version });
    await guest.join(roomId, [synapse.name]);
    const eventId = await act(host, roomId);
    const event = await arrival(guest, roomId, eventId);
    await expectConversation(roomId, host, guest);

    // A join from outside checks the event again, as part of the room's state.
    const newcomer = await elsewhere.register();
    await newcomer.join(roomId, [synapse.name]);
    await expectConversation(roomId, host, newcomer);
    return event;
  }
  const elsewhere = useServer();
  const MISTYPED = ["@bob:example.org ", "@bot:my_host", "@*:*"];

  test("gives power to mistyped users", async () => {
    const users = Object.fromEntries([...MISTYPED, `@${"a".repeat(300)}:example.org`].map((key) => [key, 5]));
    const { content } = await survives((host, roomId) =>
      host.setState(roomId, "m.room.power_levels", { users }),
    );
    expect(content).toEqual({ users });
  }, 60_000);

  test.each(["1", "12"])(
    "nests their member event as deeply as it lets them, in room version %s",
    async (version) => {
      const member = (levels) => ({
        membership: "join",
        deep: JSON.parse("[".repeat(levels - 1) + "]".repeat(levels - 1)),
      });
      const { content } = await survives(async (host, roomId) => {
        const target = path`/rooms/${roomId}/state/m.room.member/${host.userId}`;
        expect(await host.request("PUT", target, { body: member(127) })).toBeError(400, "M_BAD_JSON");
        return (await host.put(target, member(126))).event_id;
      }, version);
      expect(content.deep).toEqual(member(126).deep);
    },
    60_000,
  );

  test("bans mistyped users", async () => {
    const { state_key } = await survives(async (host, roomId) => {
      for (const user_id of MISTYPED) await host.post(path`/rooms/${roomId}/ban`, { user_id });
      return (await stateIdsOf(host, roomId))["m.room.member @*:*"];
    });
    expect(state_key).toBe("@*:*");
  }, 60_000);

  // Synapse takes the key out of any other member event that a client sends.
  test.each(["a user", "nonsense"])(
    "names %s as the authoriser of a ban in a new room's state",
    async (kind) => {
      const authoriser = kind === "a user" ? `@nobody:${insula.name}` : kind;
      const [host, banned, guest] = [
        await synapse.register(),
        await synapse.register(),
        await insula.register(),
      ];
      const content = { membership: "ban", join_authorised_via_users_server: authoriser };
      const initial_state = [{ type: "m.room.member", state_key: banned.userId, content }];
      const roomId = await host.createRoom({ preset: "public_chat", room_version: "12", initial_state });
      expect(await host.get(path`/rooms/${roomId}/state/m.room.member/${banned.userId}`)).toEqual(content);
      await guest.join(roomId, [synapse.name]);

      await host.post(path`/rooms/${roomId}/unban`, { user_id: banned.userId });
      await banned.join(roomId);

      await expectConversation(roomId, banned, guest);
    },
    60_000,
  );
});
