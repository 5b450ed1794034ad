import { setTimeout as pause } from "node:timers/promises";
import { background, backOffMs } from "@insula/runtime";
import {
  ConflictError,
  guard,
  type LogConsumerName,
  type LoggedChange,
  readLog,
  sql,
  type Statement,
} from "@insula/store";
import { changesTopic, unlessUnavailable } from "./change-feed.ts";
import type { TenantDirectory } from "./directory.ts";
import type { Platform } from "./platform.ts";
import type { Tenant } from "./tenant.ts";

const CHANGES_PER_PAGE = 1000;
/** Covers a lost announcement. One query for all tenants. */
const POLL_MS = 5000;
const TENANTS_PER_POLL = 100;
/**
 * A tenant whose writes go on giving a consumer no work is looked at less and less often, however fast it writes. The
 * first pause is short, since work that comes during one waits for its end.
 */
const QUIET_PAUSES = { firstMs: 10, maxMs: 100 };

const NOTHING = { queued: false, hasMore: false };

/** Work that a page of the log gives rise to. */
export interface QueuedWork {
  /** Run in the transaction that moves the cursor past the page, so exactly once. */
  readonly statements: readonly Statement[];
  /** Called once they have committed. */
  announce(): void;
}

/** A durable reader of every tenant's change log. */
export interface LogConsumer {
  readonly name: LogConsumerName;
  /** A tenant for which this is false costs no query, unless it has a cursor left from when it was true. */
  concerns?(tenant: Tenant): boolean;
  /** Only reads: two replicas may be given the same page, and the work of one is then dropped. */
  workFor(tenant: Tenant, changes: readonly LoggedChange[]): Promise<QueuedWork | undefined>;
}

/** Gives the consumer each page of each tenant's log, in order, until the process stops. */
export async function consumeLogs(
  platform: Platform,
  tenants: TenantDirectory,
  consumer: LogConsumer,
): Promise<void> {
  const { bus, store, lifecycle, logger } = platform;
  const { name } = consumer;
  const stale = new Set<number>();
  const overdue = new Set<number>();
  const running = new Map<number, Promise<void>>();

  async function follow(tenantId: number): Promise<void> {
    let quietPages = 0;
    try {
      do {
        stale.delete(tenantId);
        const tenant = await tenants.byId(tenantId);
        const isDue = overdue.has(tenantId) || consumer.concerns?.(tenant) !== false;
        const { queued, hasMore } = isDue ? await consumePage(tenant, consumer) : NOTHING;
        if (isDue && !hasMore) overdue.delete(tenantId);
        if (queued) quietPages = 0;
        if (hasMore) stale.add(tenantId);
        else if (!queued) await pause(backOffMs(quietPages++, QUIET_PAUSES));
      } while (stale.has(tenantId) && !lifecycle.signal.aborted);
    } finally {
      running.delete(tenantId);
    }
  }

  function wake(tenantId: number): void {
    stale.add(tenantId);
    if (running.has(tenantId) || lifecycle.signal.aborted) return;
    const run = unlessUnavailable(follow(tenantId));
    running.set(tenantId, run);
    background(logger, `read the change log for ${name}`, run);
  }

  const unsubscribe = await bus.subscribe("*", changesTopic, (_, scope) => wake(Number(scope)), {
    queue: name,
  });
  lifecycle.onStop(`${name} queues`, async () => {
    unsubscribe();
    await Promise.allSettled(running.values());
  });
  lifecycle.every(POLL_MS, `find logs with changes unread for ${name}`, async () => {
    const behind = await unlessUnavailable(
      store.acrossTenants.rows(sql<{ tenant_id: number }>`
        SELECT tenant_id FROM log_cursors c JOIN log_heads h USING (tenant_id)
        WHERE consumer = ${name} AND c.position < h.position AND NOT frozen
        ORDER BY random() LIMIT ${TENANTS_PER_POLL}`),
    );
    for (const { tenant_id } of behind ?? []) {
      overdue.add(tenant_id);
      wake(tenant_id);
    }
  });
}

async function consumePage(
  tenant: Tenant,
  consumer: LogConsumer,
): Promise<{ queued: boolean; hasMore: boolean }> {
  const cursor = sql`tenant_id = $tenant AND consumer = ${consumer.name}`;
  const row = await tenant.db.first(
    sql<{ position: number }>`SELECT position FROM log_cursors WHERE ${cursor}`,
  );
  if (row === undefined) return NOTHING;
  const after = row.position;
  const { head, changes } = await readLog(tenant.db, after, CHANGES_PER_PAGE);
  const upTo = changes.at(-1)?.position;
  if (upTo === undefined) return NOTHING;
  await tenant.feed.reach(upTo);

  const work = await consumer.workFor(tenant, changes);
  try {
    await tenant.db.run(
      guard(
        sql`UPDATE log_cursors SET position = ${upTo} WHERE ${cursor} AND position = ${after} RETURNING 1`,
      ),
      ...(work?.statements ?? []),
    );
  } catch (error) {
    if (error instanceof ConflictError) return { queued: false, hasMore: true };
    throw error;
  }
  work?.announce();
  return { queued: work !== undefined, hasMore: upTo < head };
}
