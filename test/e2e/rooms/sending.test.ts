import { describe, expect, test } from "@jest/globals";
import { path, useServer } from "../../support/index.ts";
import { changeLevels, putState, stateContent, useUsers } from "../../support/room-lookups.ts";
import { historyOf } from "../../support/rooms.ts";

const server = useServer();
const [alice, bob, carol] = useUsers(server, ["alice", "bob", "carol"]);
const insulaTest = server.isSynapse ? test.skip : test;

const send = (user, roomId, txnId, body = { n: 1 }, type = "org.example") =>
  user.request("PUT", path`/rooms/${roomId}/send/${type}/${txnId}`, { body });
const sentIn = async (roomId) =>
  (await historyOf(alice, roomId)).filter(({ type }) => type === "org.example");
const fetchEvent = (roomId, eventId) => alice.request("GET", path`/rooms/${roomId}/event/${eventId}`);

async function sharedRoom(options = {}) {
  const roomId = await alice.createRoom({ preset: "public_chat", ...options });
  await bob.join(roomId);
  return roomId;
}

describe("a transaction id", () => {
  test("gives the first event again, whatever the body", async () => {
    const roomId = await sharedRoom();
    const first = await send(bob, roomId, "t", { n: 1 });
    expect((await send(bob, roomId, "t", { n: 2 })).body).toEqual(first.body);
    expect(await sentIn(roomId)).toMatchObject([{ event_id: first.body.event_id, content: { n: 1 } }]);
  });

  insulaTest("gives the first answer to a repeat whose body is missing or malformed", async () => {
    const roomId = await sharedRoom();
    const eventId = await bob.say(roomId, "regretted");
    for (const [target, body] of [
      [path`/rooms/${roomId}/send/org.example/t`, {}],
      [path`/rooms/${roomId}/delayed_event/org.example/u`, { delay_ms: 600_000, content: {} }],
      [path`/rooms/${roomId}/redact/${eventId}/t`, {}],
      ["/sendToDevice/org.example/t", { messages: {} }],
    ]) {
      expect(await bob.request("PUT", target, { body: "" })).toBeError(400, "M_NOT_JSON");
      const first = await bob.put(target, body);
      for (const bad of ["", "{", "[]"]) expect(await bob.put(target, bad)).toEqual(first);
      expect(await alice.request("PUT", target, { body: "" })).toBeError(400, "M_NOT_JSON");
    }
  });

  test("gives the first event even after its sender has left", async () => {
    const roomId = await sharedRoom();
    const first = await send(bob, roomId, "t");
    await bob.leave(roomId);
    expect(await send(bob, roomId, "t")).toMatchObject({ status: 200, body: first.body });
  });

  test("belongs to one device, room and event type", async () => {
    const [roomId, otherRoom] = [await sharedRoom(), await sharedRoom()];
    const replies = [
      await send(alice, roomId, "t"),
      await send(await alice.login(), roomId, "t"),
      await send(bob, roomId, "t"),
      await send(alice, otherRoom, "t"),
      await send(alice, roomId, "t", {}, "org.example.other"),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    // The spec tells a repeat by the whole path. Synapse leaves the event type out of it.
    expect(new Set(replies.map(({ body }) => body.event_id)).size).toBe(server.isSynapse ? 4 : 5);
  });

  test("is not spent by a refusal", async () => {
    const roomId = await sharedRoom();
    expect(await send(carol, roomId, "t")).toBeError(403, "M_FORBIDDEN");
    await carol.join(roomId);
    expect((await send(carol, roomId, "t")).status).toBe(200);
  });

  test("makes one event of a send that reaches every replica at once", async () => {
    const roomId = await sharedRoom();
    const rounds = await Promise.all(
      Array.from({ length: 10 }, (_, n) =>
        Promise.all([1, 2, 3, 4].map(() => send(bob, roomId, `t${n}`, { n }))),
      ),
    );
    const events = await sentIn(roomId);
    expect(events).toHaveLength(10);
    for (const { content, event_id } of events) {
      expect(rounds[content.n].map(({ body }) => body)).toEqual(
        Array.from({ length: 4 }, () => ({ event_id })),
      );
    }
  });
});

test("many senders to one room lose nothing, and each one's events stay in order", async () => {
  const roomId = await sharedRoom();
  const senders = await Promise.all(Array.from({ length: 6 }, () => server.register()));
  const acknowledged = await Promise.all(
    senders.map(async (user) => {
      await user.join(roomId);
      const eventIds = [];
      for (let n = 0; n < 20; n++) eventIds.push(await user.send(roomId, { n }, "org.example"));
      return eventIds;
    }),
  );
  const events = await sentIn(roomId);
  const bySender = senders.map(({ userId }) => events.filter(({ sender }) => sender === userId));
  expect(bySender.map((own) => own.map(({ event_id }) => event_id))).toEqual(acknowledged);
  expect(Object.keys((await alice.get(path`/rooms/${roomId}/joined_members`)).joined)).toHaveLength(8);
});

describe("a send is refused", () => {
  test("from a stranger, someone only invited, and to an unknown room", async () => {
    const roomId = await alice.createRoom({ invite: [bob.userId] });
    expect(await send(carol, roomId, "t")).toBeError(403, "M_FORBIDDEN");
    expect(await send(bob, roomId, "t")).toBeError(403, "M_FORBIDDEN");
    expect(await send(alice, `!unknown:${server.name}`, "t")).toBeError(403, "M_FORBIDDEN");
  });

  test("below the level for its type", async () => {
    const roomId = await sharedRoom();
    await changeLevels(alice, roomId, { events: { "org.example": 10 } });
    expect(await send(bob, roomId, "a")).toBeError(403, "M_FORBIDDEN");
    await changeLevels(alice, roomId, { users: { [bob.userId]: 10 } });
    expect((await send(bob, roomId, "b")).status).toBe(200);
  });

  test("unless its body is a JSON object", async () => {
    const roomId = await sharedRoom();
    expect(await send(alice, roomId, "a", "{")).toBeError(400, "M_NOT_JSON");
    expect(await send(alice, roomId, "b", "[]")).toBeError(400, "M_BAD_JSON");
  });

  test.each(["1.5", "1.0", "9007199254740992"])("for the number %s, but not in version 5", async (number) => {
    expect(await send(alice, await sharedRoom(), "t", `{"n":${number}}`)).toBeError(400, "M_BAD_JSON");
    const old = await sharedRoom({ room_version: "5" });
    const { body } = await send(alice, old, "t", `{"n":${number}}`);
    expect((await fetchEvent(old, body.event_id)).body.content).toEqual({ n: Number(number) });
  });

  test("if it is an m.room.message without text in msgtype and body", async () => {
    const roomId = await sharedRoom();
    const say = (content) => send(bob, roomId, "t", content, "m.room.message");
    for (const content of [
      { body: "a" },
      { msgtype: "m.text" },
      { msgtype: "m.text", body: 1 },
      { msgtype: null, body: "a" },
    ]) {
      expect(await say(content)).toBeError(400, server.isSynapse ? "M_UNKNOWN" : "M_BAD_JSON");
    }
    expect((await say({ msgtype: "org.example", body: "" })).status).toBe(200);
  });

  test("past 65,536 bytes, counted as bytes", async () => {
    const roomId = await sharedRoom();
    expect((await send(alice, roomId, "a", { text: "x".repeat(64_000) })).status).toBe(200);
    expect(await send(alice, roomId, "b", { text: "é".repeat(33_000) })).toBeError(413, "M_TOO_LARGE");
  });

  test("when its type or state key is past 255 bytes", async () => {
    const roomId = await sharedRoom();
    const [longest, tooLong] = [`${"é".repeat(127)}x`, "é".repeat(128)];
    expect((await putState(alice, roomId, longest, {}, longest)).status).toBe(200);
    expect(await send(alice, roomId, "t", {}, tooLong)).toBeError(413, "M_TOO_LARGE");
    expect(await putState(alice, roomId, "org.example", {}, tooLong)).toBeError(413, "M_TOO_LARGE");
  });

  // Canonical JSON is UTF-8. Synapse answers 500 to a lone surrogate.
  insulaTest("for text that UTF-8 cannot hold, and for nesting past the limit", async () => {
    const roomId = await sharedRoom();
    expect((await send(alice, roomId, "a", '{"text":"\\ud800"}')).status).toBe(400);
    expect((await send(alice, roomId, "b", `{"deep":${"[".repeat(5000)}${"]".repeat(5000)}}`)).status).toBe(
      400,
    );
    expect(await sentIn(roomId)).toEqual([]);
  });

  // The authorisation rules reject both. Synapse answers 500.
  insulaTest.each(["m.room.create", "m.room.member"])("for %s with no state key", async (type) => {
    const roomId = await sharedRoom();
    expect([400, 403]).toContain((await send(alice, roomId, "t", { membership: "join" }, type)).status);
  });
});

describe("a state event", () => {
  test("replaces the one with its type and key, with or without a trailing slash", async () => {
    const roomId = await sharedRoom();
    await alice.setState(roomId, "org.example", { n: 1 });
    await alice.setState(roomId, "org.example", { n: 2 }, "a/b");
    await alice.put(path`/rooms/${roomId}/state/org.example`, { n: 3 });
    expect(await stateContent(bob, roomId, "org.example")).toEqual({ n: 3 });
    expect(await stateContent(bob, roomId, "org.example", "a/b")).toEqual({ n: 2 });
  });

  test("that repeats the current one adds nothing, unless someone else sends it", async () => {
    const roomId = await sharedRoom({ power_level_content_override: { state_default: 0 } });
    const first = await bob.setState(roomId, "org.example", { a: 1, b: 2 });
    expect(await bob.setState(roomId, "org.example", { b: 2, a: 1 })).toBe(first);
    const second = await alice.setState(roomId, "org.example", { a: 1, b: 2 });
    expect((await sentIn(roomId)).map(({ event_id }) => event_id)).toEqual([first, second]);
  });

  test("needs its level, and may not use another user's ID as its key", async () => {
    const roomId = await sharedRoom();
    expect(await putState(bob, roomId, "m.room.name", { name: "Mine" })).toBeError(403, "M_FORBIDDEN");
    expect(await putState(alice, roomId, "org.example", {}, bob.userId)).toBeError(403, "M_FORBIDDEN");
    expect((await putState(alice, roomId, "org.example", {}, alice.userId)).status).toBe(200);
  });

  test("may not be a second create event, or an ACL that shuts out this server", async () => {
    const roomId = await sharedRoom();
    expect((await putState(alice, roomId, "m.room.create", { room_version: "12" })).status).toBe(400);
    expect((await putState(alice, roomId, "m.room.server_acl", { allow: ["example.org"] })).status).toBe(400);
    expect((await putState(alice, roomId, "m.room.server_acl", { allow: ["*"] })).status).toBe(200);
  });
});

describe("power levels", () => {
  test("cannot be raised above the sender's own, or taken from an equal", async () => {
    const roomId = await sharedRoom();
    const users = { [bob.userId]: 100, [carol.userId]: 100 };
    await changeLevels(alice, roomId, { users });
    const levels = await stateContent(bob, roomId, "m.room.power_levels");
    const attempt = (change) =>
      putState(bob, roomId, "m.room.power_levels", { ...levels, users: { ...users, ...change } });
    expect(await attempt({ [bob.userId]: 101 })).toBeError(403, "M_FORBIDDEN");
    expect(await attempt({ [carol.userId]: 0 })).toBeError(403, "M_FORBIDDEN");
    expect((await attempt({ [bob.userId]: 0 })).status).toBe(200);
  });

  test("may not list a creator in version 12", async () => {
    const roomId = await sharedRoom({ creation_content: { additional_creators: [bob.userId] } });
    for (const { userId } of [alice, bob]) {
      expect(
        (await putState(alice, roomId, "m.room.power_levels", { users: { [userId]: 100 } })).status,
      ).toBe(400);
    }
  });

  test.each(["5", "10"])("may not be strings or fractions, even in version %s", async (room_version) => {
    const roomId = await sharedRoom({ room_version });
    for (const levels of [{ users: { [alice.userId]: "100" } }, { ban: "50" }, { events: { a: 20.5 } }]) {
      expect(await putState(alice, roomId, "m.room.power_levels", levels)).toBeError(400, "M_BAD_JSON");
    }
  });
});

describe("a type, a state key and content are only data", () => {
  // The spec puts no limit on these strings but their length. U+0000 is tried only on Insula.
  const words = ["__proto__", "constructor", "\u0001", ...(server.isSynapse ? [] : ["\0", "a\0b"])];

  test.each(words)("even when they are %j", async (word) => {
    const roomId = await sharedRoom();
    const json = `{${JSON.stringify(word)}:{"text":${JSON.stringify(word)}}}`;
    const message = await send(alice, roomId, word, json, word);
    await putState(alice, roomId, word, { old: true }, word);
    const state = await putState(alice, roomId, word, json, word);

    for (const { body } of [message, state]) {
      const event = (await fetchEvent(roomId, body.event_id)).body;
      expect([event.type, JSON.stringify(event.content)]).toEqual([word, json]);
    }
    const current = (await bob.get(path`/rooms/${roomId}/state`)).filter(({ type }) => type === word);
    expect(current).toMatchObject([{ event_id: state.body.event_id, state_key: word }]);
    expect(JSON.stringify(await stateContent(bob, roomId, word, word))).toBe(json);
    expect(await putState(bob, roomId, word, {}, word)).toBeError(403, "M_FORBIDDEN");
  });
});
