import { depthOf, type EventId, isUserId, prevEventIds, stringAt } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { citedFirst } from "../graph/order.ts";
import { isMergeEvent } from "../receiving/extremities.ts";
import { stateEventAt } from "../state/intervals.ts";
import type { RoomDraft } from "../write/draft.ts";
import { type Frontier, frontierOf, GAP_CHANGE } from "./gaps.ts";
import { recordPastState, type Slot, visibilityIn } from "./past-state.ts";

const MAX_EDGES = 20;
const STRICTNESS = new Map([
  ["world_readable", -1],
  ["invited", 1],
  ["joined", 2],
]);

/**
 * Gives positions in a gap to those of `fetched` that have been judged and that lead back from its edges. Says
 * whether the gap changed.
 */
export async function fillGap(
  draft: RoomDraft,
  bottom: number,
  fetched: readonly EventId[],
): Promise<boolean> {
  const { tenant, room } = draft;
  const frontier = await frontierOf(tenant, room, bottom);
  if (frontier === undefined) return false;
  // The frontier is read as committed, so it is out of date if an earlier part of this commit has moved it.
  const isInGap = ({ position }: StoredEvent): boolean =>
    position !== undefined && position >= bottom && position <= frontier.next;
  if (draft.graph.addedEvents().some(isInGap)) return false;
  const walk = await walkBack(draft, frontier, fetched);
  const { passed, edges } = walk;
  if (passed.length === 0 && edges.length === frontier.edges.length) return false;

  const shown = citedFirst(passed, prevEventIds).filter(
    (event) => event.outcome === "accepted" && event.position === undefined && !isMergeEvent(event),
  );
  const isBeforeJoin = bottom < 0;
  const isKept = ({ pdu }: StoredEvent): boolean =>
    pdu.state_key !== undefined || pdu.origin_server_ts >= (frontier.purgedBefore ?? -Infinity);
  const slots = isBeforeJoin
    ? slotsFrom(frontier.next, 2, shown.filter(isKept)).filter(({ position }) => position > bottom)
    : slotsFrom(frontier.next, 1, await noStricterThanGap(draft, bottom, shown)).filter(
        ({ position }) => position >= bottom,
      );
  for (const { event, position } of slots) await draft.publishInPast(event.nid, position);
  if (isBeforeJoin) await recordPastState(draft, slots);

  const next = frontier.next - slots.length * (isBeforeJoin ? 2 : 1);
  const isFull = isBeforeJoin ? next <= bottom : next < bottom;
  draft.changes.push({ kind: GAP_CHANGE, roomId: room.roomId });
  // Earlier in this commit, the gap may have lost its bottom to an island, or been handed edges by the gap above.
  draft.statements.push(sql`
    UPDATE history_gaps SET next = ${next}, edges = ${isFull ? [] : edges.slice(-MAX_EDGES)}::text[]
      || ARRAY(SELECT unnest(edges) EXCEPT SELECT unnest(${frontier.edges}::text[]))
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND top = ${frontier.top}`);
  if (isBeforeJoin) {
    for (const statement of keepIslandsInOrder(room.nid, frontier, walk)) draft.statements.push(statement);
  }
  return true;
}

/**
 * A branch of the room may lead past an island, to history that belongs below it. So the gap below an island keeps
 * the depth that it has reached, and is handed whatever is shallower, until it closes and is forgotten.
 */
function keepIslandsInOrder(roomNid: number, { top }: Frontier, { passed, shallower }: Walk): Statement[] {
  const own = sql`tenant_id = $tenant AND room_nid = ${roomNid}`;
  // If the gap below has been forgotten earlier in this commit, this one keeps them. One closed by a purge drops them.
  const handOver = sql`
    UPDATE history_gaps SET edges = (edges || ${shallower}::text[])[:${2 * MAX_EDGES}]
    WHERE ${own} AND (edges <> '{}' OR top = ${top})
      AND top = (SELECT coalesce(max(top), ${top}) FROM history_gaps WHERE ${own} AND top < ${top})`;
  const reached = passed.reduce((least, { pdu }) => Math.min(least, depthOf(pdu)), Number.MAX_SAFE_INTEGER);
  const belowIsland = [
    sql`UPDATE history_gaps SET join_depth = least(join_depth, ${reached}) WHERE ${own} AND top = ${top}`,
    sql`DELETE FROM history_gaps WHERE ${own} AND top = ${top} AND edges = '{}'`,
  ];
  return [...(shallower.length > 0 ? [handOver] : []), ...(top < -1 ? belowIsland : [])];
}

/** For events that a server sent late, after they had been fetched only to mark where a gap ends. */
export async function fillGapsEndingAt(draft: RoomDraft, eventIds: readonly EventId[]): Promise<void> {
  const gaps = await draft.tenant.db.rows(sql<{ bottom: number }>`
    SELECT bottom FROM history_gaps
    WHERE tenant_id = $tenant AND room_nid = ${draft.room.nid} AND bottom > 0 AND edges && ${eventIds}::text[]`);
  for (const { bottom } of gaps) await fillGap(draft, bottom, eventIds);
}

function slotsFrom(highest: number, step: number, oldestFirst: readonly StoredEvent[]): Slot[] {
  return oldestFirst.map((event, index) => ({
    event,
    position: highest - step * (oldestFirst.length - 1 - index),
  }));
}

interface Walk {
  readonly passed: StoredEvent[];
  readonly edges: EventId[];
  /** Those at which it ended for being under the gap's least depth. */
  readonly shallower: EventId[];
}

/** The walk ends at what the timeline holds already. Where it ends for want of an event, there is an edge. */
async function walkBack(
  { tenant, graph }: RoomDraft,
  frontier: Frontier,
  fetched: readonly EventId[],
): Promise<Walk> {
  const page = await graph.eventsById(fetched);
  const beyond = await graph.eventsById([
    ...frontier.edges,
    ...[...page.values()].flatMap(({ pdu }) => prevEventIds(pdu)),
  ]);
  const passed: StoredEvent[] = [];
  const edges: EventId[] = [];
  const shallower: EventId[] = [];
  const reached = new Set(frontier.edges);
  for (const id of reached) {
    const event = beyond.get(id);
    // Our users' invites and knocks may have come ahead of the room, so the timeline need not resume at one.
    const member = event?.pdu.state_key;
    const isInTimeline = event?.position !== undefined && !(isUserId(member) && tenant.owns(member));
    if (isInTimeline) continue;
    if (event !== undefined && depthOf(event.pdu) < frontier.minDepth) shallower.push(id);
    else if (event?.stateBefore === undefined || !page.has(id)) edges.push(id);
    else {
      passed.push(event);
      for (const prev of prevEventIds(event.pdu)) reached.add(prev);
    }
  }
  return { passed, edges, shallower };
}

/** A later gap lies within intervals that cannot be cut, so what was sent under a stricter setting stays hidden. */
async function noStricterThanGap(
  draft: RoomDraft,
  at: number,
  events: readonly StoredEvent[],
): Promise<StoredEvent[]> {
  const { tenant, room } = draft;
  const setting = await stateEventAt(tenant, room, at, ["m.room.history_visibility", ""]);
  const [event] = await listEvents(tenant, setting);
  const allowed = STRICTNESS.get(stringAt(event?.pdu.content, "history_visibility") ?? "") ?? 0;
  const settings = await Promise.all(
    events.map(({ stateBefore = "" }) => visibilityIn(draft.stateUnder(stateBefore))),
  );
  return events.filter((_, index) => (STRICTNESS.get(settings[index] ?? "") ?? 0) <= allowed);
}
