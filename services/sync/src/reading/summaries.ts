import { type Membership, type RoomId, stringAt } from "@insula/protocol";
import { EVENT_CHANGE, eventsByNid, REWRITE_CHANGE, STATE_CHANGE, withLinks } from "@insula/rooms";
import { sql, type Statement, unseen } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";

/** It may be ahead of a window. The changes that it is ahead by will make the next reply send it again. */
export interface Summary {
  readonly joined: number;
  readonly invited: number;
  readonly isNamed: boolean;
  /** Where its name or alias was last redacted. */
  readonly redactedAt?: number;
  /** The earliest of each: enough for five heroes besides any one viewer. */
  readonly present: readonly string[];
  readonly departed: readonly string[];
}

const HEROES = 5;

/** The types of the state that a summary depends on. */
export const SUMMARISED: ReadonlySet<string> = new Set([
  "m.room.member",
  "m.room.name",
  "m.room.canonical_alias",
]);

const summaries = localCache<Summary>({
  share: 0.02,
  sizeOf: () => 800,
  onChange({ kind, roomId, key = "" }, cache) {
    const isOfOneEvent = kind === EVENT_CHANGE || kind === REWRITE_CHANGE;
    const isAffected = kind === STATE_CHANGE || (isOfOneEvent && SUMMARISED.has(key));
    if (isAffected && roomId !== undefined) cache.delete(roomId);
  },
});

export function heroesOf({ present, departed }: Summary, viewer: string): string[] {
  const others = present.filter((member) => member !== viewer);
  return (others.length > 0 ? others : departed.filter((member) => member !== viewer)).slice(0, HEROES);
}

export function readSummaries(tenant: Tenant, roomIds: readonly RoomId[]): Promise<Map<RoomId, Summary>> {
  return summaries(tenant).getMany(roomIds, (missing) => loadSummaries(tenant, missing));
}

const CURRENT = sql`FROM room_state WHERE tenant_id = $tenant AND room_nid = r.nid AND to_position IS NULL`;

/** A member with no `server` has a state key that is no user ID, which a client could not take for a hero. */
function earliest(memberships: readonly Membership[]): Statement {
  return sql`ARRAY(
    SELECT state_key FROM unnest(${memberships}::text[]) wanted, LATERAL (
      SELECT state_key, from_position ${CURRENT} AND membership = wanted AND server IS NOT NULL
      ORDER BY from_position LIMIT ${HEROES + 1}
    ) members
    ORDER BY from_position, state_key LIMIT ${HEROES + 1})`;
}

/** Only open invites are counted one by one. */
async function loadSummaries(tenant: Tenant, roomIds: readonly RoomId[]): Promise<Map<RoomId, Summary>> {
  const rows = await tenant.db.rows(sql<Omit<Summary, "isNamed"> & { roomId: RoomId; names: number[] }>`
    SELECT room_id AS "roomId", joined_count AS joined,
      (SELECT count(*) ${CURRENT} AND membership = 'invite') AS invited,
      ${earliest(["join", "invite"])} AS present, ${earliest(["leave", "ban"])} AS departed,
      ARRAY(SELECT event_nid ${CURRENT} AND type IN ('m.room.name', 'm.room.canonical_alias') AND state_key = '') AS names
    FROM unnest(${unseen(sql`${roomIds}::text[]`)}) wanted,
      LATERAL (SELECT * FROM rooms WHERE tenant_id = $tenant AND room_id = wanted LIMIT 1) r`);
  const events = await eventsByNid(
    tenant,
    rows.flatMap(({ names }) => names),
  );
  const givesName = (nid: number): boolean => {
    const pdu = events.get(nid)?.pdu;
    return Boolean(stringAt(pdu?.content, pdu?.type === "m.room.name" ? "name" : "alias"));
  };
  const redacted = [...events.values()].filter(({ redactedBy }) => redactedBy !== undefined);
  const redactedAt = new Map<RoomId, number>();
  for (const { event, redaction } of await withLinks(tenant, redacted)) {
    redactedAt.set(event.roomId, Math.max(redactedAt.get(event.roomId) ?? 0, redaction?.position ?? 0));
  }
  return new Map(
    rows.map(({ roomId, names, ...members }) => [
      roomId,
      { ...members, isNamed: names.some(givesName), redactedAt: redactedAt.get(roomId) },
    ]),
  );
}
