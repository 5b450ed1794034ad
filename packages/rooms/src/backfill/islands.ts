// An island is history from far before our first join, found by its date. It cuts the gap there in two: the upper
// part goes on filling down to the island, and the lower part fills back from it.
import { depthOf } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import { writeRoom } from "../write/writer.ts";
import { fillGap } from "./fill.ts";
import { type Gap, GAP_CHANGE } from "./gaps.ts";
import { type BoundedGap, fetchInto, openGaps } from "./open-gaps.ts";

const MAX_ISLANDS = 20;
/** A token has room for fifteen digits. */
const LOWEST = -9e14;
/** The positions that each part keeps, whatever depth an event claims. */
const MARGIN = 2 ** 24;

export function isAboveIsland({ bottom }: Gap): boolean {
  return -NOW < bottom && bottom < 0;
}

/** Puts an event that has been judged into the gap, with the page before it. Does nothing if there is no room. */
export async function openIsland(
  tenant: Tenant,
  room: Room,
  gap: BoundedGap,
  event: StoredEvent,
): Promise<void> {
  const { roomId } = room;
  const position = positionIn(gap, event);
  if (position === undefined || (await openGaps(tenant, roomId)).filter(isAboveIsland).length >= MAX_ISLANDS)
    return;
  const own = sql`tenant_id = $tenant AND room_nid = ${room.nid}`;
  await writeRoom(tenant, roomId, (draft) => {
    draft.changes.push({ kind: GAP_CHANGE, roomId });
    // If the gap has been cut or closed since it was read, this finds no row.
    draft.statements.push(sql`
      WITH cut AS (
        UPDATE history_gaps SET bottom = ${position + 1}
        WHERE ${own} AND bottom = ${gap.bottom} AND top = ${gap.top} AND next > ${position} AND edges <> '{}'
        RETURNING 1
      )
      INSERT INTO history_gaps (tenant_id, room_nid, bottom, top, next, join_depth, edges)
      SELECT $tenant, ${room.nid}, ${gap.bottom}, ${position}, ${position}, ${depthOf(event.pdu)}, ${[event.eventId]}::text[]
      FROM cut`);
    return Promise.resolve();
  });
  await writeRoom(tenant, roomId, (draft) => fillGap(draft, gap.bottom, [event.eventId]));
  await fetchInto(tenant, roomId, gap);
}

/** Shares the gap's free positions by depth, which says roughly how many events lie on each side. */
function positionIn({ bottom, next, below, above }: BoundedGap, { pdu }: StoredEvent): number | undefined {
  const [first, last] = [Math.max(bottom, LOWEST) + MARGIN, next - MARGIN];
  if (first > last) return undefined;
  const floor = below === undefined ? 0 : depthOf(below.pdu);
  return first + Math.floor(((last - first) * (depthOf(pdu) - floor)) / (depthOf(above.pdu) - floor));
}

/** The positions around one that can be read without passing over a gap between islands. */
export async function islandAround(
  tenant: Tenant,
  { roomId }: Room,
  position: number,
): Promise<{ after: number | undefined; upTo: number | undefined }> {
  const gaps = (await openGaps(tenant, roomId)).filter(isAboveIsland);
  return {
    after: gaps.find(({ next }) => next < position)?.next,
    upTo: gaps.findLast(({ bottom }) => bottom > position)?.bottom,
  };
}
