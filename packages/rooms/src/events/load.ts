import { type EventId, parseStoredPdu, requireRoomVersion, type RoomId } from "@insula/protocol";
import { sql, type Statement, unseen } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { PURGE_CHANGE, REWRITE_CHANGE } from "../changes.ts";
import { OUTCOMES, type StoredEvent } from "./stored-event.ts";

export const cachedEvents = localCache<StoredEvent>({
  share: 0.4,
  sizeOf: ({ size }) => 2 * size + 500,
  onChange({ kind, ref, key }, cache) {
    if (kind === REWRITE_CHANGE && ref !== undefined) cache.delete(ref);
    if (kind === PURGE_CHANGE) for (const nid of key?.split(",") ?? []) cache.delete(Number(nid));
  },
});

export const cachedNids = localCache<{ readonly nid: number }>({
  share: 0.04,
  sizeOf: () => 20,
  onChange({ kind }, cache) {
    // A purged event that is fetched again gets another nid.
    if (kind === PURGE_CHANGE) cache.clear();
  },
});

/** Makes no check of who may see them. */
export function eventsByNid(tenant: Tenant, nids: Iterable<number>): Promise<Map<number, StoredEvent>> {
  return cachedEvents(tenant).getMany(nids, async (missing) => {
    const rows = await tenant.db.rows(selectEvents(missing));
    return new Map(rows.map((row) => [row.nid, fromRow(row)]));
  });
}

/** In the order of `nids`. */
export async function listEvents(tenant: Tenant, nids: readonly number[]): Promise<StoredEvent[]> {
  const events = await eventsByNid(tenant, nids);
  return nids.flatMap((nid) => events.get(nid) ?? []);
}

/** They may be in any room, and have any outcome. */
export async function eventsById(tenant: Tenant, ids: Iterable<EventId>): Promise<Map<EventId, StoredEvent>> {
  const found = await cachedNids(tenant).getMany(ids, async (missing) => {
    const rows = await tenant.db.rows(sql<{ event_id: EventId; nid: number }>`
      SELECT found.* FROM unnest(${unseen(sql`${missing}::text[]`)}) wanted,
        LATERAL (SELECT event_id, nid FROM events WHERE tenant_id = $tenant AND event_id = wanted LIMIT 1) found`);
    return new Map(rows.map(({ event_id, nid }) => [event_id, { nid }]));
  });
  const events = await eventsByNid(
    tenant,
    Array.from(found.values(), ({ nid }) => nid),
  );
  return new Map(Array.from(events.values(), (event) => [event.eventId, event]));
}

export async function findEvent(tenant: Tenant, eventId: EventId): Promise<StoredEvent | undefined> {
  return (await eventsById(tenant, [eventId])).get(eventId);
}

interface EventRow {
  nid: number;
  room_nid: number;
  room_id: RoomId;
  version: string;
  event_id: EventId;
  outcome: 0 | 1 | 2 | 3;
  outbound: boolean;
  position: number | null;
  state_before: string | null;
  state_after: string | null;
  replaces: number | null;
  redacted_by: number | null;
  txn_device: string | null;
  txn_id: string | null;
  thread_id: string | null;
  verdict: string | null;
  json: string;
}

function selectEvents(nids: number[]): Statement<EventRow> {
  return sql`
    SELECT e.nid, room_nid, room_id, version, event_id, outcome, e.position, state_before, state_after, replaces,
      redacted_by, txn_device, txn_id, outbound, thread_id, verdict, json
    FROM events e, LATERAL (SELECT room_id, version FROM rooms WHERE tenant_id = $tenant AND nid = e.room_nid LIMIT 1) r
    WHERE e.tenant_id = $tenant AND e.nid = ANY (${nids}::bigint[])`;
}

function fromRow(row: EventRow): StoredEvent {
  const { txn_device: deviceId, txn_id: txnId } = row;
  return {
    eventId: row.event_id,
    roomId: row.room_id,
    pdu: parseStoredPdu(row.json),
    nid: row.nid,
    roomNid: row.room_nid,
    version: requireRoomVersion(row.version),
    outcome: OUTCOMES[row.outcome],
    outbound: row.outbound,
    position: row.position ?? undefined,
    stateBefore: row.state_before ?? undefined,
    stateAfter: row.state_after ?? row.state_before ?? undefined,
    replaces: row.replaces ?? undefined,
    redactedBy: row.redacted_by ?? undefined,
    transaction: deviceId === null || txnId === null ? undefined : { deviceId, txnId },
    threadId: row.thread_id ?? undefined,
    verdict: row.verdict ?? undefined,
    size: row.json.length,
  };
}
