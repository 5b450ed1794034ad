import {
  arrayAt,
  byteLength,
  defaultPushRules,
  type Json,
  type JsonObject,
  JsonObjectSchema,
  PUSH_RULE_KINDS,
  type PushRule,
  type PushRuleSet,
  stringAt,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { z } from "zod";

/** The type of the account data that holds a user's differences, and that clients read the whole set from. */
export const PUSH_RULES = "m.push_rules";

export const RuleKind = z.enum(PUSH_RULE_KINDS);
export type RuleKind = z.output<typeof RuleKind>;

export const Actions: z.ZodType<Json[]> = z
  .array(
    z.union([
      // The last two have no effect any more, but clients still send them.
      z.enum(["notify", "dont_notify", "coalesce"]),
      JsonObjectSchema.refine(
        (action) => stringAt(action, "set_tweak") !== undefined,
        "expected a set_tweak",
      ),
    ]),
  )
  .max(20)
  // They are stored with each event that they apply to.
  .refine((actions) => byteLength(stringifyJson(actions)) <= 1024, "expected at most 1,024 bytes of actions");

export const Conditions = z
  .array(JsonObjectSchema.refine((condition) => stringAt(condition, "kind") !== undefined, "expected a kind"))
  .max(50);

const RuleName = z.object({ kind: RuleKind, rule_id: z.string() });

const OwnRule = RuleName.extend({
  enabled: z.boolean(),
  actions: Actions,
  conditions: Conditions.optional(),
  pattern: z.string().optional(),
});
const AdjustedRule = RuleName.extend({ enabled: z.boolean().optional(), actions: Actions.optional() });

export type Differences = {
  /** The user's own rules. Those of one kind are in order, from the highest priority down. */
  added: z.output<typeof OwnRule>[];
  /** Changes to the server's rules. */
  adjusted: z.output<typeof AdjustedRule>[];
};

/** A rule that cannot be read, as from an archive, is left out: it must not stop its owner's syncs or rooms. */
export function parseDifferences(stored: JsonObject | undefined): Differences {
  return {
    added: arrayAt(stored, "added").flatMap((rule) => OwnRule.safeParse(rule).data ?? []),
    adjusted: arrayAt(stored, "adjusted").flatMap((rule) => AdjustedRule.safeParse(rule).data ?? []),
  };
}

/** https://spec.matrix.org/v1.19/client-server-api/#predefined-rules */
export function effectiveRules(userId: UserId, { added, adjusted }: Differences): PushRuleSet {
  const rules = defaultPushRules(userId);
  for (const { kind, ...adjustment } of adjusted) {
    rules[kind] = rules[kind].map((rule) =>
      rule.rule_id === adjustment.rule_id ? { ...rule, ...adjustment } : rule,
    );
  }
  const isMaster = (rule: PushRule): boolean => rule.rule_id === ".m.rule.master";
  for (const kind of RuleKind.options) {
    rules[kind] = [
      ...rules[kind].filter(isMaster),
      ...added
        .filter((rule) => rule.kind === kind)
        .map(({ kind: _, ...rule }) => ({ ...rule, default: false })),
      ...rules[kind].filter((rule) => !isMaster(rule)),
    ];
  }
  return rules;
}
