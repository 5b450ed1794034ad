import { beforeScrape, gauge } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Platform } from "./platform.ts";

const dueJobs = gauge("jobs_due", "Jobs of the whole deployment that are due and not being run", ["kind"]);
const jobWait = gauge("jobs_oldest_due_seconds", "How long the oldest of them has been due", ["kind"]);
const unread = gauge("change_log_unread", "Changes of all tenants that a consumer has yet to read", [
  "consumer",
]);

/** Measures the deployment's queues at each scrape. They are in Postgres, so it shows work that nobody is doing. */
export function exportQueueMetrics({ store, clock }: Platform): void {
  beforeScrape(async () => {
    const now = clock.now();
    const [jobs, logs] = await Promise.all([
      store.acrossTenants.rows(sql<{ kind: string; count: number; since: number }>`
        SELECT kind, count(*), min(greatest(run_at, leased_until)) AS since FROM jobs
        WHERE greatest(run_at, leased_until) <= ${now} GROUP BY kind`),
      store.acrossTenants.rows(sql<{ consumer: string; count: number }>`
        SELECT consumer, sum(h.position - c.position)::bigint AS count
        FROM log_cursors c JOIN log_heads h USING (tenant_id) GROUP BY consumer`),
    ]).finally(() => [dueJobs, jobWait, unread].forEach((metric) => metric.reset()));
    // Each database gives rows of its own, and the oldest job is set last.
    for (const { kind, count, since } of jobs.toSorted((a, b) => b.since - a.since)) {
      dueJobs.inc({ kind }, count);
      jobWait.set({ kind }, (now - since) / 1000);
    }
    for (const { consumer, count } of logs) unread.inc({ consumer }, count);
  });
}
