// Only messages are purged. State events stay, because the room's authorisation and every past state rest on them.
import { redact, type RoomId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { GAP_CHANGE } from "../backfill/gaps.ts";
import { PURGE_CHANGE } from "../changes.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { forgetRelation } from "../relations/rows.ts";
import { NOW } from "../state/intervals.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { deleteEventRows, deleteEvents } from "./event-rows.ts";

const EVENTS_A_STEP = 200;

export const FIRST_CURSOR = -NOW;

interface Scope {
  /** Messages sent before this time go. */
  readonly before: number;
  /** If given, this and not the time says where in the timeline the purge ends. */
  readonly beforePosition?: number;
  /** Spares what this server's users sent. */
  readonly keepLocal?: boolean;
}

interface Candidate {
  nid: number;
  /** Its key in `events_by_date`. Null outside the timeline. */
  cursor: number | null;
  isNeeded: boolean;
}

/** Purges some of the messages in scope. It gives no `cursor` once none is left. Not for a room with partial state. */
export function purgeMessages(
  tenant: Tenant,
  roomId: RoomId,
  scope: Scope,
  cursor: number,
): Promise<{ purged: number; cursor: number | undefined }> {
  return writeRoom(tenant, roomId, async (draft) => {
    // A message that is sent again is known by being older than this.
    const cutOff = Math.min(scope.before, tenant.clock.now());
    const candidates = await tenant.db.rows(selectCandidates(draft, scope, cutOff, cursor));
    if (candidates.length === 0) return { purged: 0, cursor: undefined };
    const needed = new Set(candidates.filter(({ isNeeded }) => isNeeded).map(({ nid }) => nid));
    const events = [...(await draft.graph.eventsByNid(candidates.map(({ nid }) => nid))).values()];
    await remove(draft, events, needed);
    closeThePast(draft, events, cutOff);
    const next = candidates.reduce((last, each) => Math.max(last, each.cursor ?? cursor), cursor);
    return { purged: events.length, cursor: candidates.length < EVENTS_A_STEP ? undefined : next };
  });
}

function selectCandidates(
  { tenant, room }: RoomDraft,
  scope: Scope,
  cutOff: number,
  cursor: number,
): Statement<Candidate> {
  const { before, beforePosition, keepLocal = false } = scope;
  const isNeeded = sql`(
    nid = ANY (${room.extremities}::bigint[])
    OR origin_ts >= ${cutOff}
    OR nid IN (SELECT event_nid FROM outbound_pdus WHERE tenant_id = $tenant AND room_nid = ${room.nid}))`;
  const messages = sql`
    FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND state_key IS NULL
      AND NOT (${keepLocal} AND substr(sender, strpos(sender, ':') + 1) = ${tenant.serverName})`;
  const isOld =
    beforePosition === undefined
      ? sql`origin_ts >> 20 <= ${before}::bigint >> 20 AND origin_ts < ${before}`
      : sql`position + 0 < ${beforePosition}::bigint`;
  return sql`
    (
      SELECT nid, origin_ts >> 20 AS cursor, ${isNeeded} AS "isNeeded"
      ${messages} AND position IS NOT NULL AND origin_ts >> 20 >= ${cursor} AND ${isOld}
      ORDER BY origin_ts >> 20 LIMIT ${EVENTS_A_STEP}
    )
    UNION ALL
    SELECT nid, NULL, false ${messages} AND position IS NULL AND origin_ts < ${cutOff} AND NOT ${isNeeded}
    LIMIT ${EVENTS_A_STEP}`;
}

/**
 * An event that the next one will cite, or that another server has yet to be sent, is needed in the graph. So is
 * one dated after the cut-off, which would otherwise pass for new if it were sent again. It loses its content and its
 * place in the timeline, and a later purge deletes the rest.
 */
async function remove(draft: RoomDraft, events: StoredEvent[], needed: ReadonlySet<number>): Promise<void> {
  const { nid: roomNid, roomId } = draft.room;
  const nids = events.map(({ nid }) => nid);
  for (const event of events) {
    forgetRelation(draft, event);
    if (!needed.has(event.nid)) continue;
    await draft.rewrite({ ...event, pdu: redact(event.pdu, event.version), position: undefined });
  }
  draft.changes.push({ kind: PURGE_CHANGE, roomId, key: nids.join() });
  for (const statement of deleteEventRows(events)) draft.statements.push(statement);
  draft.statements.push(
    sql`
      DELETE FROM early_redactions WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND nid = ANY (${nids}::bigint[])`,
    sql`UPDATE events SET position = NULL WHERE tenant_id = $tenant AND nid = ANY (${[...needed]}::bigint[])`,
    deleteEvents(events.filter(({ nid }) => !needed.has(nid))),
  );
}

/** Keeps what was purged, and what came before it, from being fetched again from other servers. */
function closeThePast(draft: RoomDraft, events: readonly StoredEvent[], cutOff: number): void {
  const { nid, roomId } = draft.room;
  const last = events.reduce((latest, { position = -NOW }) => Math.max(latest, position), -Infinity);
  draft.changes.push({ kind: GAP_CHANGE, roomId });
  draft.statements.push(
    sql`UPDATE history_gaps SET edges = '{}' WHERE tenant_id = $tenant AND room_nid = ${nid} AND next < ${last}`,
    sql`
      UPDATE rooms SET purged_before = greatest(purged_before, ${cutOff})
      WHERE tenant_id = $tenant AND nid = ${nid}`,
  );
}
