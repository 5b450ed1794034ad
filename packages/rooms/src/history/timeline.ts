import { sql, type Statement, unseen } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import type { RoomView } from "./visibility.ts";
import type { Range } from "./visible-ranges.ts";

export interface TimelineQuery {
  readonly view: RoomView;
  readonly direction: "f" | "b";
  /** Only positions above `after`, and no higher than `upTo`, are read. */
  readonly after?: number;
  readonly upTo?: number;
  readonly limit: number;
  readonly keep?: (event: StoredEvent) => boolean;
}

export interface TimelinePage {
  /** In the direction asked. */
  readonly events: StoredEvent[];
  /** The point to go on from, if there may be more: the next `after` going forwards, or the next `upTo`. */
  readonly next: number | undefined;
  /** Where the timeline ran out, if that was only after the last of `events`, among some that were not kept. */
  readonly ranOutAt?: number;
}

/** A filter that matches little gives a short page rather than a long search. */
const MAX_SCANNED = 2000;
const FILTERED_CHUNK = 200;

/** What the user cannot see is skipped by the query, so a page costs the same wherever it is. */
export async function readTimeline(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  query: TimelineQuery,
): Promise<TimelinePage> {
  const { view, direction, limit, keep } = query;
  let { after = -NOW, upTo = NOW } = query;
  const events: StoredEvent[] = [];
  const stopHere = (): TimelinePage => ({ events, next: direction === "f" ? after : upTo });
  const runOut = (): TimelinePage => {
    const reached = direction === "f" ? after : upTo + 1;
    const isBeyond = events.length > 0 && events.at(-1)?.position !== reached;
    return { events, next: undefined, ranOutAt: isBeyond ? stopHere().next : undefined };
  };

  for (let scanned = 0, chunk = limit + 1; scanned < MAX_SCANNED; scanned += chunk, chunk = FILTERED_CHUNK) {
    const ranges = view.ranges
      .map(([first, last]): Range => [Math.max(first, after + 1), Math.min(last, upTo)])
      .filter(([first, last]) => first <= last);
    if (ranges.length === 0) return runOut();
    const rows = await tenant.db.rows(selectPage(room.nid, ranges, direction, chunk));
    for (const event of await listEvents(
      tenant,
      rows.map(({ nid }) => nid),
    )) {
      const wanted = keep?.(event) ?? true;
      if (wanted && events.length === limit) return stopHere();
      if (wanted) events.push(event);
      if (direction === "f") after = event.position ?? after;
      else upTo = (event.position ?? upTo) - 1;
    }
    if (rows.length < chunk) return runOut();
  }
  return stopHere();
}

function selectPage(
  roomNid: number,
  ranges: Range[],
  direction: "f" | "b",
  limit: number,
): Statement<{ nid: number }> {
  const most = unseen(sql`${limit}::integer`);
  const order =
    direction === "f" ? sql`ORDER BY position LIMIT ${most}` : sql`ORDER BY position DESC LIMIT ${most}`;
  const ends = (side: 0 | 1): Statement => unseen(sql`${ranges.map((range) => range[side])}::bigint[]`);
  return sql`
    SELECT nid
    FROM unnest(${ends(0)}, ${ends(1)}) r (low, high),
      LATERAL (
        SELECT nid, position FROM events
        WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND position BETWEEN low AND high ${order}
      ) page
    ${order}`;
}
