import { alice, bob } from "../../test/room.ts";
import {
  defaultPushRules,
  powerLevels,
  PushEvaluation,
  rankRules,
  requireRoomVersion,
  tweaksOf,
} from "../index.ts";

const NO_RULES = { override: [], content: [], postcontent: [], room: [], sender: [], underride: [] };
const notify = { rule_id: "mine", enabled: true, default: false, actions: ["notify"] };

function evaluationOf(content, { type = "m.room.message", state_key, memberCount = 3, levels = {} } = {}) {
  const state = (wanted) => (wanted === "m.room.power_levels" ? { pdu: { content: levels } } : undefined);
  return new PushEvaluation(
    { eventId: "$event", roomId: "!room:a.test", pdu: { type, state_key, sender: bob, content } },
    { memberCount, levels: powerLevels(state, requireRoomVersion("10")) },
  );
}

function outcome(rules, ...event) {
  const actions = JSON.parse(evaluationOf(...event).actionsUnder(rankRules(rules), { displayName: "Al* B" }));
  return actions.length === 0 ? "quiet" : ["notify", ...Object.keys(tweaksOf(actions))].join(" ");
}

const holds = (condition, ...event) =>
  outcome({ ...NO_RULES, override: [{ ...notify, conditions: [condition] }] }, ...event) === "notify";
const match = (key, pattern) => ({ kind: "event_match", key, pattern });
const is = (key, value) => ({ kind: "event_property_is", key, value });
const contains = (key, value) => ({ kind: "event_property_contains", key, value });

test.each([
  [match("content.topic", "lunc?*"), { topic: "LUNCH plans" }, true],
  [match("content.topic", "lunc?*"), { topic: " lunch" }, false],
  [match("content.topic", "*"), { topic: null }, false],
  [match("content.constructor", "*"), {}, false],
  [match("content.body", "ex*ple"), { body: "An exciting triple-whammy" }, true],
  [match("content.body", "Tea"), { body: "steam, tea!" }, true],
  [match("content.body", "tea"), { body: "steam tea_pot" }, false],
  [match("room_id", "!room:a.test"), {}, true],
  [match("state_key", ""), {}, false],
  [{ kind: "event_match", key: "type" }, {}, false],
  [is("content.m\\.federate", true), { "m.federate": true }, true],
  [is("content.m\\.federate", true), { "m.federate": 1 }, false],
  [is("content.a.b", null), { a: { b: null } }, true],
  [is("content.a", null), {}, false],
  [{ kind: "event_property_is", key: "content.a" }, {}, false],
  [contains("content.list", 7), { list: [{}, "7", 7] }, true],
  [contains("content.list", "a"), { list: "a" }, false],
  [{ kind: "contains_display_name" }, { body: "hi, al* b!" }, true],
  [{ kind: "contains_display_name" }, { body: "hi, alan b!" }, false],
  [{ kind: "org.example.unknown" }, {}, false],
])("%j on %j is %s", (condition, content, expected) => {
  expect(holds(condition, content)).toBe(expected);
});

test("a member count is compared as the rule says", () => {
  const tried = ["3", "==3", "2", "<3", "<4", "<=3", ">3", ">2", ">=3", ">=4", "=3", "three", ""];
  expect(tried.filter((count) => holds({ kind: "room_member_count", is: count }, {}))).toEqual([
    "3",
    "==3",
    "<4",
    "<=3",
    ">2",
    ">=3",
  ]);
});

test.each([
  ["a message", "notify", { body: "hi" }],
  ["a message between two", "notify sound", { body: "hi" }, { memberCount: 2 }],
  ["a notice", "quiet", { msgtype: "m.notice", "m.mentions": { user_ids: [alice] } }],
  ["a mention", "notify sound highlight", { "m.mentions": { user_ids: [alice] } }],
  ["a name in the body", "notify sound highlight", { body: "Alice?" }],
  ["a name beside intentional mentions", "notify", { body: "Alice? Al* B? @room", "m.mentions": {} }],
  ["a room mention without the power", "notify", { "m.mentions": { room: true } }],
  [
    "a room mention",
    "notify highlight",
    { "m.mentions": { room: true } },
    { levels: { users: { [bob]: 50 } } },
  ],
  ["@room", "notify highlight", { body: "@room" }, { levels: { notifications: { room: 0 } } }],
  ["an edit", "quiet", { body: "hi", "m.relates_to": { rel_type: "m.replace" } }],
  ["an invite", "notify sound", { membership: "invite" }, { type: "m.room.member", state_key: alice }],
  ["another's invite", "quiet", { membership: "invite" }, { type: "m.room.member", state_key: bob }],
  ["a tombstone", "notify highlight", {}, { type: "m.room.tombstone", state_key: "" }],
  ["a poll", "notify", {}, { type: "org.matrix.msc3381.poll.start" }],
])("by default, %s is: %s", (_, expected, ...event) => {
  expect(outcome(defaultPushRules(alice), ...event)).toBe(expected);
});

test("kinds are tried in order, and neither a disabled rule nor a historical action counts", () => {
  const rules = {
    ...NO_RULES,
    override: [{ ...notify, enabled: false }],
    content: [
      { ...notify, pattern: "cake", actions: ["notify", "coalesce", { set_tweak: "led", value: 1 }] },
    ],
    room: [{ ...notify, rule_id: "!room:a.test", actions: ["dont_notify"] }],
    sender: [{ ...notify, rule_id: bob }],
  };
  expect(outcome(rules, { body: "cake" })).toBe("notify led");
  expect(outcome(rules, { body: "tea" })).toBe("quiet");
  expect(outcome({ ...rules, room: [] }, { body: "tea" })).toBe("notify");
});

test.each(["a*", "b "])(
  "costly patterns like %j spend only their owner's budget, and the server's rules still apply",
  (start) => {
    const evaluation = evaluationOf({ body: "ab ".repeat(20_000) });
    const content = Array.from({ length: 2000 }, (_, n) => ({
      ...notify,
      pattern: start + "ab ".repeat(n % 300) + (start === "a*" ? n : ""),
      actions: [],
    }));
    const last = { ...notify, pattern: "a*b", actions: [] };
    const defaults = defaultPushRules(alice);

    expect(evaluation.actionsUnder(rankRules({ ...defaults, content: [...content, last] }))).toBe(
      '["notify"]',
    );
    expect(evaluation.steps).toBeLessThan(1_000_000);
    expect(evaluation.actionsUnder(rankRules({ ...defaults, content: [last] }))).toBe("[]");
  },
);
