// A state that was taken for whole can turn out to have had holes. The room is then partial again, for only as long
// as it takes to judge once more what has followed the join.
import { type EventId, forbidden, prevEventIds, type ServerName } from "@insula/protocol";
import { sql } from "@insula/store";
import { STATE_CHANGE } from "../changes.ts";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { stateFromIds } from "../receiving/outliers.ts";
import { joinedServers } from "../state/members.ts";
import type { RoomDraft } from "../write/draft.ts";
import { settleJoin } from "./completion.ts";
import { scheduleCompletion } from "./joins.ts";

const MAX_EVENTS_SINCE = 10_000;
const EVENTS_PER_READ = 200;

/** Gives the join a fuller state, if `ids` is one. Throws if that cannot be done now. */
export async function reopenJoin(
  draft: RoomDraft,
  joinId: EventId,
  ids: readonly EventId[],
  through: ServerName,
): Promise<void> {
  const { tenant, room } = draft;
  if (room.isPartial) throw forbidden("The room's state is still being completed");
  const join = (await draft.graph.eventsById([joinId])).get(joinId);
  if (join?.stateBefore === undefined || (await stateFromIds(draft, ids)).root === join.stateBefore) return;
  const later = await descendantsOf(draft, join);
  const servers = [...(await joinedServers(tenant, room))].filter((name) => name !== tenant.serverName);

  draft.setPartial(true);
  await settleJoin(draft, joinId, ids);
  draft.changes.push({ kind: STATE_CHANGE, roomId: room.roomId });
  draft.statements.push(
    sql`
      INSERT INTO partial_joins (tenant_id, room_nid, join_nid, servers)
      VALUES ($tenant, ${room.nid}, ${join.nid}, ${servers})
      ON CONFLICT (tenant_id, room_nid) DO UPDATE
      SET join_nid = excluded.join_nid, servers = excluded.servers, whole_at = NULL`,
    sql`
      INSERT INTO provisional_events (tenant_id, room_nid, event_nid, seq)
      SELECT $tenant, ${room.nid}, * FROM unnest(${later}::bigint[]) WITH ORDINALITY`,
  );
  scheduleCompletion(draft, joinId, through, true);
}

interface Link {
  readonly nid: number;
  readonly prevIds: readonly EventId[];
}

/** The nids of the events that follow the join, each after those that it follows. */
async function descendantsOf(draft: RoomDraft, join: StoredEvent): Promise<number[]> {
  const links = await linksSince(draft, join);
  const children = new Map<EventId, EventId[]>();
  for (const [eventId, { prevIds }] of links) {
    for (const id of prevIds) if (children.get(id)?.push(eventId) === undefined) children.set(id, [eventId]);
  }
  const reached = new Set([join.eventId]);
  for (const id of reached) for (const child of children.get(id) ?? []) reached.add(child);

  const ordered = new Set([join.eventId]);
  const isReady = (id: EventId): boolean =>
    links.get(id)?.prevIds.every((prev) => ordered.has(prev) || !reached.has(prev)) === true;
  for (const id of ordered)
    for (const child of children.get(id) ?? []) if (isReady(child)) ordered.add(child);
  return [...ordered].slice(1).flatMap((id) => links.get(id)?.nid ?? []);
}

/** Of each event that has a state and may be later than the join. The events themselves could fill the heap. */
async function linksSince(
  { tenant, room, graph }: RoomDraft,
  join: StoredEvent,
): Promise<Map<EventId, Link>> {
  const placed = sql`events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND state_before IS NOT NULL`;
  const rows = await tenant.db.rows(sql<{ nid: number }>`
    SELECT nid FROM ${placed} AND position > ${join.position ?? 0}
    UNION ALL SELECT nid FROM ${placed} AND position IS NULL
    LIMIT ${MAX_EVENTS_SINCE + 1}`);
  if (rows.length > MAX_EVENTS_SINCE) throw forbidden("Too many events have followed the join");
  const links = new Map<EventId, Link>();
  function note(events: Iterable<StoredEvent>): void {
    for (const { eventId, nid, pdu, stateBefore } of events) {
      if (stateBefore !== undefined) links.set(eventId, { nid, prevIds: prevEventIds(pdu) });
    }
  }
  for (let start = 0; start < rows.length; start += EVENTS_PER_READ) {
    const nids = rows.slice(start, start + EVENTS_PER_READ).map(({ nid }) => nid);
    note((await eventsByNid(tenant, nids)).values());
  }
  note(graph.addedEvents());
  return links;
}
