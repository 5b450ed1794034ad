import { failureOf } from "../../test/errors.ts";
import { bob, dave, alice, keyOf, member, message, TestRoom, versions } from "../../test/room.ts";
import {
  canonicalJson,
  countersign,
  parseJson,
  parseRemoteEvent,
  requiredSigners,
  signPdu,
  verifyEvent,
} from "../index.ts";

const keysValidUntil = (validUntil) => (serverName, keyId) =>
  keyId === "ed25519:1" ? { publicKey: keyOf(serverName).publicKey, validUntil } : undefined;

describe.each(versions())("in room version %s", (id) => {
  const room = TestRoom.populated(id);
  const { version } = room;
  const sent = room.build(message(bob));
  const receive = (pdu, keys = keysValidUntil(Infinity)) =>
    verifyEvent(parseRemoteEvent(pdu, version), version, keys);
  const failureOfReceiving = (pdu, keys?) => failureOf(() => receive(pdu, keys));

  test("every event built here verifies under the same id, without its unsigned data", () => {
    for (const event of [...room.events.values(), sent]) {
      expect(receive({ ...JSON.parse(event.json), unsigned: parseJson('{"age":1.5}') })).toEqual({
        ...event,
        redacted: false,
      });
    }
  });

  test("an event whose content was changed is redacted", () => {
    const received = receive({ ...sent.pdu, content: { body: "forged" }, extra: 1 });
    const pdu = { ...sent.pdu, content: {} };
    expect(received).toEqual({ ...sent, pdu, json: canonicalJson(pdu), redacted: true });
  });

  test("an event whose signed part was changed is refused", () => {
    expect(failureOfReceiving({ ...sent.pdu, sender: dave })).toBe("403 M_FORBIDDEN");
  });

  test("the sender's server must have signed with a key that we know", () => {
    expect(failureOfReceiving({ ...sent.pdu, signatures: {} })).toBe("403 M_FORBIDDEN");
    expect(failureOfReceiving(sent.pdu, () => undefined)).toBe("403 M_FORBIDDEN");
    expect(
      failureOfReceiving(signPdu({ ...sent.pdu, signatures: {} }, version, "a.test", keyOf("a.test"))),
    ).toBe("403 M_FORBIDDEN");
  });

  test("a further signature is skipped if its key is unknown, and must be valid otherwise", () => {
    const pdu = {
      ...sent.pdu,
      signatures: { "b.test": { ...sent.pdu.signatures["b.test"], "ed25519:2": "bad" } },
    };
    expect(failureOfReceiving(pdu)).toBe("no failure");
    expect(failureOfReceiving(pdu, () => ({ ...keyOf("b.test"), validUntil: Infinity }))).toBe(
      "403 M_FORBIDDEN",
    );
  });

  test("an expired key counts only before version 5", () => {
    expect(failureOfReceiving(sent.pdu, keysValidUntil(sent.pdu.origin_server_ts))).toBe("no failure");
    expect(failureOfReceiving(sent.pdu, keysValidUntil(sent.pdu.origin_server_ts - 1))).toBe(
      Number(id) < 5 ? "no failure" : "403 M_FORBIDDEN",
    );
  });

  test("a key that its server has retired proves nothing sent afterwards", () => {
    const retiredAt = (validUntil) => () => ({ ...keyOf("b.test"), validUntil, retired: true });
    expect(failureOfReceiving(sent.pdu, retiredAt(sent.pdu.origin_server_ts))).toBe("no failure");
    expect(failureOfReceiving(sent.pdu, retiredAt(sent.pdu.origin_server_ts - 1))).toBe("403 M_FORBIDDEN");
  });

  test("a restricted join needs its authoriser's signature from version 8", () => {
    const { pdu } = room.build(member(dave, "join", dave, { join_authorised_via_users_server: alice }));
    expect(failureOfReceiving(pdu)).toBe(Number(id) < 8 ? "no failure" : "403 M_FORBIDDEN");
    const vouched = countersign(parseRemoteEvent(pdu, version), version, "a.test", keyOf("a.test"));
    const { json } = verifyEvent(vouched, version, keysValidUntil(Infinity));
    expect(Object.keys(parseJson(json).signatures)).toEqual(["a.test", "b.test"]);
  });

  test("no other membership needs an authoriser's signature", () => {
    const { pdu } = room.build(member(bob, "leave", bob, { join_authorised_via_users_server: alice }));
    expect(failureOfReceiving(pdu)).toBe("no failure");
  });

  test("a third-party invite may be signed by a server other than its sender's", () => {
    const invite = member(alice, "invite", dave, { third_party_invite: { signed: {} } });
    expect(receive(room.build(invite, { serverName: "b.test", key: keyOf("b.test") }).pdu).redacted).toBe(
      false,
    );
  });

  test("a third_party_invite that the hash does not cover cannot forge an ordinary invite", () => {
    const { pdu } = room.build(member(alice, "invite", dave), { serverName: "b.test", key: keyOf("b.test") });
    expect(failureOfReceiving({ ...pdu, content: { ...pdu.content, third_party_invite: 1 } })).toBe(
      "403 M_FORBIDDEN",
    );
  });

  test("a malformed event is refused", () => {
    const [reference] = sent.pdu.prev_events;
    const malformed = [
      ...[
        "type",
        "sender",
        "content",
        "room_id",
        "depth",
        "origin_server_ts",
        "prev_events",
        "auth_events",
        "hashes",
        "signatures",
      ].flatMap((key) => [{ [key]: undefined }, { [key]: true }]),
      { state_key: null },
      { sender: "bob" },
      { depth: -1 },
      { depth: parseJson("1.5") },
      { depth: parseJson(Number(id) < 6 ? "9223372036854775808" : "9007199254740992") },
      { prev_events: [Number(id) < 3 ? "$a:b" : ["$a:b", {}]] },
      { prev_events: Array(21).fill(reference) },
      { auth_events: Array(11).fill(reference) },
      { event_id: "$no-domain" },
      { signatures: { "b.test": { "ed25519:1": 5 } } },
      { content: { body: "\ud800" } },
      { content: { deep: JSON.parse("[".repeat(127) + "]".repeat(127)) } },
    ];
    expect(
      malformed.filter((change) => failureOfReceiving({ ...sent.pdu, ...change }) !== "400 M_BAD_JSON"),
    ).toEqual([]);
    expect(failureOfReceiving(null)).toBe("400 M_BAD_JSON");
    expect(failureOfReceiving({ ...sent.pdu, content: { body: "a".repeat(65_536) } })).toBe(
      "413 M_TOO_LARGE",
    );
  });
});

test("floats and huge integers verify in version 5 however they are spelt, and are refused in version 6", () => {
  const room = TestRoom.populated("5");
  const { json } = room.build(message(bob, parseJson('{"a":100.0,"b":12345678901234567890}')));
  const respelt = parseJson(json.replace("100.0", "1e2"));
  expect(parseRemoteEvent(respelt, room.version)).toMatchObject({ redacted: false, json });
  expect(failureOf(() => parseRemoteEvent(respelt, new TestRoom("6").version))).toBe("400 M_BAD_JSON");
});

test("the server in a chosen event id must sign too, and few key ids are asked for", () => {
  const room = TestRoom.populated("1");
  const keyIds = Array.from({ length: 100 }, (_, index) => `ed25519:${index}`);
  const signatures = {
    "b.test": Object.fromEntries(["rsa:1", "ed25519:policy_server", ...keyIds].map((keyId) => [keyId, "x"])),
  };
  const event = parseRemoteEvent(
    { ...room.build(message(bob)).pdu, event_id: "$x:c.test", signatures },
    room.version,
  );
  expect(requiredSigners(event, room.version)).toEqual([
    { serverName: "b.test", keyIds: keyIds.slice(0, 8) },
    { serverName: "c.test", keyIds: [] },
  ]);
});
