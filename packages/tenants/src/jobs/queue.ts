import { topic } from "@insula/bus";
import { sql, type Statement } from "@insula/store";
import { z } from "zod";
import type { Tenant } from "../tenant.ts";

/**
 * Work that must happen later, or survive a restart. A tenant has at most one job of a kind for each key, and
 * it runs on one replica at a time, at least once: a handler must be safe to run again.
 */
export interface JobKind<Payload> {
  readonly name: string;
  readonly payload: z.ZodType<Payload>;
}

export interface Job<Payload> {
  readonly key: string;
  readonly payload: Payload;
  /** When it is due. The default is now. */
  readonly at?: number;
}

export const jobScheduled = topic("jobs", z.object({ kind: z.string(), at: z.number() }));

/**
 * When a job that is to run at once is due. It must be a real time, or such jobs would go before every overdue one.
 * It lies a little in the past, since a worker's clock may be behind ours.
 */
function justNow({ clock }: Tenant): number {
  return clock.now() - 5000;
}

export function jobKind<Payload>(name: string, payload: z.ZodType<Payload>): JobKind<Payload> {
  return { name, payload };
}

/**
 * Schedules a job as part of another write, replacing any with the same key. Follow the commit with
 * `announceJob`, or it may start a few seconds late.
 */
export function jobStatement<Payload>(
  tenant: Tenant,
  kind: JobKind<Payload>,
  { key, payload, at = justNow(tenant) }: Job<Payload>,
): Statement {
  return sql`
    INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
    VALUES ($tenant, ${kind.name}, ${key}, ${JSON.stringify(payload)}, ${at})
    ON CONFLICT (tenant_id, kind, key) DO UPDATE
    SET payload = excluded.payload, run_at = excluded.run_at, rescheduled = true, attempts = 0`;
}

/** Has each job run at least once more, but does not bring forward one that is waiting for its time. */
export function ensureJobsStatement<Payload>(
  tenant: Tenant,
  kind: JobKind<Payload>,
  keys: readonly string[],
  payload: Payload,
): Statement {
  return sql`
    INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
    SELECT $tenant, ${kind.name}, unnest(${[...new Set(keys)].toSorted()}::text[]), ${JSON.stringify(payload)}, ${justNow(tenant)}
    ON CONFLICT (tenant_id, kind, key) DO UPDATE SET rescheduled = true WHERE jobs.lease IS NOT NULL`;
}

/** Has the job run at `at` or sooner. One that is already due by then is not written to. */
export function jobDueByStatement<Payload>(
  tenant: Tenant,
  kind: JobKind<Payload>,
  { key, payload, at = justNow(tenant) }: Job<Payload>,
): Statement {
  return sql`
    INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
    VALUES ($tenant, ${kind.name}, ${key}, ${JSON.stringify(payload)}, ${at})
    ON CONFLICT (tenant_id, kind, key) DO UPDATE SET run_at = least(jobs.run_at, excluded.run_at), rescheduled = true
    WHERE jobs.lease IS NOT NULL OR jobs.run_at > excluded.run_at`;
}

export function announceJob<Payload>(tenant: Tenant, kind: JobKind<Payload>, at = 0): void {
  tenant.bus.publish(jobScheduled, { kind: kind.name, at });
}

export async function scheduleJob<Payload>(
  tenant: Tenant,
  kind: JobKind<Payload>,
  job: Job<Payload>,
): Promise<void> {
  await tenant.db.run(jobStatement(tenant, kind, job));
  announceJob(tenant, kind, job.at);
}

/** A run that has already begun is not interrupted. */
export function cancelJobStatement<Payload>(kind: JobKind<Payload>, key: string): Statement {
  return sql`DELETE FROM jobs WHERE tenant_id = $tenant AND kind = ${kind.name} AND key = ${key}`;
}
