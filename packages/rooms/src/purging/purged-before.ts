import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";

/** The time before which the room's messages have been purged. */
export async function purgedBefore(tenant: Tenant, room: Pick<Room, "nid">): Promise<number> {
  const row = await tenant.db.first(sql<{ purged_before: number | null }>`
    SELECT purged_before FROM rooms WHERE tenant_id = $tenant AND nid = ${room.nid}`);
  return row?.purged_before ?? -Infinity;
}
