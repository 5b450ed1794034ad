import { affectsSession, authenticateUser } from "@insula/accounts";
import { findDevice } from "@insula/accounts/devices";
import type { Endpoint, Exchange, Requester } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { RecentChanges } from "./recent-changes.ts";

interface Session {
  checkedAt: number;
  readonly authenticate: () => Promise<Requester>;
}

const sessions = new WeakMap<Requester, Session>();

/** Authenticates as every service does, and keeps the means to do so again while the request waits. */
export async function authenticateWaitingUser(
  exchange: Exchange,
  accessToken: string,
  endpoint: Endpoint,
): Promise<Requester> {
  RecentChanges.keep(exchange.tenant);
  const authenticate = (): Promise<Requester> => authenticateUser(exchange, accessToken, endpoint);
  const checkedAt = exchange.tenant.feed.position;
  const requester = await authenticate();
  sessions.set(requester, { checkedAt, authenticate });
  return requester;
}

/**
 * Throws the 401 if the requester has been logged out or locked since the last check. Gives false if the device
 * only has a newer token: a 401 would make its client log out, though its next request would succeed.
 */
export async function isStillAuthenticated(tenant: Tenant, requester: Requester): Promise<boolean> {
  const session = sessions.get(requester);
  if (session === undefined) throw new Error("The requester was authenticated by another service");
  const changes = RecentChanges.between(tenant, session.checkedAt, tenant.feed.position);
  session.checkedAt = tenant.feed.position;
  if (changes?.ofUser(requester.userId).some((change) => affectsSession(change, requester)) === false)
    return true;
  try {
    await session.authenticate();
    return true;
  } catch (error) {
    const isUnknown = error instanceof MatrixError && error.errcode === "M_UNKNOWN_TOKEN";
    if (isUnknown && (await findDevice(tenant, requester.userId, requester.deviceId))) return false;
    throw error;
  }
}
