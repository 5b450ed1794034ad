import { objectAt, type UserId } from "@insula/protocol";
import { localCache, type Tenant } from "@insula/tenants";
import { getAccountData } from "./reading.ts";
import { ACCOUNT_DATA_CHANGE } from "./storage.ts";

const type = "m.ignored_user_list";

const cachedLists = localCache<ReadonlySet<string>>({
  share: 0.01,
  perClient: 1000,
  sizeOf: (ignored) => 200 + 120 * ignored.size,
  onChange({ kind, key, userId }, cache) {
    if (kind === ACCOUNT_DATA_CHANGE && key === type && userId !== undefined) cache.delete(userId);
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#ignoring-users */
export async function ignoredUsers(tenant: Tenant, userId: UserId): Promise<ReadonlySet<string>> {
  const ignored = await cachedLists(tenant).get(userId, async () => {
    const listed = objectAt(await getAccountData(tenant, { userId, type }), "ignored_users") ?? {};
    // Someone who ignored themselves would never see their own messages come back.
    return new Set(Object.keys(listed).filter((other) => other !== userId));
  });
  return ignored ?? new Set();
}
