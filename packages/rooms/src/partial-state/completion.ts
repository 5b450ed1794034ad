// A partial state is made whole by giving the join its true state, and judging again all that has followed it.
import { depthOf, encodePdu, type EventId, forbidden, prevEventIds } from "@insula/protocol";
import { positionOf, sql } from "@insula/store";
import { depthOfJoin } from "../backfill/gaps.ts";
import { RETRACTION_CHANGE, STATE_CHANGE } from "../changes.ts";
import type { Outcome, StoredEvent } from "../events/stored-event.ts";
import { citedFirst } from "../graph/order.ts";
import { resolveForks } from "../graph/resolve.ts";
import { authorityIds, checkAgainst, checkOwnAuthority, judgedEvents } from "../receiving/checks.ts";
import { extremitiesOf, rootsAfter } from "../receiving/extremities.ts";
import { stateFromIds } from "../receiving/outliers.ts";
import { forgetRelation } from "../relations/rows.ts";
import { unindexEvent } from "../search/entries.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { waitsForWholeState } from "./provisional.ts";

const EVENTS_PER_WRITE = 200;

/** Throws if that is not a state in which the join could have been made. */
export async function settleJoin(draft: RoomDraft, joinId: EventId, ids: readonly EventId[]): Promise<void> {
  const join = (await draft.graph.eventsById([joinId])).get(joinId);
  if (join === undefined || !draft.room.isPartial) return;
  const state = await stateFromIds(draft, ids);
  if ((await state.get("m.room.create"))?.nid !== (await draft.state.get("m.room.create"))?.nid) {
    throw forbidden("The state lacks the room's create event");
  }
  const refusal = await checkAgainst(state, join, draft.room.version);
  if (refusal !== undefined) throw forbidden(refusal.reason);
  await storeAgain(draft, join, state, "accepted");
}

/** Follows `settleJoin`. Says whether there are more to judge. The last call makes the room's state whole. */
export async function judgeProvisionalEvents(draft: RoomDraft): Promise<boolean> {
  const { tenant, room } = draft;
  if (!room.isPartial || room.extremities.length === 0) return false;
  const ofRoom = sql`tenant_id = $tenant AND room_nid = ${room.nid}`;
  const rows = await tenant.db.rows(sql<{ seq: number; event_nid: number }>`
    SELECT seq, event_nid FROM provisional_events WHERE ${ofRoom} ORDER BY seq LIMIT ${EVENTS_PER_WRITE}`);
  const hasMore = rows.length === EVENTS_PER_WRITE;
  const committed = await draft.graph.eventsByNid(rows.map(({ event_nid }) => event_nid));
  const inThisCommit = hasMore ? [] : draft.graph.addedEvents();
  const horizon = await depthOfJoin(tenant, room);

  for (const { nid } of citedFirst([...committed.values(), ...inThisCommit], prevEventIds)) {
    // A redaction that was just applied may have changed it.
    const event = (await draft.graph.eventsByNid([nid])).get(nid);
    if (event?.stateBefore !== undefined) await judgeAgain(draft, event, horizon);
  }
  if (hasMore) {
    draft.statements.push(sql`DELETE FROM provisional_events WHERE ${ofRoom} AND seq <= ${rows.at(-1)?.seq}`);
    return true;
  }
  const state = await resolveForks(draft, rootsAfter(await extremitiesOf(draft)));
  await draft.moveTo({ extremities: room.extremities, state });
  endPartialState(draft);
  return false;
}

/** Checks 4 and 5. An event whose past we lack keeps its state, which came whole from another server. */
async function judgeAgain(draft: RoomDraft, event: StoredEvent, horizon: number): Promise<void> {
  const { version } = draft.room;
  const prevs = await draft.graph.eventsById(prevEventIds(event.pdu));
  const hasPast =
    prevs.size > 0 && prevEventIds(event.pdu).every((id) => prevs.get(id)?.stateAfter !== undefined);
  const state = hasPast
    ? await resolveForks(draft, rootsAfter([...prevs.values()]))
    : draft.stateUnder(event.stateBefore ?? "");
  const hasMoved = state.root !== event.stateBefore;
  const refusal =
    checkOwnAuthority(event, await judgedEvents(draft, authorityIds(event, version)), version) ??
    (hasMoved ? await checkAgainst(state, event, version) : undefined);

  if (refusal !== undefined) return reject(draft, event, state);
  if (event.outcome === "rejected") {
    // Its place in the timeline has passed, but what follows it may rest on it.
    const isExcused = hasMoved && event.pdu.type !== "m.room.create";
    await storeAgain(draft, event, state, isExcused ? "soft-failed" : "rejected");
    return;
  }
  const isWaiting =
    waitsForWholeState(draft, event) &&
    event.outcome === "accepted" &&
    event.position === undefined &&
    depthOf(event.pdu) >= horizon;
  if (!hasMoved && !isWaiting) return;
  const stored = await storeAgain(draft, event, state, event.outcome);
  if (isWaiting) await draft.publish(stored, { extremities: draft.room.extremities, state: draft.state });
}

/** Clients that were shown the event keep it, but no one is shown it again. */
async function reject(draft: RoomDraft, event: StoredEvent, state: RoomState): Promise<void> {
  forgetRelation(draft, event);
  unindexEvent(draft, event);
  await storeAgain(draft, { ...event, position: undefined, verdict: undefined }, state, "rejected");
  draft.changes.push({ kind: RETRACTION_CHANGE, roomId: event.roomId });
  draft.statements.push(
    sql`UPDATE events SET position = NULL WHERE tenant_id = $tenant AND nid = ${event.nid}`,
  );
}

function storeAgain(
  draft: RoomDraft,
  known: StoredEvent,
  stateBefore: RoomState | undefined,
  outcome: Outcome,
): Promise<StoredEvent> {
  const { pdu, version, outbound } = known;
  const encoded = { ...known, json: encodePdu(pdu, version) };
  return draft.store(encoded, { stateBefore, outcome, known, outbound });
}

/**
 * For a room that we left before its state was whole, and now enter afresh. What was judged then is kept as events
 * whose state is unknown, so that nothing is built on it.
 */
export async function abandonPartialState(draft: RoomDraft): Promise<void> {
  const ofRoom = sql`tenant_id = $tenant AND room_nid = ${draft.room.nid}`;
  const rows = await draft.tenant.db.rows(sql<{ nid: number }>`
    SELECT event_nid AS nid FROM provisional_events WHERE ${ofRoom}
    UNION ALL SELECT join_nid FROM partial_joins WHERE ${ofRoom}`);
  for (const event of (await draft.graph.eventsByNid(rows.map(({ nid }) => nid))).values()) {
    await storeAgain(draft, event, undefined, event.outcome);
  }
  endPartialState(draft);
}

function endPartialState(draft: RoomDraft): void {
  const ofRoom = sql`tenant_id = $tenant AND room_nid = ${draft.room.nid}`;
  const change = { kind: STATE_CHANGE, roomId: draft.room.roomId };
  draft.setPartial(false);
  draft.changes.push(change);
  draft.statements.push(
    sql`DELETE FROM provisional_events WHERE ${ofRoom}`,
    sql`UPDATE partial_joins SET whole_at = ${positionOf(change)} WHERE ${ofRoom}`,
  );
}
