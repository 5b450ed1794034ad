// https://spec.matrix.org/v1.19/client-server-api/#push-notifications
import { setImmediate } from "node:timers/promises";
import { DEFAULT_RULES, loadRulesInRoom, type RoomRules } from "@insula/accounts/push-rules";
import {
  arrayAt,
  isUserId,
  membershipOf,
  objectAt,
  PushEvaluation,
  type RankedRule,
  stringAt,
  type UserId,
} from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import { relationOf } from "../relations/relation.ts";
import { subscribersOf } from "../thread-subscriptions/subscribers.ts";
import type { RoomDraft } from "../write/draft.ts";
import { type Cohort, type Roster, rosterOf } from "./roster.ts";
import { type Group, groupOf, writeVerdict } from "./verdict.ts";

const MAX_HOPS = 3;
const STEPS_PER_TURN = 100_000;
/** Building one member's rules, in the evaluation's steps. */
const STEPS_PER_PERSON = 1000;
const NO_ONE: ReadonlySet<UserId> = new Set();

/** Gives a live event its thread and its verdict, which are stored in its own row. */
export async function evaluatePushRules(draft: RoomDraft, event: StoredEvent): Promise<void> {
  if (draft.changeOf(event) === undefined || event.position !== undefined || event.redactedBy !== undefined)
    return;
  event.threadId = await threadOf(draft, event);
  event.verdict = await verdictOn(draft, event);
}

/** https://spec.matrix.org/v1.19/client-server-api/#marking-notifications-as-read */
async function threadOf(draft: RoomDraft, start: StoredEvent): Promise<string | undefined> {
  let relation = relationOf(start.pdu);
  for (let hops = 0; relation !== undefined; hops++) {
    const { parentId, relType } = relation;
    if (relType === "m.thread") return parentId;
    const parent = hops < MAX_HOPS ? (await draft.graph.eventsById([parentId])).get(parentId) : undefined;
    relation = parent && relationOf(parent.pdu);
  }
  return undefined;
}

async function verdictOn(draft: RoomDraft, event: StoredEvent): Promise<string | undefined> {
  const { tenant, room, state } = draft;
  const { sender } = event.pdu;
  const roster = await rosterOf(tenant, room, sender);
  const people = singledOut(draft, event, roster);
  if (people.length === 0 && roster.members.size === Number(roster.members.has(sender))) return undefined;

  const { threadId } = event;
  const isInThread = threadId !== undefined;
  const subscribers = isInThread ? await subscribersOf(tenant, threadId) : NO_ONE;
  const context = { memberCount: room.joinedCount, levels: await state.powerLevels(), isInThread };
  const evaluation = new PushEvaluation(event, context);
  let turnEnds = STEPS_PER_TURN;
  async function takeTurns(): Promise<void> {
    await setImmediate();
    turnEnds = evaluation.steps + STEPS_PER_TURN;
  }

  const usual = evaluation.actionsUnder(DEFAULT_RULES.common);
  const differing = new Map<Cohort | undefined, string>();
  const cohorts = new Map<string, Cohort[]>();
  for (const cohort of roster.cohorts.values()) {
    const actions = evaluation.actionsUnder(cohort.rules.common);
    if (actions !== usual) {
      differing.set(cohort, actions);
      append(cohorts, actions, cohort);
    }
    if (evaluation.steps > turnEnds) await takeTurns();
  }

  const individuals = new Map<string, UserId[]>();
  function note(userId: UserId, actions: string): void {
    const expected = differing.get(roster.members.get(userId)?.cohort) ?? usual;
    if (actions !== expected) append(individuals, actions, userId);
  }
  const [ofSubscribers, ofOthers] = [new Map<string, string>(), new Map<string, string>()];
  for (const [userId, { signature, common }] of interestedIn(event, roster, subscribers, people)) {
    const isSubscribed = subscribers.has(userId);
    const bySignature = isSubscribed ? ofSubscribers : ofOthers;
    const actions = bySignature.get(signature) ?? evaluation.actionsUnder(common, { isSubscribed });
    bySignature.set(signature, actions);
    note(userId, actions);
    if (evaluation.steps > turnEnds) await takeTurns();
  }
  for await (const { userId, rules, displayName } of describe(draft, roster, people)) {
    note(userId, evaluation.actionsUnder(rules, { displayName, isSubscribed: subscribers.has(userId) }));
    evaluation.steps += STEPS_PER_PERSON;
    if (evaluation.steps > turnEnds) await takeTurns();
  }
  return writeVerdict(draft, usual, [
    ...Array.from(individuals, ([actions, userIds]): [string, Group] => [actions, groupOf(userIds)]),
    ...Array.from(cohorts, ([actions, alike]): [string, Group] => [actions, roster.groupOf(alike)]),
  ]);
}

/** The local users for whom the event may not be what it is for others with the same rules. */
function singledOut(draft: RoomDraft, event: StoredEvent, roster: Roster): UserId[] {
  const { content, sender, state_key: stateKey } = event.pdu;
  // The roster has yet to hear of those who joined earlier in this commit.
  const newcomers = draft.graph.addedEvents().filter((added) => membershipOf(added) === "join");
  const people = new Set([
    ...arrayAt(objectAt(content, "m.mentions"), "user_ids").filter(
      (id) => isUserId(id) && roster.members.has(id),
    ),
    ...roster.names.candidatesIn(stringAt(content, "body") ?? ""),
    ...newcomers.map(({ pdu }) => pdu.state_key),
    ...(membershipOf(event) === "invite" ? [stateKey] : []),
  ]);
  return [...people].filter(isUserId).filter((userId) => userId !== sender && draft.tenant.owns(userId));
}

/** The members who follow the event's thread or have a keyword in it, with the rules that can match. */
function interestedIn(
  { pdu }: StoredEvent,
  { members, keywords }: Roster,
  subscribers: ReadonlySet<UserId>,
  except: readonly UserId[],
): Map<UserId, RoomRules> {
  const found = new Map<UserId, RoomRules>();
  for (const userId of subscribers) {
    const member = members.get(userId);
    if (member !== undefined) found.set(userId, member.cohort?.rules ?? DEFAULT_RULES);
  }
  for (const userId of keywords.candidatesIn(stringAt(pdu.content, "body") ?? "")) {
    found.set(userId, members.get(userId)?.rules ?? DEFAULT_RULES);
  }
  for (const userId of except) found.delete(userId);
  return found;
}

async function* describe(
  { tenant, room, state }: RoomDraft,
  roster: Roster,
  people: readonly UserId[],
): AsyncGenerator<{ userId: UserId; rules: RankedRule[]; displayName: string | undefined }> {
  if (people.length === 0) return;
  const unlisted = people.filter((userId) => !roster.members.has(userId));
  const loaded = await loadRulesInRoom(tenant, unlisted, room.roomId);
  const members = await state.getMany(people.map((userId) => ["m.room.member", userId]));
  const names = new Map(members.map(({ pdu }) => [pdu.state_key, stringAt(pdu.content, "displayname")]));
  for (const userId of people) {
    const rules = loaded.get(userId) ?? roster.members.get(userId)?.rules ?? DEFAULT_RULES;
    yield { userId, rules: rules.of(userId), displayName: names.get(userId) };
  }
}

function append<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}
