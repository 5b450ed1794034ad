// https://spec.matrix.org/v1.19/client-server-api/#push-rules
import type { PowerLevels } from "../authorisation/power-levels.ts";
import type { RoomEvent } from "../events/pdu.ts";
import { parsePropertyPath } from "../filters/event-fields.ts";
import { containsGlob, containsWords, matchesGlob } from "../glob.ts";
import { stringifyJson } from "../json/stringify.ts";
import { isJsonObject, type Json, type JsonObject, stringAt, valueAt } from "../json/values.ts";
import {
  LEGACY_MENTION_RULES,
  PUSH_RULE_KINDS,
  type PushRule,
  type PushRuleSet,
  THREAD_CONDITION,
} from "./defaults.ts";

/** An enabled rule of any kind, in the one form that is evaluated. */
export interface RankedRule {
  readonly id: string;
  readonly conditions: readonly JsonObject[];
  /** The same for rules that match the same events. Undefined if that depends on whose rule it is. */
  readonly signature: string | undefined;
  /** As JSON text, so that outcomes are quick to compare. */
  readonly actions: string;
  readonly isDefault: boolean;
}

export interface PushContext {
  readonly memberCount: number;
  readonly levels: PowerLevels;
  readonly isInThread: boolean;
}

/** What conditions may ask about the user whose rules they are. */
interface Owner {
  readonly displayName?: string;
  /** To the event's thread. */
  readonly isSubscribed?: boolean;
}

/** The actions of whatever does not notify. */
export const NO_ACTIONS = "[]";

/** What one user's own patterns may spend on one event, in characters read. Past it they do not match. */
const STEP_BUDGET = 500_000;
/** A plain search reads about this many characters in the time that a wildcard takes for one. */
const PLAIN_SPEED = 64;

/** From the highest priority down. */
export function rankRules(rules: PushRuleSet): RankedRule[] {
  return PUSH_RULE_KINDS.flatMap((kind) =>
    rules[kind]
      .filter(({ enabled }) => enabled)
      .map((rule): RankedRule => {
        const conditions = conditionsOf(kind, rule);
        const isPersonal = conditions.some(
          (each) => each.kind === "contains_display_name" || each.kind === THREAD_CONDITION,
        );
        const actions = rule.actions.filter((action) => action === "notify" || isJsonObject(action));
        return {
          id: rule.rule_id,
          conditions,
          signature: isPersonal ? undefined : stringifyJson(conditions),
          actions: actions.includes("notify") ? JSON.stringify(actions) : NO_ACTIONS,
          isDefault: rule.default,
        };
      }),
  );
}

function conditionsOf(kind: keyof PushRuleSet, rule: PushRule): JsonObject[] {
  if (kind === "content") return [{ kind: "event_match", key: "content.body", pattern: rule.pattern }];
  if (kind === "room") return [{ kind: "event_property_is", key: "room_id", value: rule.rule_id }];
  if (kind === "sender") return [{ kind: "event_property_is", key: "sender", value: rule.rule_id }];
  return rule.conditions ?? [];
}

/** https://spec.matrix.org/v1.19/client-server-api/#actions */
export function tweaksOf(actions: readonly Json[]): JsonObject {
  return Object.fromEntries(
    actions.filter(isJsonObject).flatMap((action) => {
      const name = stringAt(action, "set_tweak");
      const value = action.value ?? (name === "highlight" ? true : undefined);
      return name === undefined || value === undefined ? [] : [[name, value]];
    }),
  );
}

/** Runs many users' rules on one event. What their rules have in common is tested once. */
export class PushEvaluation {
  /** The work done so far, by which a caller knows when to let other requests run. */
  steps = 0;
  readonly #event: JsonObject;
  readonly #sender: string;
  readonly #context: PushContext;
  readonly #hasMentions: boolean;
  readonly #body: string | undefined;
  readonly #tested = new Map<string, boolean>();
  #stepLimit = Infinity;

  constructor({ eventId, roomId, pdu }: RoomEvent, context: PushContext) {
    const { type, sender, content, state_key, origin_server_ts } = pdu;
    this.#event = { type, sender, content, state_key, origin_server_ts, event_id: eventId, room_id: roomId };
    this.#sender = sender;
    this.#context = context;
    this.#hasMentions = valueAt(content, "m.mentions") !== undefined;
    this.#body = stringAt(content, "body")?.toLowerCase();
  }

  /** Those of the first rule that matches. */
  actionsUnder(rules: readonly RankedRule[], owner: Owner = {}): string {
    const ownLimit = this.steps + STEP_BUDGET;
    for (const { id, conditions, signature, actions, isDefault } of rules) {
      if (this.#hasMentions && LEGACY_MENTION_RULES.has(id)) continue;
      this.#stepLimit = isDefault ? Infinity : ownLimit;
      let matches = signature === undefined ? undefined : this.#tested.get(signature);
      if (matches === undefined) {
        matches = conditions.every((condition) => this.#holds(condition, owner));
        if (signature !== undefined && this.steps <= this.#stepLimit) this.#tested.set(signature, matches);
      }
      if (matches) return actions;
    }
    return NO_ACTIONS;
  }

  /** https://spec.matrix.org/v1.19/client-server-api/#conditions-1 */
  #holds(condition: JsonObject, { displayName, isSubscribed = false }: Owner): boolean {
    const { value } = condition;
    const key = stringAt(condition, "key");
    if (!this.#afford(1 + (key?.length ?? 0) / 4)) return false;
    switch (stringAt(condition, "kind") ?? "") {
      case "event_match":
        return this.#matches(key, stringAt(condition, "pattern"));
      case "event_property_is":
        return isScalar(value) && this.#property(key) === value;
      case "event_property_contains": {
        const list = this.#property(key);
        if (!isScalar(value) || !Array.isArray(list)) return false;
        return this.#afford(list.length / PLAIN_SPEED) && list.includes(value);
      }
      case "contains_display_name":
        return displayName !== undefined && displayName !== "" && this.#bodyHas(displayName.toLowerCase());
      case "room_member_count":
        return compares(this.#context.memberCount, stringAt(condition, "is") ?? "");
      case "sender_notification_permission": {
        const { levels } = this.#context;
        return key !== undefined && levels.user(this.#sender) >= levels.notification(key);
      }
      case THREAD_CONDITION:
        return this.#context.isInThread && condition.subscribed === isSubscribed;
      default:
        return false;
    }
  }

  #matches(key: string | undefined, pattern: string | undefined): boolean {
    if (pattern === undefined) return false;
    const [isBody, isPlain] = [key === "content.body", !/[*?]/.test(pattern)];
    if (isBody && isPlain) return this.#bodyHas(pattern.toLowerCase());
    const text = isBody ? this.#body : this.#property(key);
    if (typeof text !== "string") return false;
    if (!this.#afford(isPlain ? text.length / PLAIN_SPEED : searchCost(pattern, text))) return false;
    return isBody
      ? containsGlob(pattern.toLowerCase(), text)
      : matchesGlob(pattern, text, { ignoreCase: true });
  }

  /** Most words are not there at all, which is quick to tell. */
  #bodyHas(words: string): boolean {
    const body = this.#body;
    if (body === undefined || !this.#afford(body.length / PLAIN_SPEED) || !body.includes(words)) return false;
    return this.#afford(searchCost(words, body)) && containsWords(words, body);
  }

  #property(key: string | undefined): Json | undefined {
    if (key === undefined) return undefined;
    let value: Json | undefined = this.#event;
    for (const name of parsePropertyPath(key)) value = isJsonObject(value) ? valueAt(value, name) : undefined;
    return value;
  }

  #afford(steps: number): boolean {
    if (this.steps <= this.#stepLimit) this.steps += steps;
    return this.steps <= this.#stepLimit;
  }
}

function searchCost(pattern: string, text: string): number {
  return text.length * (1 + pattern.length / 256);
}

function isScalar(value: Json | undefined): value is string | number | boolean | null {
  return value === null || (value !== undefined && typeof value !== "object");
}

function compares(count: number, is: string): boolean {
  const [, operator = "==", digits] = /^(==|<=|>=|<|>)?(\d+)$/.exec(is) ?? [];
  if (digits === undefined) return false;
  const bound = Number(digits);
  return operator.includes(count === bound ? "=" : count < bound ? "<" : ">");
}
