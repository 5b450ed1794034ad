import type { RoomId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { backfillCall } from "../remote/calls.ts";
import type { Room } from "../room.ts";
import { type Gap, gapsOf } from "./gaps.ts";

/** A gap, with the events that the timeline holds on either side of it. */
export interface BoundedGap extends Gap {
  readonly below: StoredEvent | undefined;
  readonly above: StoredEvent;
}

/** Newest first. */
export async function openGaps(tenant: Tenant, roomId: RoomId): Promise<Gap[]> {
  return ((await gapsOf(tenant, [roomId])).get(roomId) ?? []).filter(({ isOpen }) => isOpen);
}

/** Newest first. */
export async function boundedGaps(tenant: Tenant, room: Room): Promise<BoundedGap[]> {
  const gaps = await openGaps(tenant, room.roomId);
  if (gaps.length === 0) return [];
  const nidAt = (side: Statement): Statement =>
    sql`(SELECT nid FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND ${side} LIMIT 1)`;
  const rows = await tenant.db.rows(sql<{ next: number; below: number | null; above: number | null }>`
    SELECT next, ${nidAt(sql`position <= next ORDER BY position DESC`)} AS below,
      ${nidAt(sql`position > next ORDER BY position`)} AS above
    FROM unnest(${gaps.map(({ next }) => next)}::bigint[]) next`);
  const nids = rows.flatMap(({ below, above }) => [below, above].filter((nid) => nid !== null));
  const events = await eventsByNid(tenant, nids);
  return gaps.flatMap((gap) => {
    const row = rows.find(({ next }) => next === gap.next);
    const above = events.get(row?.above ?? 0);
    return above === undefined ? [] : { ...gap, above, below: events.get(row?.below ?? 0) };
  });
}

/** Fetches up to a hundred events into the top of the gap, and says whether it shrank. */
export async function fetchInto(tenant: Tenant, roomId: RoomId, { bottom }: Gap): Promise<boolean> {
  const shrank = await unlessUnavailable(tenant.bus.request(backfillCall, { roomId, bottom }));
  await tenant.catchUp();
  return shrank === true;
}
