import { ACCOUNT_DATA_CHANGE } from "@insula/accounts/account-data";
import { searchName } from "@insula/accounts/profiles";
import { PUSH_RULES, type RoomRules, rulesInRoom } from "@insula/accounts/push-rules";
import { isUserId, localpartOf, type RoomId, type UserId } from "@insula/protocol";
import { sql, unseen } from "@insula/store";
import { localCache, perTenant, type Tenant } from "@insula/tenants";
import { isMembershipChange } from "../changes.ts";
import type { Room } from "../room.ts";
import { PhraseIndex } from "./phrase-index.ts";
import { type Group, groupOf } from "./verdict.ts";

/** Members whose rules, in this room and keywords aside, are the same as one another's and not the defaults. */
export interface Cohort {
  readonly id: number;
  readonly rules: RoomRules;
  readonly members: Set<UserId>;
}

interface Member {
  readonly cohort: Cohort | undefined;
  readonly rules: RoomRules;
  /** Their keys in the two indexes. */
  readonly names: readonly string[];
  readonly keywords: readonly string[];
}

interface Row {
  userId: UserId;
  name: string | null;
  rules: string | null;
}

/** With more changes than this to catch up on, a roster is read afresh. */
const MAX_STALE = 1000;
const MAX_GROUPS = 8;
/** A larger roster is undercounted: one that the cache refused would be read again for every event. */
const MAX_COUNTED_BYTES = 3_000_000;

/** A room's local members as of its last commit, by their push rules, names and keywords. */
export class Roster {
  readonly members = new Map<UserId, Member>();
  readonly cohorts = new Map<string, Cohort>();
  readonly names = new PhraseIndex<UserId>((text) => searchName(text, Infinity));
  readonly keywords = new PhraseIndex<UserId>((text) => text.toLowerCase());
  /** Those whose membership or rules must be read again. */
  readonly stale = new Set<UserId>();
  editsSeen: number;
  readonly #roomId: RoomId;
  readonly #groups = new Map<string, Group>();
  #nextCohort = 0;

  constructor(roomId: RoomId, editsSeen: number) {
    this.#roomId = roomId;
    this.editsSeen = editsSeen;
  }

  /** The members of these cohorts. One message after another has the same, so they are not listed again. */
  groupOf(cohorts: readonly Cohort[]): Group {
    const key = cohorts.map(({ id }) => id).join();
    const group = this.#groups.get(key) ?? groupOf(cohorts.flatMap(({ members }) => [...members]));
    if (this.#groups.size > MAX_GROUPS) this.#groups.clear();
    this.#groups.set(key, group);
    return group;
  }

  replace(userIds: readonly UserId[], rows: readonly Row[]): void {
    for (const userId of userIds) this.#remove(userId);
    const parsed = new Map<string | null, RoomRules>();
    for (const { userId, name, rules: json } of rows) {
      const rules = parsed.get(json) ?? rulesInRoom(json, this.#roomId);
      parsed.set(json, rules);
      const { keywords, rest } = rules.splitKeywords();
      const cohort = this.#cohortFor(rest);
      this.members.set(userId, {
        cohort,
        rules,
        names: this.names.add([localpartOf(userId), name ?? ""], userId),
        keywords: this.keywords.add(keywords, userId),
      });
      if (cohort?.members.add(userId)) this.#groups.clear();
    }
  }

  #cohortFor(rules: RoomRules): Cohort | undefined {
    if (rules.areDefault) return undefined;
    const cohort = this.cohorts.get(rules.signature) ?? { id: this.#nextCohort++, rules, members: new Set() };
    this.cohorts.set(rules.signature, cohort);
    return cohort;
  }

  #remove(userId: UserId): void {
    const { cohort, names = [], keywords = [] } = this.members.get(userId) ?? {};
    this.members.delete(userId);
    this.names.remove(names, userId);
    this.keywords.remove(keywords, userId);
    if (cohort?.members.delete(userId)) this.#groups.clear();
    if (cohort?.members.size === 0) this.cohorts.delete(cohort.rules.signature);
  }
}

const rosters = localCache<Roster>({
  share: 0.1,
  sizeOf({ members }) {
    let bytes = 1000;
    for (const { rules } of members.values())
      bytes += 300 + (rules.areDefault ? 0 : 500 + 5 * rules.signature.length);
    return Math.min(bytes, MAX_COUNTED_BYTES);
  },
  onChange(change, cache) {
    if (!isMembershipChange(change) || !isUserId(change.userId)) return;
    const stale = cache.peek(change.roomId)?.stale.add(change.userId);
    if (stale !== undefined && stale.size > MAX_STALE) cache.delete(change.roomId);
  },
});

/** Who last edited their rules. An edit names no room, so each roster looks here when it is next used. */
const ruleEdits = perTenant((tenant) => {
  const edits = { total: 0, latest: new Array<UserId>() };
  tenant.feed.listen({
    onChanges(changes) {
      for (const { kind, key, userId } of changes) {
        if (kind !== ACCOUNT_DATA_CHANGE || key !== PUSH_RULES || !isUserId(userId)) continue;
        edits.total++;
        if (edits.latest.push(userId) > MAX_STALE) edits.latest.shift();
      }
    },
    onReset() {
      edits.latest = [];
    },
  });
  return edits;
});

/** Only for a room's write, of which a process runs one at a time. It costs a query only if a member has changed. */
export async function rosterOf(tenant: Tenant, room: Room, sender: UserId): Promise<Roster> {
  const { roomId } = room;
  const [cache, edits] = [rosters(tenant), ruleEdits(tenant)];
  if (room.revision === 0) return new Roster(roomId, edits.total);
  const cached = cache.peek(roomId);
  const isUsable = cached !== undefined && edits.total - cached.editsSeen <= edits.latest.length;
  const roster = isUsable ? cached : new Roster(roomId, edits.total);
  for (const userId of edits.latest.slice(edits.latest.length - (edits.total - roster.editsSeen))) {
    if (roster.members.has(userId)) roster.stale.add(userId);
  }
  roster.editsSeen = edits.total;
  const stale = [...roster.stale].filter((userId) => tenant.owns(userId));
  if (isUsable && stale.length === 1 && stale[0] === sender) return roster;
  roster.stale.clear();
  if (isUsable && stale.length === 0) return roster;

  // It is in the cache while it is read, so as to hear of what changes meanwhile.
  cache.set(roomId, roster);
  try {
    roster.replace(stale, await readMembers(tenant, room, isUsable ? stale : undefined));
  } catch (error) {
    cache.delete(roomId);
    throw error;
  }
  cache.remeasure(roomId);
  return roster;
}

function readMembers(tenant: Tenant, room: Room, only: readonly UserId[] | undefined): Promise<Row[]> {
  const current = sql`
    SELECT state_key, search_name, membership FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL`;
  const members =
    only === undefined
      ? sql`(${current} AND membership = 'join' AND server = ${tenant.serverName}) member`
      : sql`unnest(${unseen(sql`${only}::text[]`)}) wanted, LATERAL (
          ${current} AND type = 'm.room.member' AND state_key = wanted LIMIT 1) member`;
  return tenant.db.rows(sql<Row>`
    SELECT state_key AS "userId", search_name AS name, (
      SELECT json FROM account_data
      WHERE tenant_id = $tenant AND user_id = state_key AND room_id = '' AND type = ${PUSH_RULES}
    ) AS rules
    FROM ${members} WHERE membership = 'join'`);
}
