import { localpartOf, type UserId } from "../identifiers/ids.ts";
import type { Json, JsonObject } from "../json/values.ts";

export type PushRule = {
  rule_id: string;
  default: boolean;
  enabled: boolean;
  actions: Json[];
  conditions?: JsonObject[];
  pattern?: string;
};

/** From the highest priority down. `postcontent` is MSC4306's, and holds only the server's rules. */
export const PUSH_RULE_KINDS = ["override", "content", "postcontent", "room", "sender", "underride"] as const;

/** Rules by kind, each list from the highest priority down. */
export type PushRuleSet = Record<(typeof PUSH_RULE_KINDS)[number], PushRule[]>;

function rule(name: string, conditions: JsonObject[], actions: Json[]): PushRule {
  return { rule_id: `.m.rule.${name}`, default: true, enabled: true, conditions, actions };
}

const matches = (key: string, pattern: string): JsonObject => ({ kind: "event_match", key, pattern });
const propertyIs = (key: string, value: Json): JsonObject => ({ kind: "event_property_is", key, value });
const typeIs = (type: string): JsonObject => matches("type", type);
const hasTwoMembers = (): JsonObject => ({ kind: "room_member_count", is: "2" });
const sound = (value: string): JsonObject => ({ set_tweak: "sound", value });
const highlight = (): JsonObject => ({ set_tweak: "highlight" });

const mayNotifyRoom = (): JsonObject => ({ kind: "sender_notification_permission", key: "room" });

/** https://github.com/matrix-org/matrix-spec-proposals/pull/3930 */
function pollRule(step: "start" | "response" | "end", actions: Json[], isOneToOne = false): PushRule {
  const conditions = [...(isOneToOne ? [hasTwoMembers()] : []), typeIs(`org.matrix.msc3381.poll.${step}`)];
  const name = `poll_${step}${isOneToOne ? "_one_to_one" : ""}`;
  return { ...rule(name, conditions, actions), rule_id: `.org.matrix.msc3930.rule.${name}` };
}

/** https://github.com/matrix-org/matrix-spec-proposals/pull/4306 */
export const THREAD_CONDITION = "io.element.msc4306.thread_subscription";
const SUBSCRIBED_THREAD_RULE = ".io.element.msc4306.rule.subscribed_thread";
/** It starts disabled: by the spec a reply in a thread notifies, and most clients have no way to subscribe. */
export const UNSUBSCRIBED_THREAD_RULE = ".io.element.msc4306.rule.unsubscribed_thread";

function threadRule(ruleId: string, subscribed: boolean, actions: Json[]): PushRule {
  return { ...rule("", [{ kind: THREAD_CONDITION, subscribed }], actions), rule_id: ruleId };
}

const named = (...names: string[]): ReadonlySet<string> => new Set(names.map((name) => `.m.rule.${name}`));

/**
 * These look for mentions in the body of an event that has no `m.mentions`. Matrix v1.17 dropped them, but the
 * earlier versions that we serve have them, and many bots and bridges mention people in no other way.
 */
export const LEGACY_MENTION_RULES = named("contains_display_name", "contains_user_name", "roomnotif");

/** These match only an event that names or invites their owner. */
export const PERSONAL_RULES = named(
  "invite_for_me",
  "is_user_mention",
  "contains_display_name",
  "contains_user_name",
);

/** https://spec.matrix.org/v1.19/client-server-api/#predefined-rules */
export function defaultPushRules(userId: UserId): PushRuleSet {
  return {
    override: [
      { ...rule("master", [], []), enabled: false },
      rule("suppress_notices", [matches("content.msgtype", "m.notice")], []),
      rule(
        "invite_for_me",
        [typeIs("m.room.member"), matches("content.membership", "invite"), matches("state_key", userId)],
        ["notify", sound("default")],
      ),
      rule("member_event", [typeIs("m.room.member")], []),
      rule(
        "is_user_mention",
        [{ kind: "event_property_contains", key: "content.m\\.mentions.user_ids", value: userId }],
        ["notify", sound("default"), highlight()],
      ),
      rule(
        "contains_display_name",
        [{ kind: "contains_display_name" }],
        ["notify", sound("default"), highlight()],
      ),
      rule(
        "is_room_mention",
        [propertyIs("content.m\\.mentions.room", true), mayNotifyRoom()],
        ["notify", highlight()],
      ),
      rule("roomnotif", [matches("content.body", "@room"), mayNotifyRoom()], ["notify", highlight()]),
      rule("tombstone", [typeIs("m.room.tombstone"), matches("state_key", "")], ["notify", highlight()]),
      rule("reaction", [typeIs("m.reaction")], []),
      rule("room.server_acl", [typeIs("m.room.server_acl"), matches("state_key", "")], []),
      rule("suppress_edits", [propertyIs("content.m\\.relates_to.rel_type", "m.replace")], []),
      pollRule("response", []),
    ],
    content: [
      {
        rule_id: ".m.rule.contains_user_name",
        default: true,
        enabled: true,
        pattern: localpartOf(userId),
        actions: ["notify", sound("default"), highlight()],
      },
    ],
    postcontent: [
      { ...threadRule(UNSUBSCRIBED_THREAD_RULE, false, []), enabled: false },
      threadRule(SUBSCRIBED_THREAD_RULE, true, ["notify", sound("default")]),
    ],
    room: [],
    sender: [],
    underride: [
      rule("call", [typeIs("m.call.invite")], ["notify", sound("ring")]),
      rule(
        "encrypted_room_one_to_one",
        [hasTwoMembers(), typeIs("m.room.encrypted")],
        ["notify", sound("default")],
      ),
      rule("room_one_to_one", [hasTwoMembers(), typeIs("m.room.message")], ["notify", sound("default")]),
      rule("message", [typeIs("m.room.message")], ["notify"]),
      rule("encrypted", [typeIs("m.room.encrypted")], ["notify"]),
      pollRule("start", ["notify", sound("default")], true),
      pollRule("start", ["notify"]),
      pollRule("end", ["notify", sound("default")], true),
      pollRule("end", ["notify"]),
    ],
  };
}
