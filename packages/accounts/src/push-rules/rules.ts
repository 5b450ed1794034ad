// https://spec.matrix.org/v1.19/client-server-api/#push-rules-api
import {
  defaultPushRules,
  invalidParam,
  type MatrixError,
  missingParam,
  notFound,
  type PushRule,
  type PushRuleSet,
  type RoomId,
  tooLarge,
  UNSUBSCRIBED_THREAD_RULE,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { loadEntry, parseContent, updateAccountData } from "../account-data/storage.ts";
import {
  type Differences,
  effectiveRules,
  parseDifferences,
  PUSH_RULES,
  type RuleKind,
} from "./differences.ts";

/** Muting a room takes one rule. */
const MAX_RULES = 2000;

interface RuleName {
  readonly kind: RuleKind;
  readonly ruleId: string;
}

type Definition = Pick<PushRule, "actions" | "conditions" | "pattern">;
export type Adjustment = Pick<PushRule, "enabled"> | Pick<PushRule, "actions">;

const isNamed =
  ({ kind, ruleId }: RuleName) =>
  (rule: { kind: RuleKind; rule_id: string }): boolean =>
    rule.kind === kind && rule.rule_id === ruleId;

function noSuchRule({ kind, ruleId }: RuleName): MatrixError {
  return notFound(`You have no ${kind} rule called "${ruleId}"`);
}

function isPredefined(userId: UserId, { kind, ruleId }: RuleName): boolean {
  return defaultPushRules(userId)[kind].some((rule) => rule.rule_id === ruleId);
}

function editRules(tenant: Tenant, userId: UserId, edit: (differences: Differences) => void): Promise<void> {
  return updateAccountData(tenant, { userId, type: PUSH_RULES }, (stored) => {
    const differences = parseDifferences(stored);
    edit(differences);
    return differences;
  });
}

export async function getPushRules(tenant: Tenant, userId: UserId): Promise<PushRuleSet> {
  const entry = await loadEntry(tenant, { userId, type: PUSH_RULES });
  return effectiveRules(userId, parseDifferences(entry && parseContent(entry.json)));
}

export async function getPushRule(tenant: Tenant, userId: UserId, name: RuleName): Promise<PushRule> {
  const rule = (await getPushRules(tenant, userId))[name.kind].find((each) => each.rule_id === name.ruleId);
  if (rule === undefined) throw noSuchRule(name);
  return rule;
}

/** A rule that exists keeps whether it is enabled, and its place unless another is asked for. */
export function putPushRule(
  tenant: Tenant,
  userId: UserId,
  name: RuleName,
  { before, after, ...definition }: Definition & { readonly before?: string; readonly after?: string },
): Promise<void> {
  const { kind, ruleId } = name;
  if (kind === "postcontent") throw invalidParam("Only the server has postcontent rules");
  if (/^\.|[/\\]/.test(ruleId)) throw invalidParam("A rule's ID may not begin with a dot, or hold a slash");
  const fields = fieldsFor(kind, definition);
  const neighbour = before ?? after;
  return editRules(tenant, userId, ({ added }) => {
    const oldIndex = added.findIndex(isNamed(name));
    const [old] = oldIndex < 0 ? [] : added.splice(oldIndex, 1);
    if (added.length >= MAX_RULES) throw tooLarge(`A user may have at most ${MAX_RULES} push rules`);
    let index = Math.max(oldIndex, 0);
    if (neighbour !== undefined && (old === undefined || neighbour !== ruleId)) {
      index = added.findIndex(isNamed({ kind, ruleId: neighbour }));
      if (index < 0) throw invalidParam(`"${neighbour}" is not one of your own ${kind} rules`);
      if (before === undefined) index++;
    }
    added.splice(index, 0, { kind, rule_id: ruleId, enabled: old?.enabled ?? true, ...fields });
  });
}

function fieldsFor(kind: RuleKind, { actions, conditions = [], pattern }: Definition): Definition {
  if (kind === "override" || kind === "underride") return { actions, conditions };
  if (kind !== "content") return { actions };
  if (pattern === undefined) throw missingParam(`A content rule needs a "pattern"`);
  return { actions, pattern };
}

export function deletePushRule(tenant: Tenant, userId: UserId, name: RuleName): Promise<void> {
  if (isPredefined(userId, name))
    throw invalidParam("The server's rules cannot be deleted: disable it instead");
  return editRules(tenant, userId, ({ added }) => {
    const index = added.findIndex(isNamed(name));
    if (index < 0) throw noSuchRule(name);
    added.splice(index, 1);
  });
}

/** Works on the server's rules as well as the user's own. */
export function adjustPushRule(
  tenant: Tenant,
  userId: UserId,
  name: RuleName,
  adjustment: Adjustment,
): Promise<void> {
  return editRules(tenant, userId, ({ added, adjusted }) => {
    const rule = added.find(isNamed(name)) ?? adjusted.find(isNamed(name));
    if (rule !== undefined) Object.assign(rule, adjustment);
    else if (isPredefined(userId, name))
      adjusted.push({ kind: name.kind, rule_id: name.ruleId, ...adjustment });
    else throw noSuchRule(name);
  });
}

/** For a user who has a client that subscribes to threads. Their own choice for the rule, if any, stands. */
export function quietUnsubscribedThreads(tenant: Tenant, userId: UserId): Promise<void> {
  const name: RuleName = { kind: "postcontent", ruleId: UNSUBSCRIBED_THREAD_RULE };
  return updateAccountData(tenant, { userId, type: PUSH_RULES }, (stored) => {
    const { added, adjusted } = parseDifferences(stored);
    const old = adjusted.find(isNamed(name));
    if (old?.enabled !== undefined) return undefined;
    const enabled = { kind: name.kind, rule_id: name.ruleId, enabled: true, ...old };
    return { added, adjusted: [...adjusted.filter((rule) => rule !== old), enabled] };
  });
}

/** Gives room `to` each of the user's own rules that names room `from`, unless it has that rule already. */
export function copyRoomPushRules(tenant: Tenant, userId: UserId, from: RoomId, to: RoomId): Promise<void> {
  return updateAccountData(tenant, { userId, type: PUSH_RULES }, (stored) => {
    const differences = parseDifferences(stored);
    const { added } = differences;
    const extended = added.flatMap((rule) => {
      const ruleId = rule.rule_id.replace(from, () => to);
      if (ruleId === rule.rule_id || added.some(isNamed({ kind: rule.kind, ruleId }))) return [rule];
      const conditions = rule.conditions?.map((each) =>
        each.pattern === from ? { ...each, pattern: to } : each,
      );
      return [rule, { ...rule, rule_id: ruleId, conditions }];
    });
    const fits = extended.length > added.length && extended.length <= MAX_RULES;
    return fits ? { ...differences, added: extended } : undefined;
  });
}
