import { z } from "zod";
import { deferred } from "../../packages/runtime/src/index.ts";
import { sql } from "../../packages/store/src/index.ts";
import {
  cancelJobStatement,
  ensureJobsStatement,
  handleJob,
  jobKind,
  runJobs,
  scheduleJob,
} from "../../packages/tenants/src/index.ts";
import { LeaseKeeper } from "../../packages/tenants/src/jobs/lease-keeper.ts";
import { LEASE_MS, leaseDueJobs } from "../../packages/tenants/src/jobs/leases.ts";
import { eventually } from "../support/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { withServers } from "../support/servers.ts";

withServers("the job queue", () => {
  const { replica, tenantOn } = usePlatforms();

  /** Two replicas that both run a new kind of job. */
  async function workers(run) {
    const kind = jobKind(crypto.randomUUID(), z.number());
    const replicas = [await replica(), await replica()];
    for (const [index, { platform, tenants }] of replicas.entries()) {
      await runJobs(platform, tenants, [handleJob(kind, async (job) => run({ ...job, worker: index }))]);
    }
    const [tenant] = await tenantOn(...replicas);
    const remaining = () => tenant.db.rows(sql`SELECT key FROM jobs WHERE tenant_id = $tenant ORDER BY key`);
    return {
      kind,
      tenant,
      replicas,
      schedule: (key, payload, at) => scheduleJob(tenant, kind, { key, payload, at }),
      leaves: (...keys) =>
        eventually(async () => expect(await remaining()).toEqual(keys.map((key) => ({ key })))),
    };
  }

  test("runs each due job once, and none that is cancelled or not yet due", async () => {
    const ran = [];
    const { kind, tenant, schedule, leaves } = await workers(({ payload }) => void ran.push(payload));
    await schedule("later", -1, Date.now() + 3_600_000);
    await schedule("cancelled", -2, Date.now() + 3_600_000);
    await tenant.db.run(cancelJobStatement(kind, "cancelled"));
    const numbers = Array.from({ length: 50 }, (_, n) => n);
    await Promise.all(numbers.map((n) => schedule(`job ${n}`, n, Date.now() + n)));
    await leaves("later");
    expect(ran.toSorted((a, b) => a - b)).toEqual(numbers);
  });

  test("runs another tenant's job while one tenant's backlog is stuck", async () => {
    const [ran, held] = [[], deferred()];
    const { kind, replicas, schedule, leaves } = await workers(async ({ key }) => {
      ran.push(key);
      if (key !== "other") await held.promise;
    });
    await Promise.all(Array.from({ length: 40 }, (_, n) => schedule(`stuck ${n}`, n)));
    // Each of the two workers has eight slots.
    await eventually(() => ran.length >= 12);
    const [other] = await tenantOn(...replicas);
    await scheduleJob(other, kind, { key: "other", payload: 0, at: Date.now() });
    await eventually(() => ran.includes("other")).finally(held.resolve);
    expect(ran.indexOf("other")).toBe(12);
    await leaves();
  });

  test("takes a job that is long overdue before one that has just been queued", async () => {
    const { store, ...idle } = await replica();
    const [[tenant], kind] = [await tenantOn(idle), jobKind(crypto.randomUUID(), z.number())];
    await scheduleJob(tenant, kind, { key: "new", payload: 0 });
    await scheduleJob(tenant, kind, { key: "overdue", payload: 0, at: Date.now() - 60_000 });
    const take = () => leaseDueJobs(store.acrossTenants, { kinds: [kind.name], limit: 1, now: Date.now() });
    expect([...(await take()), ...(await take())].map(({ key }) => key)).toEqual(["overdue", "new"]);
  });

  test("goes on from the step that a job returned, and retries the step that threw", async () => {
    const ran = [];
    const { schedule, leaves } = await workers(({ payload }) => {
      if (ran.push(payload) === 2) throw new Error("once");
      return payload < 3 ? { payload: payload + 1 } : undefined;
    });
    await schedule("steps", 1);
    await leaves();
    expect(ran).toEqual([1, 2, 2, 3]);
  });

  test("runs a job that was scheduled again while it ran once more, afterwards", async () => {
    const [log, held] = [[], deferred()];
    const { schedule, leaves } = await workers(async ({ key, payload }) => {
      log.push(`${key} began ${payload}`);
      if (payload === 1) await held.promise;
    });
    await schedule("same", 1);
    await eventually(() => log.length === 1);
    await schedule("same", 2);
    await schedule("other", 3);
    await leaves("same");
    held.resolve();
    await leaves();
    expect(log).toEqual(["same began 1", "other began 3", "same began 2"]);
  });

  test("gives a job whose lease ran out to another worker, and ignores what the first then does", async () => {
    const [ran, holds] = [[], [deferred(), deferred()]];
    const { tenant, schedule, leaves } = await workers(async ({ key, payload }) => {
      if (key !== "frozen") return undefined;
      const turn = ran.push(payload) - 1;
      await holds[turn]?.promise;
      return turn === 0 ? { payload: 99 } : undefined;
    });
    await schedule("frozen", 1);
    await eventually(() => ran.length === 1);
    await tenant.db.run(sql`UPDATE jobs SET leased_until = 0 WHERE tenant_id = $tenant`);
    await schedule("wakes the workers", 0);
    await eventually(() => ran.length === 2);
    for (const hold of holds) hold.resolve();
    await leaves();
    expect(ran).toEqual([1, 1]);
  });

  test("renews many leases at once, and only a locked or lost one by itself", async () => {
    const first = await replica();
    const [{ platform }, [tenant]] = [first, await tenantOn(first)];
    const kind = jobKind(crypto.randomUUID(), z.number());
    const keys = Array.from({ length: 100 }, (_, n) => `job ${n}`);
    await tenant.db.run(ensureJobsStatement(tenant, kind, [...keys, "locked", "lost"], 0));
    const now = Date.now() - 1000;
    const jobs = await leaseDueJobs(platform.store.acrossTenants, { kinds: [kind.name], limit: 200, now });
    const keeper = new LeaseKeeper(platform);
    const [alone, lost] = [new Set(), new Set()];
    for (const job of jobs) {
      const db = { rows: (statement) => alone.add(job.key) && tenant.db.rows(statement) };
      keeper.hold(job, { db, onLost: () => lost.add(job.key) });
    }
    await tenant.db.run(sql`UPDATE jobs SET lease = 'another' WHERE tenant_id = $tenant AND key = 'lost'`);
    const [renewing] = await tenant.db.transaction("holding a row", async (db) => {
      await db.run(sql`SELECT FROM jobs WHERE tenant_id = $tenant AND key = 'locked' FOR UPDATE`);
      const begun = keeper.renew();
      await eventually(() => alone.has("locked"));
      return [begun];
    });
    await renewing;
    for (const job of jobs) keeper.letGo(job);

    expect([alone, lost]).toEqual([new Set(["locked", "lost"]), new Set(["lost"])]);
    const unrenewed = sql`SELECT key FROM jobs WHERE tenant_id = $tenant AND leased_until = ${now + LEASE_MS}`;
    expect(await tenant.db.rows(unrenewed)).toEqual([{ key: "lost" }]);
  });

  test("hands a job to another replica when its own stops", async () => {
    const ranOn = [];
    const { replicas, schedule } = await workers(async ({ worker, signal }) => {
      if (ranOn.push(worker) > 1) return;
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      signal.throwIfAborted();
    });
    await schedule("long", 1);
    await eventually(() => ranOn.length === 1);
    await replicas[ranOn[0]].lifecycle.stop();
    await eventually(() => expect(ranOn.toSorted((a, b) => a - b)).toEqual([0, 1]));
  });
});
