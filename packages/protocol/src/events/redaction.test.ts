import { bob, message, TestRoom, versions } from "../../test/room.ts";
import { redact } from "../index.ts";

describe.each(versions())("a redaction in room version %s", (id) => {
  const room = TestRoom.created(id);
  const { pdu } = room.build(message(bob));
  const contentAfter = (type, content) => redact({ ...pdu, type, content }, room.version).content;

  test.each([
    ["m.room.member", "membership", 1, 12],
    ["m.room.member", "join_authorised_via_users_server", 9, 12],
    ["m.room.create", "creator", 1, 12],
    ["m.room.create", "m.federate", 11, 12],
    ["m.room.join_rules", "join_rule", 1, 12],
    ["m.room.join_rules", "allow", 8, 12],
    ["m.room.aliases", "aliases", 1, 5],
    ["m.room.history_visibility", "history_visibility", 1, 12],
    ["m.room.redaction", "redacts", 11, 12],
    ["m.room.power_levels", "invite", 11, 12],
    ...["ban", "events", "events_default", "kick", "redact", "state_default", "users", "users_default"].map(
      (key) => ["m.room.power_levels", key, 1, 12],
    ),
  ])("keeps %s's %s only in versions %d to %d", (type, key, first, last) => {
    expect(contentAfter(type, { [key]: "kept" })).toEqual(
      versions(first, last).includes(id) ? { [key]: "kept" } : {},
    );
  });

  test("empties all other content", () => {
    for (const type of [
      "m.room.message",
      "m.room.member",
      "m.room.power_levels",
      "constructor",
      "__proto__",
    ]) {
      expect(contentAfter(type, { body: "a", displayname: "a", notifications: {} })).toEqual({});
    }
  });

  test("keeps a third-party invite's signed part from version 11", () => {
    const content = contentAfter("m.room.member", {
      third_party_invite: { display_name: "a", signed: { token: "t" } },
    });
    expect(content).toEqual(Number(id) < 11 ? {} : { third_party_invite: { signed: { token: "t" } } });
  });

  test("drops unknown top-level keys, and from version 11 the legacy ones", () => {
    const legacy = { origin: "a", membership: "join", prev_state: [] };
    const redacted = redact(
      { ...pdu, ...legacy, state_key: "", redacts: "$a", unsigned: {}, other: 1 },
      room.version,
    );
    expect(redacted).toEqual({ ...pdu, state_key: "", content: {}, ...(Number(id) < 11 ? legacy : {}) });
  });
});
