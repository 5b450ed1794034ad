import { failureOf } from "../../test/errors.ts";
import { alice, bob, keyOf, member, message, state, TestRoom, versions } from "../../test/room.ts";
import {
  authEventIds,
  canonicalJson,
  createEventIdOf,
  DEFAULT_ROOM_VERSION,
  depthOf,
  finishPdu,
  MAX_EVENT_BYTES,
  parseJson,
  parseRemoteEvent,
  parseStoredPdu,
  pduTemplate,
  prevEventIds,
  redact,
  redactionTarget,
  referenceHash,
  requireRoomVersion,
  splitStateKey,
  stateKeyOf,
  verifyJson,
} from "../index.ts";

describe.each(versions())("in room version %s", (id) => {
  const room = TestRoom.populated(id);
  const { version } = room;

  test("an event follows its previous events, cites its auth events and is signed in redacted form", () => {
    const { pdu, json } = room.build(message(bob, { body: "a\0b", ["__proto__"]: { é: "😀" } }));
    expect(json).toBe(canonicalJson(pdu));
    expect(parseStoredPdu(json)).toEqual(pdu);
    expect(depthOf(pdu)).toBe(7);
    expect(prevEventIds(pdu)).toEqual([room.heads[0].eventId]);
    expect(authEventIds(pdu)).toContain(room.lookup("m.room.member", bob).eventId);
    expect(verifyJson(redact(pdu, version), "b.test", "ed25519:1", keyOf("b.test").publicKey)).toBe(true);
  });

  test("a redaction names its target where the version wants it", () => {
    const { pdu } = room.build({ sender: bob, type: "m.room.redaction", content: {}, redacts: "$x:a.test" });
    expect([pdu.redacts, pdu.content.redacts]).toEqual(
      Number(id) < 11 ? ["$x:a.test", undefined] : [undefined, "$x:a.test"],
    );
    expect(redactionTarget(pdu, version)).toBe("$x:a.test");
    expect(redactionTarget({ ...pdu, type: "m.room.message" }, version)).toBeUndefined();
  });

  test("an event after one of the largest legal depth keeps that depth", () => {
    const largest = Number(id) < 6 ? "9223372036854775807" : "9007199254740991";
    const remote = parseRemoteEvent({ ...room.heads[0].pdu, depth: parseJson(largest) }, version);
    const next = room.build(message(bob), {
      prevEvents: [room.heads[0], { ...remote, pdu: remote.claimed }],
    });
    expect(next.json).toContain(`"depth":${largest},`);
    expect(depthOf(parseStoredPdu(next.json))).toBe(Number.MAX_SAFE_INTEGER);
  });

  test("floats are refused from version 6", () => {
    expect(failureOf(() => room.build(message(bob, parseJson('{"a":1.0}'))))).toBe(
      Number(id) < 6 ? "no failure" : "400 M_BAD_JSON",
    );
  });
});

test.each(versions(1, 2))("version %s has chosen event ids and cites events with their hashes", (id) => {
  const room = TestRoom.created(id);
  const [create] = room.heads;
  const { eventId, pdu } = room.build(member(alice, "join"));
  expect([eventId, pdu.event_id]).toEqual(["$e1:a.test", "$e1:a.test"]);
  expect(pdu.prev_events).toEqual([[create.eventId, { sha256: referenceHash(create.pdu, room.version) }]]);
});

test.each(versions(3))("version %s names events by their reference hash, URL-safe from version 4", (id) => {
  const { events, version } = TestRoom.populated(id);
  const standard = [...events.values()].map(({ pdu }) => `$${referenceHash(pdu, version)}`);
  expect(standard.join()).toMatch(/[+/]/);
  const urlSafe = standard.map((each) => each.replaceAll("+", "-").replaceAll("/", "_"));
  expect([...events.keys()]).toEqual(id === "3" ? standard : urlSafe);
});

test("new rooms are version 12, named after a create event that has no room_id", () => {
  const [create] = TestRoom.created(DEFAULT_ROOM_VERSION.id).heads;
  expect(DEFAULT_ROOM_VERSION.id).toBe("12");
  expect(create.pdu).not.toHaveProperty("room_id");
  expect(createEventIdOf(create.roomId)).toBe(create.eventId);
});

test.each(["13", "", "constructor"])("room version %j is unsupported", (id) => {
  expect(failureOf(() => requireRoomVersion(id))).toBe("400 M_UNSUPPORTED_ROOM_VERSION");
});

describe("limits", () => {
  const room = TestRoom.populated("12");
  const failureOfSending = (template) => failureOf(() => room.build(template));

  test("an event may fill 65,536 bytes exactly", () => {
    const spare = MAX_EVENT_BYTES - room.build(message(bob, { body: "" })).json.length;
    expect(room.build(message(bob, { body: "a".repeat(spare) })).json).toHaveLength(65_536);
    expect(failureOfSending(message(bob, { body: "a".repeat(spare - 1) + "é" }))).toBe("413 M_TOO_LARGE");
  });

  test("a type and a state key may have 255 bytes", () => {
    expect(failureOfSending(state(bob, "a".repeat(255), {}, "a".repeat(255)))).toBe("no failure");
    expect(failureOfSending(state(bob, "é".repeat(128), {}))).toBe("413 M_TOO_LARGE");
    expect(failureOfSending(state(bob, "a", {}, "é".repeat(128)))).toBe("413 M_TOO_LARGE");
  });

  test("content may be nested only as deeply as a transaction can carry", () => {
    const nested = (levels) => JSON.parse(`${'{"a":'.repeat(levels)}1${"}".repeat(levels)}`);
    const { json } = room.build(message(bob, nested(125)));
    expect(failureOf(() => parseJson(`{"pdus":[${json}]}`))).toBe("no failure");
    expect(failureOfSending(message(bob, nested(126)))).toBe("400 M_BAD_JSON");
  });

  test("a lone surrogate is never signed", () => {
    expect(failureOfSending(message(bob, { body: "\ud800" }))).toBe("400 M_BAD_JSON");
  });
});

test("a peer's template is checked, and loses any id, hash or signature that the peer put there", () => {
  const { version, heads } = TestRoom.populated("10");
  const template = pduTemplate({
    version,
    roomId: heads[0].roomId,
    template: member(bob, "join"),
    prevEvents: heads,
    authEvents: [],
    timestamp: 1,
  });
  const finish = (changes) => finishPdu({ ...template, ...changes }, version, "b.test", keyOf("b.test"), "x");
  expect(finish({ event_id: "$x", hashes: { sha256: "x" }, signatures: { a: {} }, unsigned: {} })).toEqual(
    finish({}),
  );
  expect(failureOf(() => finish({ prev_events: "none" }))).toBe("400 M_BAD_JSON");
});

test("state map keys are unambiguous", () => {
  const pairs = [
    ["a", "b"],
    ["ab", ""],
    ["", "ab"],
    ["1:a", "b"],
    ["a\0", "b"],
    ["a", "\0b"],
  ];
  expect(pairs.map((pair) => splitStateKey(stateKeyOf(...pair)))).toEqual(pairs);
});
