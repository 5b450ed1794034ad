import { USER_CHANGE } from "@insula/accounts";
import type { UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { PURGE_CHANGE } from "../changes.ts";

/** `userId` subscribed to, or unsubscribed from, the thread whose root is `key`. It concerns them alone. */
export const THREAD_SUBSCRIPTION_CHANGE = "thread_subscription";

const subscribers = localCache<ReadonlySet<UserId>>({
  share: 0.02,
  sizeOf: ({ size }) => 100 + 80 * size,
  onChange({ kind, key }, cache) {
    if (kind === THREAD_SUBSCRIPTION_CHANGE && key !== undefined) cache.delete(key);
    // A purge or an erasure deletes subscriptions without naming their threads.
    if (kind === PURGE_CHANGE || kind === USER_CHANGE) cache.clear();
  },
});

/** Some of them may have left the room. */
export function subscribersOf(tenant: Tenant, rootId: string): Promise<ReadonlySet<UserId>> {
  return subscribers(tenant).get(rootId, async () => {
    const rows = await tenant.db.rows(sql<{ user_id: UserId }>`
      SELECT user_id FROM thread_subscriptions
      WHERE tenant_id = $tenant AND event_id = ${rootId} AND state <> 'unsubscribed'`);
    return new Set(rows.map(({ user_id }) => user_id));
  });
}
