import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { path, timelineOf, useServer } from "../../support/index.ts";
import { getEvent, messages, redact, roomOf, tryRedact, trySend } from "./history.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
let alice, bob, carol;
beforeAll(async () => {
  [alice, bob, carol] = await Promise.all([1, 2, 3].map(() => server.register()));
});

describe.each(["1", "10", "12"])("in room version %s", (room_version) => {
  test("a redacted event loses its content for every reader, and says why", async () => {
    const roomId = await roomOf([alice, bob], { room_version });
    const eventId = await bob.say(roomId, "regret");
    // Both replicas now hold the original.
    await Promise.all([getEvent(alice, roomId, eventId), getEvent(bob, roomId, eventId)]);
    const redactionId = await redact(bob, roomId, eventId, { reason: "typo" });

    const [redaction, inPage] = (await messages(alice, roomId)).chunk;
    const inSync = timelineOf(await alice.sync({ filter: { room: { rooms: [roomId] } } }), roomId).find(
      ({ event_id }) => event_id === eventId,
    );
    expect(redaction).toMatchObject({ event_id: redactionId, redacts: eventId, content: { reason: "typo" } });
    for (const event of [
      inPage,
      inSync,
      await getEvent(alice, roomId, eventId),
      await getEvent(bob, roomId, eventId),
    ]) {
      expect(event.content).toEqual({});
      expect(event.unsigned.redacted_because).toMatchObject({
        event_id: redactionId,
        content: { reason: "typo" },
      });
    }
  });

  // The spec allows this "in all room versions". Before version 11 Synapse answers 500.
  (server.isSynapse && room_version !== "12" ? test.skip : test)(
    "a redaction may be sent as any other event is",
    async () => {
      const roomId = await roomOf([alice, bob], { room_version });
      const eventId = await alice.say(roomId, "regret");
      expect(await trySend(bob, roomId, { redacts: eventId }, "m.room.redaction")).toBeError(
        403,
        "M_FORBIDDEN",
      );
      await alice.send(roomId, { redacts: eventId }, "m.room.redaction");
      expect((await getEvent(bob, roomId, eventId)).content).toEqual({});
    },
  );
});

test("redacting another user's event takes the power to redact, and being in the room", async () => {
  const roomId = await roomOf([alice, bob, carol]);
  const [eventId, own] = [await bob.say(roomId, "spam"), await carol.say(roomId, "own")];
  expect(await tryRedact(carol, roomId, eventId)).toBeError(403, "M_FORBIDDEN");
  await carol.leave(roomId);
  expect(await tryRedact(carol, roomId, own)).toBeError(403, "M_FORBIDDEN");
  expect((await getEvent(alice, roomId, eventId)).content.body).toBe("spam");
  await redact(alice, roomId, eventId);
  expect((await getEvent(alice, roomId, eventId)).content).toEqual({});
});

test("redacting one's own event takes the power to send a redaction", async () => {
  const roomId = await roomOf([alice, bob], {
    power_level_content_override: { events: { "m.room.redaction": 50 } },
  });
  expect(await tryRedact(bob, roomId, await bob.say(roomId, "own"))).toBeError(403, "M_FORBIDDEN");
});

test("power in one room redacts nothing in another", async () => {
  const [own, other] = [await roomOf([bob]), await roomOf([alice, bob])];
  const eventId = await alice.say(other, "safe");
  expect((await tryRedact(bob, own, eventId)).status).toBe(400);
  expect((await getEvent(alice, other, eventId)).content.body).toBe("safe");
});

test("only someone with the power to redact may name an event that the server does not have", async () => {
  const roomId = await roomOf([alice, bob]);
  expect(await tryRedact(bob, roomId, "$unknown")).toBeError(404, "M_NOT_FOUND");
  expect((await tryRedact(alice, roomId, "$unknown")).status).toBe(200);
});

test("the create event and the server ACL cannot be redacted", async () => {
  const roomId = await roomOf([alice]);
  const create = await alice.get(path`/rooms/${roomId}/state/m.room.create`, { format: "event" });
  const acl = await alice.setState(roomId, "m.room.server_acl", { allow: ["*"] });
  for (const eventId of [create.event_id, acl]) {
    expect(await tryRedact(alice, roomId, eventId)).toBeError(403, "M_FORBIDDEN");
  }
});

test("a repeated request is one redaction, and a second redaction changes nothing", async () => {
  const roomId = await roomOf([alice]);
  const eventId = await alice.say(roomId, "regret");
  const send = () => alice.put(path`/rooms/${roomId}/redact/${eventId}/again`, {});
  const [first, second] = await Promise.all([send(), send()]);
  expect(second).toEqual(first);
  await redact(alice, roomId, eventId);
  expect((await messages(alice, roomId, { filter: { types: ["m.room.redaction"] } })).chunk).toHaveLength(2);
  expect((await getEvent(alice, roomId, eventId)).content).toEqual({});
});

test("redacting a redaction removes its reason and restores nothing", async () => {
  const roomId = await roomOf([alice]);
  const eventId = await alice.say(roomId, "regret");
  await redact(alice, roomId, await redact(alice, roomId, eventId, { reason: "rude" }));
  expect(JSON.stringify([await getEvent(alice, roomId, eventId), await messages(alice, roomId)])).not.toMatch(
    /regret|rude/,
  );
});

test("redacted state is gone from the state and from what replaces it, but keeps what the rules need", async () => {
  const roomId = await roomOf([alice, bob]);
  await redact(alice, roomId, await alice.setState(roomId, "m.room.topic", { topic: "rude" }));
  expect(await bob.get(path`/rooms/${roomId}/state/m.room.topic`)).toEqual({});
  const next = await alice.setState(roomId, "m.room.topic", { topic: "polite" });
  expect((await getEvent(bob, roomId, next)).unsigned.prev_content ?? {}).toEqual({});

  const rude = await bob.setState(
    roomId,
    "m.room.member",
    { membership: "join", displayname: "rude" },
    bob.userId,
  );
  await redact(alice, roomId, rude);
  expect(await bob.get(path`/rooms/${roomId}/state/m.room.member/${bob.userId}`)).toEqual({
    membership: "join",
  });
  await bob.say(roomId, "still here");
});

test("redacted power levels authorise as they now read", async () => {
  const roomId = await roomOf([alice, bob], {
    room_version: "10",
    power_level_content_override: { invite: 50 },
  });
  const invite = () =>
    bob.request("POST", path`/rooms/${roomId}/invite`, { body: { user_id: carol.userId } });
  expect(await invite()).toBeError(403, "M_FORBIDDEN");
  const levels = await alice.get(path`/rooms/${roomId}/state/m.room.power_levels`, { format: "event" });
  await redact(alice, roomId, levels.event_id);
  expect((await invite()).status).toBe(200);
});

// These need Insula's settings, its database, or what the spec leaves to each server.
(server.isSynapse ? describe.skip : describe)("on Insula", () => {
  test("a redacted name no longer finds its room in the directory", async () => {
    const roomId = await roomOf([alice]);
    await alice.put(path`/directory/list/room/${roomId}`, { visibility: "public" });
    const nameId = await alice.setState(roomId, "m.room.name", { name: "Unspeakable" });
    const find = async () =>
      (await bob.post("/publicRooms", { filter: { generic_search_term: "unspeak" } })).chunk;
    expect(await find()).toHaveLength(1);
    await redact(alice, roomId, nameId);
    expect(await find()).toEqual([]);
  });

  test("the original is kept apart until the tenant's time is up, or not at all", async () => {
    const roomId = await roomOf([alice]);
    const kept = async (text) => {
      const eventId = await alice.say(roomId, text);
      await redact(alice, roomId, eventId);
      const [row] = await queryDatabase(
        server,
        `SELECT e.json, o.json AS original, expires_at
         FROM events e LEFT JOIN redacted_originals o USING (tenant_id, nid) WHERE event_id = $1`,
        [eventId],
      );
      expect(row.json).not.toContain(text);
      return row;
    };
    const { original, expires_at } = await kept("for a week");
    expect(original).toContain("for a week");
    expect((expires_at - Date.now()) / 86_400_000).toBeCloseTo(7, 1);
    await server.configure({ redaction_retention_days: 0 });
    expect((await kept("for no time")).original).toBeNull();
  });

  test("an administrator may redact a local user's event, and a suspended user only their own", async () => {
    const [admin, user] = [await registerAdmin(server), await server.register()];
    const roomId = await roomOf([user, bob, admin]);
    const [own, spam, other] = [
      await user.say(roomId, "own"),
      await user.say(roomId, "spam"),
      await bob.say(roomId, "hi"),
    ];
    await redact(admin, roomId, spam);
    await admin.put(path`/_matrix/client/v1/admin/suspend/${user.userId}`, { suspended: true });
    expect(await tryRedact(user, roomId, other)).toBeError(403, "M_USER_SUSPENDED");
    await redact(user, roomId, own);
    for (const eventId of [own, spam]) expect((await getEvent(bob, roomId, eventId)).content).toEqual({});
  });

  test("a malformed redaction is refused", async () => {
    const roomId = await roomOf([alice]);
    const redacts = await alice.say(roomId, "safe");
    expect(await tryRedact(alice, roomId, redacts, { reason: 7 })).toBeError(400, "M_INVALID_PARAM");
    expect(await tryRedact(alice, roomId, "no-sigil")).toBeError(400, "M_INVALID_PARAM");
    const asState = await alice.request("PUT", path`/rooms/${roomId}/state/m.room.redaction`, {
      body: { redacts },
    });
    expect(asState).toBeError(400, "M_BAD_JSON");
    expect((await getEvent(alice, roomId, redacts)).content.body).toBe("safe");
  });
});
