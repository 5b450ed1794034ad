import { sql, unseen } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { RELATION_CHANGE } from "../changes.ts";
import type { StoredEvent } from "../events/stored-event.ts";

const PARENT = { isParent: true };
const CHILDLESS = { isParent: false };

/** By event id. An event that has lost its children may still count as a parent. */
const parenthood = localCache<{ readonly isParent: boolean }>({
  share: 0.04,
  sizeOf: () => 0,
  onChange({ kind, key }, cache) {
    if (kind === RELATION_CHANGE && key !== undefined) cache.delete(key);
  },
});

/** Leaves out the events that nothing relates to. Most are such, and once that is known they cost no query. */
export async function parentsAmong(tenant: Tenant, events: readonly StoredEvent[]): Promise<StoredEvent[]> {
  const roomNids = new Map(events.map(({ eventId, roomNid }) => [eventId, roomNid]));
  const known = await parenthood(tenant).getMany(roomNids.keys(), async (ids) => {
    const rooms = unseen(sql`${ids.map((id) => roomNids.get(id))}::bigint[]`);
    const rows = await tenant.db.rows(sql<{ id: string }>`
      SELECT id FROM unnest(${rooms}, ${unseen(sql`${ids}::text[]`)}) wanted (room, id), LATERAL (
        SELECT FROM relations WHERE tenant_id = $tenant AND room_nid = room AND parent_id = id
        ORDER BY position LIMIT 1
      ) child`);
    const parents = new Set(rows.map(({ id }) => id));
    return new Map(ids.map((id) => [id, parents.has(id) ? PARENT : CHILDLESS]));
  });
  return events.filter(({ eventId }) => known.get(eventId)?.isParent);
}
