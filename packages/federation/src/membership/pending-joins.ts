import type { RoomId } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** Outlasts any join, and matters only if the process dies during one. */
const PENDING_FOR_MS = 5 * 60_000;

/** Other servers send us the room's events from the moment that they accept our join, before we have stored it. */
export async function whileJoining<T>(tenant: Tenant, roomId: RoomId, join: () => Promise<T>): Promise<T> {
  const attempt = randomString(12);
  await tenant.db.run(sql`
    INSERT INTO pending_joins (tenant_id, room_id, attempt, expires_at)
    VALUES ($tenant, ${roomId}, ${attempt}, ${tenant.clock.now() + PENDING_FOR_MS})`);
  try {
    return await join();
  } finally {
    await tenant.db.run(sql`
      DELETE FROM pending_joins WHERE tenant_id = $tenant AND room_id = ${roomId} AND attempt = ${attempt}`);
  }
}

export async function isJoining(tenant: Tenant, roomId: RoomId): Promise<boolean> {
  const pending = await tenant.db.first(sql`
    SELECT 1 FROM pending_joins
    WHERE tenant_id = $tenant AND room_id = ${roomId} AND expires_at > ${tenant.clock.now()} LIMIT 1`);
  return pending !== undefined;
}
