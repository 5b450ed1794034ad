import type { UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** The `stream_id` of the last update about each of our users. Read it before the devices that it is to describe. */
export async function streamIdsOf(tenant: Tenant, userIds: readonly UserId[]): Promise<Map<UserId, number>> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId; stream_id: number }>`
    SELECT user_id, stream_id FROM device_list_streams
    WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[])`);
  return new Map(rows.map(({ user_id, stream_id }) => [user_id, stream_id]));
}
