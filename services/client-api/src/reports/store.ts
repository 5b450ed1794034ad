import type { EventId, RoomId, UserId } from "@insula/protocol";
import { DAY_MS } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

interface Report {
  readonly reporter: UserId;
  readonly target: EventId | RoomId | UserId;
  readonly reason: string;
  /** Where a reported event is, and who sent it. */
  readonly roomId?: RoomId;
  readonly sender?: UserId;
}

const KEPT_MS = 365 * DAY_MS;

/**
 * Replaces the reporter's earlier report of the same target. One of a target that does not exist is written too,
 * so that timing does not give it away, but it has expired already.
 */
export async function storeReport(tenant: Tenant, report: Report, targetExists = true): Promise<void> {
  const { reporter, target, roomId, sender, reason } = report;
  const now = tenant.clock.now();
  await tenant.db.run(sql`
    INSERT INTO reports (tenant_id, id, target, reporter, room_id, sender, reason, received_at, expires_at)
    VALUES ($tenant, ${await tenant.db.nextId()}, ${target}, ${reporter}, ${roomId}, ${sender}, ${reason}, ${now},
      ${targetExists ? now + KEPT_MS : 0})
    ON CONFLICT (tenant_id, target, reporter) DO UPDATE
    SET reason = excluded.reason, received_at = excluded.received_at, expires_at = excluded.expires_at`);
}
