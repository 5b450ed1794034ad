import type { UserId } from "@insula/protocol";
import { localCache, type Tenant } from "@insula/tenants";
import { getAccountData } from "./reading.ts";
import { ACCOUNT_DATA_CHANGE } from "./storage.ts";

const type = "m.invite_permission_config";

const cachedPermissions = localCache<{ readonly blocks: boolean }>({
  share: 0.005,
  perClient: 300,
  sizeOf: () => 20,
  onChange({ kind, key, userId }, cache) {
    if (kind === ACCOUNT_DATA_CHANGE && key === type && userId !== undefined) cache.delete(userId);
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#invite-permission */
export async function blocksInvites(tenant: Tenant, userId: UserId): Promise<boolean> {
  const permission = await cachedPermissions(tenant).get(userId, async () => ({
    blocks: (await getAccountData(tenant, { userId, type }))?.default_action === "block",
  }));
  return permission?.blocks === true;
}
