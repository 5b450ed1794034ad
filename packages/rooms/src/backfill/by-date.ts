// https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1timestamp_to_eventroomid
import { call } from "@insula/bus";
import { depthOf, EventId, RoomId } from "@insula/protocol";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { z } from "zod";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { openIsland } from "./islands.ts";
import { type BoundedGap, boundedGaps, fetchInto } from "./open-gaps.ts";

/** When no server names an event. */
const FETCHES_PER_JUMP = 10;
/** An event this near to what we hold is paged to, in that many fetches, rather than put on an island. */
const NEAR_DEPTH = 300;
const NEAR_FETCHES = 3;
/** Under a page, so that one fetch usually joins the new island to the old. */
const FORWARD_DEPTH = 80;

export type DateQuestion = z.output<typeof DateQuestion>;
const DateQuestion = z.object({ roomId: RoomId, timestamp: z.number(), direction: z.enum(["f", "b"]) });

/** Gives the event that another server finds nearest to the time, once it has been judged and stored. */
export const dateCall = call({
  name: "ask-for-date",
  request: DateQuestion,
  reply: EventId.nullable(),
  timeoutMs: 30_000,
});

/** Fetches history, within limits, if a gap could hold the event nearest to the time. Says whether one could. */
export async function fetchNearDate(
  tenant: Tenant,
  room: Room,
  date: Omit<DateQuestion, "roomId">,
): Promise<boolean> {
  const gapAtDate = async (): Promise<BoundedGap | undefined> =>
    (await boundedGaps(tenant, room)).find(
      ({ below, above }) =>
        (below?.pdu.origin_server_ts ?? -Infinity) <= date.timestamp &&
        date.timestamp <= above.pdu.origin_server_ts,
    );
  let gap = await gapAtDate();
  if (gap === undefined) return false;
  // A later gap has no room for more than paging brings.
  const named = gap.bottom < 0 ? await askPeers(tenant, room, date) : undefined;
  if (named !== undefined && (await bringIn(tenant, room, named))) return true;
  for (let fetches = 0; fetches < FETCHES_PER_JUMP; fetches++) {
    gap = await gapAtDate();
    if (gap === undefined || !(await fetchInto(tenant, room.roomId, gap))) break;
  }
  return true;
}

/**
 * Fetches towards what follows an island, and says whether any history came. Servers page only backwards, so it
 * asks for the date at which the room was probably a page further on.
 */
export async function fetchAfterIsland(tenant: Tenant, room: Room, gap: BoundedGap): Promise<boolean> {
  const [from, to] = [(gap.below ?? gap.above).pdu, gap.above.pdu];
  const distance = depthOf(to) - depthOf(from);
  if (distance > NEAR_DEPTH) {
    const step = ((to.origin_server_ts - from.origin_server_ts) * FORWARD_DEPTH) / distance;
    const timestamp = from.origin_server_ts + Math.max(Math.floor(step), 1);
    const named = await askPeers(tenant, room, { timestamp, direction: "f" });
    if (named !== undefined && named.position === undefined && (await bringIn(tenant, room, named)))
      return true;
  }
  return fetchInto(tenant, room.roomId, gap);
}

async function askPeers(
  tenant: Tenant,
  { roomId }: Room,
  date: Omit<DateQuestion, "roomId">,
): Promise<StoredEvent | undefined> {
  const eventId = await unlessUnavailable(tenant.bus.request(dateCall, { roomId, ...date }));
  await tenant.catchUp();
  return eventId ? findEvent(tenant, eventId) : undefined;
}

/** Says whether the event is now in the timeline. */
async function bringIn(tenant: Tenant, room: Room, event: StoredEvent): Promise<boolean> {
  const depth = depthOf(event.pdu);
  const holds = ({ bottom, below, above }: BoundedGap): boolean =>
    bottom < 0 && (below === undefined || depthOf(below.pdu) < depth) && depth < depthOf(above.pdu);
  // A second island is for when another reader cut the same gap at the same moment.
  for (let fetches = 0, islands = 0; ;) {
    if ((await findEvent(tenant, event.eventId))?.position !== undefined) return true;
    const gap = (await boundedGaps(tenant, room)).find(holds);
    if (gap === undefined || islands === 2) return false;
    const isNear = depthOf(gap.above.pdu) - depth <= NEAR_DEPTH && fetches++ < NEAR_FETCHES;
    if (isNear && (await fetchInto(tenant, room.roomId, gap))) continue;
    islands++;
    await openIsland(tenant, room, gap, event);
  }
}
