import { useBridge } from "../../support/bridge.ts";
import { queryDatabase } from "../../support/database.ts";
import { claimKey, oneTimeKeys, publishDevice } from "../../support/device-keys.ts";
import { eventually, path, useServer } from "../../support/index.ts";

const irc = useBridge("irc", { receive_ephemeral: true, "org.matrix.msc3202": true });
const sms = useBridge("sms");
const syncing = useBridge("syncing", { "de.sorunome.msc2409.push_ephemeral": true });
const logger = useBridge("logger", { namespaces: {} });
const registrations = () => [irc, sms, syncing].map(({ registration }) => registration);
const server = useServer(() => ({ application_services: registrations() }));
const remote = useServer();

let alice, ghost, texter, shared;
beforeAll(async () => {
  [alice, ghost, texter] = await Promise.all([
    server.register("alice"),
    irc.register(server, "irc_ghost"),
    sms.register(server, "sms_ghost"),
  ]);
  shared = await roomWith(ghost, texter);
});

async function roomWith(...users) {
  const roomId = await alice.createRoom({ preset: "public_chat" });
  for (const user of users) await user.join(roomId);
  return roomId;
}

/** Transactions are in order, so once a new message has arrived, all that came before it has. */
async function settle(...bridges) {
  const eventId = await alice.say(shared, "marker");
  for (const bridge of bridges) await bridge.receives((event) => event.event_id === eventId);
}

describe("events", () => {
  test("a service hears a room from its user's invite, and while any of its users is joined", async () => {
    const second = await irc.register(server, "irc_second");
    const roomId = await alice.createRoom({ preset: "public_chat", name: "Tea" });
    await alice.invite(roomId, ghost);
    await alice.say(roomId, "before");
    await ghost.join(roomId);
    await alice.say(roomId, "with one");
    await second.join(roomId);
    await settle(irc);
    await ghost.leave(roomId);
    await alice.say(roomId, "with the other");
    await second.leave(roomId);
    await alice.say(roomId, "after");
    await settle(irc, sms);

    const heard = irc.all().filter((event) => event.room_id === roomId);
    expect(heard.map(({ content }) => content.body ?? content.membership)).toEqual([
      "invite",
      "join",
      "with one",
      "join",
      "leave",
      "with the other",
      "leave",
    ]);
    expect(heard[0].unsigned.invite_room_state).toContainEqual(
      expect.objectContaining({ content: { name: "Tea" } }),
    );
    expect(heard[1]).toMatchObject({
      sender: ghost.userId,
      unsigned: { prev_content: { membership: "invite" } },
    });
    expect(sms.all().filter((event) => event.room_id === roomId)).toEqual([]);
    expect(new Set(irc.requests.map(({ authorization }) => authorization))).toEqual(
      new Set(["Bearer irc-hs-token"]),
    );
  });

  test("a service hears the rooms that have its aliases, and those that it names, from when it is registered", async () => {
    const [aliased, named] = [await roomWith(), await roomWith()];
    await ghost.put(path`/directory/room/${`#irc_tea:${server.name}`}`, { room_id: aliased });
    const namespaces = { rooms: [{ regex: named, exclusive: false }] };
    await server.configure({
      application_services: [...registrations(), { ...logger.registration, namespaces }],
    });
    await alice.say(aliased, "by alias");
    await alice.say(named, "by id");
    await logger.receives((event) => event.content.body === "by id");
    await settle(irc);
    expect([irc.bodiesIn(aliased), irc.bodiesIn(named), logger.bodiesIn(aliased)]).toEqual([
      ["by alias"],
      [],
      [],
    ]);
  });

  test("another server's user is not the service's, whatever their name, but is heard in its rooms", async () => {
    const [namesake, roomId] = [await remote.register("irc_ghost"), await roomWith()];
    await namesake.join(roomId, server.name);
    const theirs = await namesake.createRoom({ invite: [ghost.userId] });
    await irc.receives((event) => event.room_id === theirs && event.content.membership === "invite");
    await ghost.join(theirs, remote.name);
    await namesake.say(theirs, "from afar");
    await irc.receives((event) => event.content.body === "from afar");
    expect(irc.all().filter((event) => event.room_id === roomId)).toEqual([]);
  });

  test("a failing service is sent the same transaction again, misses nothing, and delays no other", async () => {
    await settle(irc, sms);
    const [roomId, from] = [shared, sms.requests.length];
    const told = sms.bodiesIn(roomId).length;
    sms.answer = () => [503, {}];
    const bodies = Array.from({ length: 12 }, (_, index) => `${index} ${"x".repeat(60_000)}`);
    for (const body of bodies) await alice.say(roomId, body);
    await irc.receives((event) => event.content.body === bodies.at(-1));
    await eventually(() => sms.requests.length >= from + 2);
    // What the sweeper does in time: the backlog must not depend on the log, nor keep it from being trimmed.
    const trimmed = await eventually(async () => {
      const rows = await queryDatabase(
        server,
        `DELETE FROM changes c USING tenants t, log_heads h
         WHERE t.server_name = $1 AND h.tenant_id = t.id AND c.tenant_id = t.id AND c.position <= h.position
           AND h.position = (SELECT min(position) FROM log_cursors WHERE tenant_id = t.id)
         RETURNING c.position`,
        [server.name],
      );
      return rows.length > 0 && rows;
    });
    expect(trimmed.length).toBeGreaterThan(bodies.length);

    sms.answer = () => [200, {}];
    await sms.actingAs(server).post("/_matrix/client/v1/appservice/sms/ping");
    await sms.receives((event) => event.content.body === bodies.at(-1));
    expect(sms.bodiesIn(roomId).slice(told)).toEqual(bodies);
    const attempts = sms.requests.slice(from).filter(({ method }) => method === "PUT");
    const untilAccepted = attempts.slice(0, attempts.findIndex(({ status }) => status === 200) + 1);
    expect(untilAccepted.length).toBeGreaterThan(2);
    expect(new Set(untilAccepted.map((request) => request.path + request.text)).size).toBe(1);
    expect(Math.max(...attempts.map(({ text }) => text.length))).toBeLessThan(600_000);
  });

  test("a tenant with no bridge has no reader of its log for them", async () => {
    const readers = (of) =>
      queryDatabase(
        of,
        "SELECT consumer FROM log_cursors JOIN tenants ON id = tenant_id WHERE server_name = $1",
        [of.name],
      );
    expect(await readers(server)).toContainEqual({ consumer: "application-services" });
    expect(await readers(remote)).not.toContainEqual({ consumer: "application-services" });
  });

  test("a service that knows only the old routes is sent its transactions there", async () => {
    sms.answer = (request) => (request.path.startsWith("/_matrix") ? [404, "no such page"] : undefined);
    await settle(sms);
    expect(sms.requests.at(-1)).toMatchObject({
      path: expect.stringMatching(/^\/transactions\/\d+$/),
      query: { access_token: "sms-hs-token" },
    });
  });
});

describe("ephemeral events", () => {
  test("receipts reach the services that ask for them, and private ones only their own user's", async () => {
    const elsewhere = await roomWith();
    const [eventId, unheard] = [await alice.say(shared, "read me"), await alice.say(elsewhere, "not me")];
    await alice.post(path`/rooms/${elsewhere}/receipt/m.read/${unheard}`);
    await alice.post(path`/rooms/${shared}/receipt/m.read.private/${eventId}`);
    await alice.post(path`/rooms/${shared}/receipt/m.read/${eventId}`);
    await ghost.post(path`/rooms/${shared}/receipt/m.read.private/${eventId}`);
    await settle(irc, sms);
    const receipt = (type, { userId }) => ({
      type: "m.receipt",
      room_id: shared,
      content: { [eventId]: { [type]: { [userId]: { ts: expect.any(Number) } } } },
    });
    expect(irc.all("ephemeral").filter(({ type }) => type === "m.receipt")).toEqual([
      receipt("m.read", alice),
      receipt("m.read.private", ghost),
    ]);
    expect(irc.all("de.sorunome.msc2409.ephemeral")).toEqual(irc.all("ephemeral"));
    expect(sms.all("ephemeral")).toEqual([]);
  });

  test("a service hears typing begin, and lapse", async () => {
    const type = (timeout) =>
      alice.put(path`/rooms/${shared}/typing/${alice.userId}`, { typing: true, timeout });
    const typing = () => irc.all("ephemeral").findLast((event) => event.type === "m.typing");
    await type(60_000);
    await eventually(() =>
      expect(typing()).toEqual({ type: "m.typing", room_id: shared, content: { user_ids: [alice.userId] } }),
    );
    await type(100);
    await eventually(() => expect(typing().content.user_ids).toEqual([]));
  });

  test("a service hears the presence of those in its rooms only", async () => {
    const stranger = await server.register();
    for (const user of [stranger, alice])
      await user.put(path`/presence/${user.userId}/status`, { presence: "online", status_msg: "here" });
    await irc.receives(
      (event) => event.sender === alice.userId && event.content.status_msg === "here",
      "ephemeral",
    );
    expect(irc.all("ephemeral").filter(({ sender }) => sender === stranger.userId)).toEqual([]);
  });
});

describe("encryption", () => {
  const TO_DEVICE = "de.sorunome.msc2409.to_device";
  const DEVICE = 'an "odd"\0device';
  const LISTS = "org.matrix.msc3202.device_lists";

  async function deviceOf(bridge, localpart) {
    await (await bridge.register(server, localpart)).request("PUT", path`/devices/${DEVICE}`, { body: {} });
    return bridge.actingAs(server, localpart, { device_id: DEVICE });
  }

  test("to-device messages are moved to a service that encrypts by transactions, and copied to one that syncs", async () => {
    const [moved, copied] = [await deviceOf(irc, "irc_keys"), await deviceOf(syncing, "syncing_keys")];
    const messages = Object.fromEntries(
      [alice, moved, copied].map(({ userId }) => [userId, { "*": { for: userId } }]),
    );
    await alice.put("/sendToDevice/m.room.encrypted/1", { messages });
    for (const [bridge, { userId }] of [
      [irc, moved],
      [syncing, copied],
    ]) {
      await bridge.receives(Boolean, TO_DEVICE);
      expect(bridge.all(TO_DEVICE)).toEqual([
        {
          type: "m.room.encrypted",
          sender: alice.userId,
          to_user_id: userId,
          to_device_id: DEVICE,
          content: { for: userId },
        },
      ]);
    }
    expect((await moved.sync()).to_device?.events ?? []).toEqual([]);
    expect((await copied.sync()).to_device.events).toHaveLength(1);
  });

  test("a service is told how many keys its devices have left", async () => {
    const device = await deviceOf(irc, "irc_counted");
    const latest = (key) =>
      irc.all(`org.matrix.msc3202.${key}`).findLast((users) => users[device.userId])[device.userId][DEVICE];
    const expectLeft = (signed_curve25519, fallbacks) =>
      eventually(() =>
        expect([latest("device_one_time_keys_count"), latest("device_unused_fallback_key_types")]).toEqual([
          { signed_curve25519 },
          fallbacks,
        ]),
      );
    await device.post("/keys/upload", { one_time_keys: oneTimeKeys("a"), fallback_keys: oneTimeKeys("f") });
    await expectLeft(1, ["signed_curve25519"]);
    await claimKey(alice, device);
    await expectLeft(0, ["signed_curve25519"]);
    await claimKey(alice, device);
    await expectLeft(0, []);
  });

  test("a service is told whose devices to fetch, and whom it may forget", async () => {
    const bob = await server.register("bob");
    async function newsAfter(action) {
      const from = irc.all(LISTS).length;
      await action();
      await settle(irc);
      return irc
        .all(LISTS)
        .slice(from)
        .flatMap((lists) => Object.keys(lists).filter((how) => lists[how].includes(bob.userId)));
    }
    const roomId = await bob.createRoom({ preset: "public_chat" });
    expect(await newsAfter(() => publishDevice(bob))).toEqual([]);
    expect(await newsAfter(() => ghost.join(roomId))).toEqual(["changed"]);
    expect(await newsAfter(() => publishDevice(bob))).toEqual(["changed"]);
    expect(
      await newsAfter(() =>
        bob.setState(roomId, "m.room.member", { membership: "join", displayname: "B" }, bob.userId),
      ),
    ).toEqual([]);
    expect(await newsAfter(() => ghost.leave(roomId))).toEqual(["left"]);
    expect(await newsAfter(() => bob.join(shared))).toEqual(["changed"]);
    expect(await newsAfter(() => bob.leave(shared))).toEqual(["left"]);
    expect(sms.all(LISTS)).toEqual([]);
  });
});

test("a transaction stays small when its events are small and their unsigned data is large", async () => {
  const topic = { type: "m.room.topic", content: { topic: "x".repeat(60_000) } };
  const roomId = await alice.createRoom({ initial_state: [topic] });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  sms.answer = () => released;
  const reasons = Array.from({ length: 20 }, (_, index) => `reason ${index}`);
  for (const reason of reasons)
    await alice.post(path`/rooms/${roomId}/invite`, { user_id: texter.userId, reason });
  release();

  await sms.receives(({ content }) => content.reason === reasons.at(-1));
  const invites = sms.all().filter(({ room_id }) => room_id === roomId);
  expect(invites.map(({ content }) => content.reason)).toEqual(reasons);
  expect(JSON.stringify(invites).length).toBeGreaterThan(1_200_000);
  expect(Math.max(...sms.requests.map(({ text }) => text.length))).toBeLessThan(550_000);
});
