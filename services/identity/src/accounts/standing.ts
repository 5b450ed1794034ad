// Who may use the service, and how much.
import { findUser } from "@insula/accounts";
import { federatesWith } from "@insula/federation";
import { limitRate } from "@insula/http";
import { type ServerName, serverNameOf, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export function servesUsersOf(tenant: Tenant, server: ServerName): boolean {
  if (server === tenant.serverName) return true;
  return federatesWith(tenant, server) && (tenant.settings.identity?.servers?.includes(server) ?? true);
}

export async function isWelcome(tenant: Tenant, userId: UserId): Promise<boolean> {
  if (!tenant.owns(userId)) return servesUsersOf(tenant, serverNameOf(userId));
  const user = await findUser(tenant, userId);
  return user !== undefined && !(user.guest || user.locked || user.suspended || user.deactivated);
}

/** A stranger can make up any number of users and of servers, so those of unlisted servers share one allowance. */
export function limitUse(
  tenant: Tenant,
  name: "identity_message" | "identity_lookup",
  userId: UserId,
): Promise<void> {
  const isKnown = tenant.owns(userId) || tenant.settings.identity?.servers !== undefined;
  return limitRate(tenant, name, isKnown ? userId : "strangers");
}
