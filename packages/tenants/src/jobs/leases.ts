import { type Queries, sql } from "@insula/store";

export const LEASE_MS = 15_000;

export interface LeasedJob {
  readonly tenant_id: number;
  readonly kind: string;
  readonly key: string;
  readonly payload: string;
  readonly attempts: number;
  /** Fences the job's row: once another worker has taken over, nothing done under the old lease counts. */
  readonly lease: string;
}

const IS_LIVE = sql`NOT (SELECT frozen FROM log_heads h WHERE h.tenant_id = jobs.tenant_id)`;

interface Wanted {
  readonly kinds: readonly string[];
  /** The tenants whose jobs are passed over. */
  readonly except?: readonly number[];
}

export function leaseDueJobs(
  all: Queries,
  { kinds, except = [], limit, now }: Wanted & { readonly limit: number; readonly now: number },
): Promise<LeasedJob[]> {
  return all.rows(sql<LeasedJob>`
    WITH due AS MATERIALIZED (
      SELECT tenant_id, kind, key FROM jobs
      WHERE kind = ANY (${kinds}::text[]) AND greatest(run_at, leased_until) <= ${now}
        AND tenant_id <> ALL (${except}::integer[]) AND ${IS_LIVE}
      ORDER BY greatest(run_at, leased_until) LIMIT ${limit} FOR UPDATE SKIP LOCKED
    )
    UPDATE jobs j
    SET lease = gen_random_uuid(), leased_until = ${now + LEASE_MS}, rescheduled = false, attempts = attempts + 1
    FROM due WHERE (j.tenant_id, j.kind, j.key) = (due.tenant_id, due.kind, due.key)
    RETURNING j.tenant_id, j.kind, j.key, payload, attempts, lease`);
}

export async function nextDueTime(all: Queries, { kinds, except = [] }: Wanted): Promise<number> {
  const rows = await all.rows(sql<{ due: number | null }>`
    SELECT min((
      SELECT greatest(run_at, leased_until) FROM jobs
      WHERE kind = wanted AND tenant_id <> ALL (${except}::integer[]) AND ${IS_LIVE} ORDER BY 1 LIMIT 1
    )) AS due
    FROM unnest(${kinds}::text[]) wanted`);
  return rows.reduce((first, { due }) => Math.min(first, due ?? Infinity), Infinity);
}

/** Gives the leases that it renewed. To wait for a row while it holds others could deadlock, so it passes those over. */
export async function renewUnlockedLeases(
  all: Queries,
  jobs: readonly LeasedJob[],
  now: number,
): Promise<Set<string>> {
  const rows = await all.rows(sql<{ lease: string }>`
    WITH kept AS MATERIALIZED (
      SELECT jobs.tenant_id, jobs.kind, jobs.key
      FROM jobs JOIN unnest(
        ${jobs.map(({ tenant_id }) => tenant_id)}::integer[],
        ${jobs.map(({ kind }) => kind)}::text[],
        ${jobs.map(({ key }) => key)}::text[],
        ${jobs.map(({ lease }) => lease)}::text[]
      ) AS ours (tenant_id, kind, key, lease) USING (tenant_id, kind, key, lease)
      WHERE ${IS_LIVE} FOR UPDATE OF jobs SKIP LOCKED
    )
    UPDATE jobs j SET leased_until = ${now + LEASE_MS}
    FROM kept WHERE (j.tenant_id, j.kind, j.key) = (kept.tenant_id, kept.kind, kept.key)
    RETURNING lease`);
  return new Set(rows.map(({ lease }) => lease));
}

export async function renewLease(db: Queries, job: LeasedJob, now: number): Promise<boolean> {
  const kept = await db.rows(
    sql`UPDATE jobs SET leased_until = ${now + LEASE_MS} WHERE ${held(job)} RETURNING 1`,
  );
  return kept.length > 0;
}

/** Ends the lease. The job is deleted, unless it has a `next` run or was scheduled again meanwhile. */
export async function releaseJob(
  db: Queries,
  job: LeasedJob,
  next?: { at: number; payload: string; attempts: number },
): Promise<void> {
  await db.run(
    next === undefined
      ? sql`DELETE FROM jobs WHERE ${held(job)} AND NOT rescheduled`
      : sql`UPDATE jobs SET run_at = ${next.at}, payload = ${next.payload}, attempts = ${next.attempts}
            WHERE ${held(job)} AND NOT rescheduled`,
    sql`UPDATE jobs SET lease = NULL, leased_until = 0 WHERE ${held(job)}`,
  );
}

function held({ kind, key, lease }: LeasedJob): ReturnType<typeof sql> {
  return sql`tenant_id = $tenant AND kind = ${kind} AND key = ${key} AND lease = ${lease}`;
}
