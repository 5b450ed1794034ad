import { alice } from "../../test/room.ts";
import { defaultPushRules } from "../index.ts";

const { override, underride } = defaultPushRules(alice);
const names = (rules) => rules.map((rule) => rule.rule_id.replace(/^.*\.rule\./, "")).join(" ");

test("the predefined rules come in the spec's order", () => {
  expect(names(override)).toBe(
    "master suppress_notices invite_for_me member_event is_user_mention contains_display_name is_room_mention roomnotif tombstone reaction room.server_acl suppress_edits poll_response",
  );
  expect(names(underride)).toBe(
    "call encrypted_room_one_to_one room_one_to_one message encrypted poll_start_one_to_one poll_start poll_end_one_to_one poll_end",
  );
});

test("only the master rule starts disabled", () => {
  expect(names([...override, ...underride].filter((rule) => !rule.enabled))).toBe("master");
});

test("invites and mentions are matched against the user's own id", () => {
  expect(override[2].conditions).toContainEqual({ kind: "event_match", key: "state_key", pattern: alice });
  expect(override[4].conditions).toEqual([
    { kind: "event_property_contains", key: "content.m\\.mentions.user_ids", value: alice },
  ]);
});
