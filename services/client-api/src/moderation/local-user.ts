import { findUser, type User } from "@insula/accounts";
import { invalidParam, notFound, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export async function requireLocalUser(tenant: Tenant, userId: UserId): Promise<User> {
  if (!tenant.owns(userId)) throw invalidParam("That user belongs to another server");
  const user = await findUser(tenant, userId);
  if (user === undefined || user.deactivated) throw notFound("There is no such user");
  return user;
}
