import type { Endpoint, Exchange, Requester } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { sql } from "@insula/store";
import { localCache, serviceWithToken, type Tenant } from "@insula/tenants";
import { assertedIdentity } from "../application-services/identity-assertion.ts";
import { SESSION_CHANGE } from "../changes.ts";
import { deviceKey } from "../devices/devices.ts";
import { admitActiveUser } from "../quotas/activity.ts";
import { requireStanding } from "../users/standing.ts";
import { findUser } from "../users/users.ts";
import { noteSighting, type Sighting } from "./last-seen.ts";
import { confirmRefresh } from "./refresh.ts";
import { findTokenOwner, type TokenOwner } from "./tokens.ts";

interface LiveToken {
  /** In base64. A buffer would keep alive the whole slab that it was cut from. */
  readonly hash: string;
  readonly validUntil: number | null;
  unconfirmed: boolean;
}

interface DeviceTokens {
  readonly tokens: readonly LiveToken[];
  readonly lastSeen: Sighting;
}

// A change names a device and not a token. So one cache says whose a token is, which never changes, and the other
// says which of a device's tokens are still good.
const owners = localCache<TokenOwner>({
  share: 0.04,
  perClient: 500,
  sizeOf: ({ userId, deviceId }) => 100 + userId.length + deviceId.length,
});

const devices = localCache<DeviceTokens>({
  share: 0.08,
  perClient: 1000,
  sizeOf: ({ tokens, lastSeen }) => 200 + 200 * tokens.length + (lastSeen.agent?.length ?? 0),
  onChange({ kind, userId, key }, cache) {
    if (kind === SESSION_CHANGE) cache.delete(deviceKey(userId, key));
  },
});

/** The `user` of a service's authenticators. A token that this process has seen before costs no query. */
export async function authenticateUser(
  exchange: Exchange,
  accessToken: string,
  endpoint: Endpoint,
): Promise<Requester> {
  const { tenant } = exchange;
  const service = serviceWithToken(tenant, accessToken);
  if (service !== undefined) return assertedIdentity(exchange, service, endpoint);
  const hash = hashToken(accessToken);
  const key = hash.toString("base64");
  const owner = await owners(tenant).get(key, () => findTokenOwner(tenant, accessToken));
  if (owner === undefined) throw unknownToken();
  const { userId, deviceId } = owner;
  const [user, device] = await Promise.all([
    findUser(tenant, userId),
    devices(tenant).get(deviceKey(userId, deviceId), () => loadDevice(tenant, owner)),
  ]);
  const token = device?.tokens.find((candidate) => candidate.hash === key);
  if (user === undefined || device === undefined || token === undefined) throw unknownToken();
  if (token.validUntil !== null && token.validUntil <= tenant.clock.now()) {
    throw new MatrixError(401, "M_UNKNOWN_TOKEN", "The access token has expired", { soft_logout: true });
  }
  requireStanding(tenant, user, endpoint);
  await admitActiveUser(tenant, user, endpoint);

  if (token.unconfirmed) {
    await confirmRefresh(tenant, hash);
    token.unconfirmed = false;
  }
  const requester = { userId, deviceId, isGuest: user.guest };
  noteSighting(exchange, requester, device.lastSeen);
  return requester;
}

async function loadDevice(
  tenant: Tenant,
  { userId, deviceId }: TokenOwner,
): Promise<DeviceTokens | undefined> {
  const rows = await tenant.db.rows(sql<LiveToken & Omit<Sighting, "writtenHere">>`
    SELECT encode(token_hash, 'base64') AS hash, valid_until AS "validUntil", unconfirmed,
      coalesce(last_seen_at, 0) AS at, last_seen_address AS address, last_seen_agent AS agent
    FROM access_tokens JOIN devices USING (tenant_id, user_id, device_id)
    WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}`);
  if (rows[0] === undefined) return undefined;
  const { at, address, agent } = rows[0];
  return { tokens: rows, lastSeen: { at, address, agent, writtenHere: false } };
}

function unknownToken(): MatrixError {
  return new MatrixError(401, "M_UNKNOWN_TOKEN", "The access token is unknown: sign in again", {
    soft_logout: false,
  });
}
