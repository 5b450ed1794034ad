import { isUserId, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { handleJob, type Tenant } from "@insula/tenants";
import { nextTick, presenceTimers } from "./records.ts";
import { settle, TIMER_QUEUE } from "./settle.ts";

const AT_ONCE = 100;
const REARM_EVERY_MS = 10 * 60_000;
const ARMED = "presence-timers-armed";

/** Fires the tenant's idle and offline timers. It ends when everyone is offline, so an idle tenant costs nothing. */
export const presenceTimersHandler = handleJob(presenceTimers, async ({ tenant }) => {
  if ((await tenant.cache.get(ARMED)) === undefined) await rearm(tenant);
  const due = await tenant.cache.takeDueTimers(TIMER_QUEUE, tenant.clock.now(), AT_ONCE);
  await Promise.all(due.filter(isUserId).map((userId) => settle(tenant, userId)));
  if (due.length === AT_ONCE) return { payload: null };
  const anyone = await presentUsers(tenant, "", 1);
  return anyone.length === 0 ? undefined : { payload: null, at: nextTick(tenant) };
});

async function presentUsers(tenant: Tenant, after: string, limit: number): Promise<UserId[]> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId }>`
    SELECT user_id FROM presence WHERE tenant_id = $tenant AND state <> 'offline' AND user_id > ${after}
    ORDER BY user_id LIMIT ${limit}`);
  return rows.map((row) => row.user_id);
}

/**
 * A timer is lost when the cache is flushed, or when the replica that took it dies. The new ones leave clients
 * time to sync again, and so to restore what else a flush has lost.
 */
async function rearm(tenant: Tenant): Promise<void> {
  const dueAt = tenant.clock.now() + 2 * tenant.settings.presence.offline_after_ms;
  for (let after: string | undefined = ""; after !== undefined;) {
    const userIds: UserId[] = await presentUsers(tenant, after, AT_ONCE);
    await Promise.all(userIds.map((userId) => tenant.cache.setTimer(TIMER_QUEUE, userId, dueAt)));
    after = userIds.at(-1);
  }
  await tenant.cache.set(ARMED, "", REARM_EVERY_MS);
}
