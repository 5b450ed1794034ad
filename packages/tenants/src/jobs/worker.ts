import { background, backOffMs } from "@insula/runtime";
import { unlessUnavailable } from "../change-feed.ts";
import type { TenantDirectory } from "../directory.ts";
import type { Platform } from "../platform.ts";
import type { Tenant } from "../tenant.ts";
import { LeaseKeeper } from "./lease-keeper.ts";
import { type LeasedJob, leaseDueJobs, nextDueTime, releaseJob } from "./leases.ts";
import { type JobKind, jobScheduled } from "./queue.ts";
import { JobSlots } from "./slots.ts";

export interface JobRun<Payload> {
  readonly tenant: Tenant;
  readonly key: string;
  readonly payload: Payload;
  /** Aborted when the process stops, the tenant is moved or the lease is lost. Long work should throw or return what is left. */
  readonly signal: AbortSignal;
}

/** Return nothing when done, or the next step: long work goes in steps, and its payload is its progress. */
type NextStep<Payload> = { readonly payload: Payload; readonly at?: number } | undefined | void;

export interface JobHandler {
  readonly kind: string;
  run(job: JobRun<string>): Promise<NextStep<string>>;
}

export function handleJob<Payload>(
  kind: JobKind<Payload>,
  run: (job: JobRun<Payload>) => Promise<NextStep<Payload>>,
): JobHandler {
  return {
    kind: kind.name,
    async run(job) {
      const next = await run({ ...job, payload: kind.payload.parse(JSON.parse(job.payload)) });
      return next ? { at: next.at, payload: JSON.stringify(next.payload) } : undefined;
    },
  };
}

/** Covers a lost announcement. One query for all tenants. */
const POLL_MS = 5000;
/** Keeps a job that another replica is just taking from making this one spin. */
const MIN_WAIT_MS = 10;
const WAITS = { firstMs: 500, maxMs: 60 * 60_000 };

/** Runs due jobs of the given kinds, for every tenant, until the process stops. A job that throws is retried. */
export async function runJobs(
  platform: Platform,
  tenants: TenantDirectory,
  handlers: readonly JobHandler[],
  concurrency = 8,
): Promise<void> {
  const { store, bus, clock, logger, lifecycle } = platform;
  const byKind = new Map(handlers.map((handler) => [handler.kind, handler]));
  const kinds = [...byKind.keys()];
  const running = new Set<Promise<void>>();
  const slots = new JobSlots(concurrency);
  const leases = new LeaseKeeper(platform);
  let timer: NodeJS.Timeout | undefined;
  let wakeAt = Infinity;
  let looking: Promise<void> | undefined;

  function wake(at: number): void {
    if (at >= wakeAt || lifecycle.signal.aborted) return;
    wakeAt = at;
    if (looking !== undefined) return;
    clearTimeout(timer);
    timer = setTimeout(look, Math.max(0, at - clock.now()));
  }

  function look(): void {
    wakeAt = clock.now() + POLL_MS;
    looking = unlessUnavailable(startDueJobs()).finally(() => {
      const at = wakeAt;
      looking = undefined;
      wakeAt = Infinity;
      wake(at);
    });
    background(logger, "look for jobs", looking);
  }

  async function startDueJobs(): Promise<void> {
    const { limit, except } = slots.vacancy;
    // Each database may give up to the limit.
    if (limit <= 0) return;
    const jobs = await leaseDueJobs(store.acrossTenants, { kinds, except, limit, now: clock.now() });
    for (const job of jobs) {
      slots.take(job.tenant_id);
      const run = runOne(job).finally(() => {
        slots.release(job.tenant_id);
        running.delete(run);
        wake(0);
      });
      running.add(run);
      background(logger, `job ${job.kind}`, run);
    }
    if (jobs.length === 0)
      wake(Math.max(await nextDueTime(store.acrossTenants, { kinds, except }), clock.now() + MIN_WAIT_MS));
    else wake(clock.now() + MIN_WAIT_MS);
  }

  async function runOne(job: LeasedJob): Promise<void> {
    const tenant = await tenants.byId(job.tenant_id);
    const interrupted = new AbortController();
    const interrupt = (): void => interrupted.abort();
    leases.hold(job, { db: tenant.db, onLost: interrupt });
    tenant.stopping.addEventListener("abort", interrupt);
    try {
      const { key, payload } = job;
      const next = await byKind.get(job.kind)?.run({ tenant, key, payload, signal: interrupted.signal });
      await releaseJob(
        tenant.db,
        job,
        next ? { at: next.at ?? clock.now(), payload: next.payload, attempts: 0 } : undefined,
      );
    } catch (err) {
      const delay = interrupted.signal.aborted ? 0 : backOffMs(job.attempts, WAITS);
      if (delay > 0)
        tenant.logger.warn(
          { err, job: job.kind, attempts: job.attempts },
          "a job failed and will be retried",
        );
      await releaseJob(tenant.db, job, {
        at: clock.now() + delay,
        payload: job.payload,
        attempts: job.attempts,
      });
    } finally {
      leases.letGo(job);
      tenant.stopping.removeEventListener("abort", interrupt);
    }
  }

  const unsubscribe = await bus.subscribe("*", jobScheduled, ({ kind, at }) => {
    if (byKind.has(kind)) wake(at);
  });
  lifecycle.signal.addEventListener("abort", () => clearTimeout(timer));
  lifecycle.onStop("jobs", async () => {
    unsubscribe();
    await Promise.allSettled([looking]);
    await Promise.allSettled(running);
  });
  wake(0);
}
