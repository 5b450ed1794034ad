import type { RoomId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import type { TimelinePage } from "../history/timeline.ts";
import type { RoomView } from "../history/visibility.ts";
import { backfillCall } from "../remote/calls.ts";
import type { Room } from "../room.ts";
import { type Gap, gapsOf } from "./gaps.ts";

/** Each brings up to a hundred events. */
const FETCHES_PER_PAGE = 3;
const FETCHES_PER_JUMP = 10;

async function openGaps(tenant: Tenant, roomId: RoomId): Promise<Gap[]> {
  return ((await gapsOf(tenant, [roomId])).get(roomId) ?? []).filter(({ isOpen }) => isOpen);
}

/** Says whether the gap shrank. */
async function fetchInto(tenant: Tenant, roomId: RoomId, { bottom }: Gap): Promise<boolean> {
  const shrank = await unlessUnavailable(tenant.bus.request(backfillCall, { roomId, bottom }));
  await tenant.catchUp();
  return shrank === true;
}

/**
 * Reads a page backwards, first fetching from other servers what a gap in it lacks. A gap that no server will fill
 * is passed over. `read` is told when history has come, which may have changed what its reader may see.
 */
export async function readAcrossGaps(
  tenant: Tenant,
  { roomId }: Room,
  { after, upTo }: { readonly after: number; readonly upTo: number },
  read: (afresh: boolean) => Promise<TimelinePage & { readonly view: RoomView }>,
): Promise<TimelinePage> {
  const stuck = new Set<number>();
  let page = await read(false);
  for (let fetches = 0; ; fetches++) {
    const lowest = page.next ?? after;
    const gap = (await openGaps(tenant, roomId)).find(
      ({ bottom, next }) => lowest < next && next <= upTo && !stuck.has(bottom),
    );
    if (gap === undefined) return page;
    if (fetches >= FETCHES_PER_PAGE) {
      const events = page.events.filter(({ position = 0 }) => position > gap.next);
      // History that the reader may not see could go on for ever.
      const isHidden = events.length === 0 && !page.view.canSee({ position: gap.next + 2 });
      return isHidden ? page : { events, next: gap.next };
    }
    if (await fetchInto(tenant, roomId, gap)) page = await read(true);
    else stuck.add(gap.bottom);
  }
}

/**
 * Fetches history, within a limit, until no gap could hold an event nearer to `timestamp` than those we have. Says
 * whether any came.
 */
export async function fetchBackTo(tenant: Tenant, room: Room, timestamp: number): Promise<boolean> {
  for (let fetches = 0; fetches < FETCHES_PER_JUMP; fetches++) {
    const gaps = await openGaps(tenant, room.roomId);
    if (gaps.length === 0) return fetches > 0;
    const timeAt = (side: Statement): Statement =>
      sql`(SELECT origin_ts FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND ${side} LIMIT 1)`;
    const around = await tenant.db.first(sql<{ next: number }>`
      SELECT next FROM unnest(${gaps.map(({ next }) => next)}::bigint[]) next
      WHERE ${timeAt(sql`position > next ORDER BY position`)} >= ${timestamp}
        AND (next < 0 OR ${timeAt(sql`position <= next ORDER BY position DESC`)} <= ${timestamp})
      ORDER BY next DESC`);
    const gap = gaps.find(({ next }) => next === around?.next);
    if (gap === undefined || !(await fetchInto(tenant, room.roomId, gap))) return fetches > 0;
  }
  return true;
}
