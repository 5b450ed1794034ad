import {
  PERSONAL_RULES,
  type RankedRule,
  rankRules,
  type RoomId,
  stringAt,
  stringifyJson,
  UserId,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { parseContent } from "../account-data/storage.ts";
import { type Differences, effectiveRules, parseDifferences, PUSH_RULES } from "./differences.ts";

/** Whose rules are built where those that name their owner are then left out. */
const ANYONE = UserId.parse("@anyone:example.org");

/** As much of a user's rules as can match in one room. */
export class RoomRules {
  /** Users who have the same one have the same rules. */
  readonly signature: string;
  readonly areDefault: boolean;
  readonly #differences: Differences;
  #common: RankedRule[] | undefined;

  constructor(differences: Differences) {
    this.#differences = differences;
    this.signature = stringifyJson(differences);
    this.areDefault = differences.added.length + differences.adjusted.length === 0;
  }

  /** For an event that neither names nor invites their owner. The server's rules are shared with other sets. */
  get common(): readonly RankedRule[] {
    return (this.#common ??= this.of(ANYONE)
      .filter(({ id }) => !PERSONAL_RULES.has(id))
      .map((rule) =>
        this.areDefault ? rule : (DEFAULT_RULES.common.find((each) => isSame(each, rule)) ?? rule),
      ));
  }

  /** The keywords that have no wildcard, and the rules for a message that holds none of them. */
  splitKeywords(): { keywords: string[]; rest: RoomRules } {
    const { added, adjusted } = this.#differences;
    const isKeyword = ({ kind, pattern = "" }: Differences["added"][number]): boolean =>
      kind === "content" && pattern.trim() !== "" && !/[*?]/.test(pattern);
    const keywords = added.filter(isKeyword).flatMap(({ pattern }) => pattern ?? []);
    if (keywords.length === 0) return { keywords, rest: this };
    return { keywords, rest: new RoomRules({ added: added.filter((rule) => !isKeyword(rule)), adjusted }) };
  }

  of(userId: UserId): RankedRule[] {
    return rankRules(effectiveRules(userId, this.#differences));
  }
}

export const DEFAULT_RULES = new RoomRules(parseDifferences(undefined));

function isSame(a: RankedRule, b: RankedRule): boolean {
  return a.id === b.id && a.actions === b.actions;
}

/** `stored` is the JSON of the user's account data. */
export function rulesInRoom(stored: string | null, roomId: RoomId): RoomRules {
  if (stored === null) return DEFAULT_RULES;
  const { added, adjusted } = parseDifferences(parseContent(stored));
  const applies = ({ kind, rule_id, enabled, conditions = [] }: Differences["added"][number]): boolean =>
    enabled &&
    (kind !== "room" || rule_id === roomId) &&
    conditions.every((condition) => {
      const pattern = stringAt(condition, "pattern") ?? "*";
      const namesRoom =
        condition.kind === "event_match" && condition.key === "room_id" && !/[*?]/.test(pattern);
      return !namesRoom || pattern.toLowerCase() === roomId.toLowerCase();
    });
  return new RoomRules({ added: added.filter(applies), adjusted });
}

/** Leaves out the users who have never changed theirs. */
export async function loadRulesInRoom(
  tenant: Tenant,
  userIds: readonly UserId[],
  roomId: RoomId,
): Promise<Map<UserId, RoomRules>> {
  if (userIds.length === 0) return new Map();
  const rows = await tenant.db.rows(sql<{ user_id: UserId; json: string }>`
    SELECT user_id, json FROM account_data
    WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[]) AND room_id = '' AND type = ${PUSH_RULES}`);
  return new Map(rows.map(({ user_id, json }) => [user_id, rulesInRoom(json, roomId)]));
}
