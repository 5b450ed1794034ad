import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";

/**
 * Whether the change log's consumers have read the room's writes, and its events after `after` are on their way to
 * every server that is answering. Both need the events, so a purge waits for this.
 */
export async function isPassedOn(tenant: Tenant, room: Room, after = room.position): Promise<boolean> {
  const waiting = await tenant.db.first(sql`
    SELECT FROM log_cursors WHERE tenant_id = $tenant AND position < ${room.position}
    UNION ALL
    SELECT FROM outbound_pdus o WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND position > ${after}
      AND NOT EXISTS (SELECT FROM destinations WHERE tenant_id = $tenant AND destination = o.destination AND failures > 0)
    LIMIT 1`);
  return waiting === undefined;
}
