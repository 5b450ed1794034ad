// A gap is a stretch of a timeline whose events are still on other servers. The gap before our first join takes
// negative positions. A later one takes positions that were set aside when it opened, and that every sync token
// given out since has already passed. Either way its events page in order and never come as news.
import type { EventId, RoomId } from "@insula/protocol";
import { type Change, positionOf, sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import type { RoomDraft } from "../write/draft.ts";

/** A gap in the timeline of `roomId` opened, or shrank. */
export const GAP_CHANGE = "gap";
/** A position that is kept for an event yet to be fetched. */
const RESERVED_CHANGE = "reserved";
const RESERVED_POSITIONS = 1000;
/** Older gaps stay as they are. */
const MAX_GAPS = 50;

export interface Gap {
  /** The lowest and the highest of its positions. */
  readonly bottom: number;
  readonly top: number;
  /** The highest that is still free. */
  readonly next: number;
  readonly isOpen: boolean;
}

interface Opening {
  readonly edges: readonly EventId[];
  /** For the gap before a join. */
  readonly joinDepth?: number;
}

/** Marks the end of the timeline, as the draft has it, as following events that we lack. */
export async function openGap(draft: RoomDraft, { edges, joinDepth }: Opening): Promise<void> {
  const isFirst = (await draft.state.get("m.room.create")) === undefined;
  const count = isFirst || edges.length === 0 ? 1 : RESERVED_POSITIONS;
  const top: Change = { kind: GAP_CHANGE, roomId: draft.room.roomId };
  for (let reserved = 1; reserved < count; reserved++) draft.changes.push({ kind: RESERVED_CHANGE });
  draft.changes.push(top);
  const highest = isFirst ? sql`-1` : sql`${positionOf(top)}`;
  draft.statements.push(sql`
    INSERT INTO history_gaps (tenant_id, room_nid, bottom, top, next, join_depth, edges)
    VALUES ($tenant, ${draft.room.nid}, ${isFirst ? -NOW : sql`${highest} - ${count - 1}`}, ${highest}, ${highest},
      ${joinDepth}, ${edges})`);
}

const cachedGaps = localCache<readonly Gap[]>({
  share: 0.01,
  sizeOf: ({ length }) => 20 + 80 * length,
  onChange({ kind, roomId }, cache) {
    if (kind === GAP_CHANGE && roomId !== undefined) cache.delete(roomId);
  },
});

/** Each room's gaps, closed ones too, newest first. */
export function gapsOf(tenant: Tenant, roomIds: Iterable<RoomId>): Promise<Map<RoomId, readonly Gap[]>> {
  return cachedGaps(tenant).getMany(roomIds, async (missing) => {
    const rows = await tenant.db.rows(sql<Gap & { roomId: RoomId }>`
      SELECT room_id AS "roomId", g.* FROM rooms r, LATERAL (
        SELECT bottom, top, next, edges <> '{}' AS "isOpen" FROM history_gaps
        WHERE tenant_id = $tenant AND room_nid = r.nid ORDER BY bottom DESC LIMIT ${MAX_GAPS}
      ) g
      WHERE r.tenant_id = $tenant AND room_id = ANY (${missing}::text[])
      ORDER BY bottom DESC`);
    const gaps = new Map(missing.map((roomId): [RoomId, Gap[]] => [roomId, []]));
    for (const { roomId, ...gap } of rows) gaps.get(roomId)?.push(gap);
    return gaps;
  });
}

/**
 * The position at or below which a timeline that ends at `end` must be cut, and marked as limited, so that its client
 * pages back across a gap. With `since`, a gap counts even if it has closed: its events came with no announcement.
 */
export function cutAtGap(gaps: readonly Gap[], end: number, since?: number): number | undefined {
  const reached = gaps.filter(({ top }) => top < end);
  if (since === undefined) return reached.find(({ isOpen }) => isOpen)?.next;
  return reached.find(({ top, bottom }) => top > since && top > bottom)?.top;
}

export interface Frontier {
  /** The newest events that the gap is known to hold. */
  readonly edges: EventId[];
  readonly next: number;
  readonly top: number;
  /** Anything shallower came before an earlier join of ours, or before an island, and belongs in the gap there. */
  readonly minDepth: number;
  /** Messages from before this time have been purged. */
  readonly purgedBefore: number | null;
}

export function frontierOf(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  bottom: number,
): Promise<Frontier | undefined> {
  const gaps = sql`FROM history_gaps WHERE tenant_id = $tenant AND room_nid = ${room.nid}`;
  return tenant.db.first(sql<Frontier>`
    SELECT edges, next, top, (SELECT coalesce(max(join_depth), 0) ${gaps} AND bottom < ${bottom}) AS "minDepth",
      (SELECT purged_before FROM rooms WHERE tenant_id = $tenant AND nid = ${room.nid}) AS "purgedBefore"
    ${gaps} AND bottom = ${bottom} AND edges <> '{}'`);
}

/** The depth at which this server last joined the room, or 0 if it has been there from the start. */
export async function depthOfJoin(tenant: Tenant, room: Pick<Room, "nid">): Promise<number> {
  const row = await tenant.db.first(sql<{ join_depth: number }>`
    SELECT join_depth FROM history_gaps WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND join_depth IS NOT NULL
    ORDER BY bottom DESC LIMIT 1`);
  return row?.join_depth ?? 0;
}
