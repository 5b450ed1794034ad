import type { ServerName } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import {
  announceJob,
  ensureJobsStatement,
  jobKind,
  scheduleJob,
  type Tenant,
  unlessUnavailable,
} from "@insula/tenants";
import { z } from "zod";

/** Keyed by destination, so that one replica at a time sends to each. */
export const deliverJob = jobKind("deliver-to-server", z.null());

/** Two servers that each fail the other's transactions would otherwise wake each other without pause. */
const MIN_PAUSE_MS = 1000;

/** For the write that queues something. Follow its commit with `announceDelivery`. */
export function deliveryStatement(tenant: Tenant, destinations: Iterable<ServerName>): Statement {
  return ensureJobsStatement(tenant, deliverJob, [...destinations], null);
}

export function announceDelivery(tenant: Tenant): void {
  announceJob(tenant, deliverJob);
}

/** A server that calls us is up, so whatever waits for it need wait no longer. */
export async function endBackOff(tenant: Tenant, destination: ServerName): Promise<void> {
  async function end(): Promise<void> {
    const ended = await tenant.db.first(sql<{ retry_at: number }>`
      UPDATE destinations SET retry_at = failed_at + ${MIN_PAUSE_MS}
      WHERE tenant_id = $tenant AND destination = ${destination} AND retry_at > failed_at + ${MIN_PAUSE_MS}
      RETURNING retry_at`);
    if (ended) await scheduleJob(tenant, deliverJob, { key: destination, payload: null, at: ended.retry_at });
  }
  await unlessUnavailable(end());
}
