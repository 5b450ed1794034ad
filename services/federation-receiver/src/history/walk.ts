import { depthOf, type EventId, prevEventIds } from "@insula/protocol";
import { eventsById, listEvents, type Room, type StoredEvent } from "@insula/rooms";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

interface Walk {
  readonly from: readonly EventId[];
  readonly limit: number;
  /** Neither given nor walked through. */
  readonly except?: readonly EventId[];
  readonly minDepth?: number;
}

/** The events named and those before them, deepest first, as far as we hold the room's graph. */
export async function walkBack(
  tenant: Tenant,
  room: Room,
  { from, limit, except = [], minDepth = 0 }: Walk,
): Promise<StoredEvent[]> {
  const seen = new Set(except);
  const nearby = new Map<EventId, StoredEvent>();
  const waiting: StoredEvent[] = [];

  async function reach(ids: readonly EventId[]): Promise<void> {
    const fresh = [...new Set(ids)].filter((id) => !seen.has(id));
    const loaded = await eventsById(
      tenant,
      fresh.filter((id) => !nearby.has(id)),
    );
    for (const id of fresh) {
      seen.add(id);
      const event = nearby.get(id) ?? loaded.get(id);
      if (event?.roomNid !== room.nid || event.stateBefore === undefined) continue;
      if (depthOf(event.pdu) >= minDepth) waiting.push(event);
    }
    waiting.sort((a, b) => depthOf(a.pdu) - depthOf(b.pdu));
  }

  await reach(from);
  for (const event of await timelineBefore(tenant, room, waiting.at(-1), limit))
    nearby.set(event.eventId, event);
  const found: StoredEvent[] = [];
  for (let event = waiting.pop(); event !== undefined && found.length < limit; event = waiting.pop()) {
    found.push(event);
    await reach(prevEventIds(event.pdu));
  }
  return found;
}

/** The graph mostly follows the timeline, so reading that first saves a query for each step. */
async function timelineBefore(
  tenant: Tenant,
  room: Room,
  event: StoredEvent | undefined,
  limit: number,
): Promise<StoredEvent[]> {
  if (event?.position === undefined) return [];
  const rows = await tenant.db.rows(sql<{ nid: number }>`
    SELECT nid FROM events WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND position < ${event.position}
    ORDER BY position DESC LIMIT ${limit}`);
  return listEvents(
    tenant,
    rows.map(({ nid }) => nid),
  );
}
