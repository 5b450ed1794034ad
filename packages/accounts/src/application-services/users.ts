import { localpartOf, MatrixError, type UserId } from "@insula/protocol";
import { applicationServicesOf, type Tenant } from "@insula/tenants";
import { createUser } from "../users/create.ts";
import { findUser, type User } from "../users/users.ts";
import { askToProvide } from "./calls.ts";

/** Finds an account as `findUser` does. A service's sender needs no registering: its account is made on first use. */
export async function findUserOrSender(tenant: Tenant, userId: UserId): Promise<User | undefined> {
  const user = await findUser(tenant, userId);
  const service = user ? undefined : applicationServicesOf(tenant).find(({ sender }) => sender === userId);
  if (service === undefined) return user;
  try {
    await createUser(tenant, { localpart: localpartOf(userId), service });
  } catch (error) {
    if (!(error instanceof MatrixError && error.errcode === "M_USER_IN_USE")) throw error;
  }
  return findUser(tenant, userId);
}

/** Finds an account, or has the service whose namespace it is in create it. */
export async function findOrProvideUser(tenant: Tenant, userId: UserId): Promise<User | undefined> {
  const user = await findUserOrSender(tenant, userId);
  return user ?? ((await askToProvide(tenant, userId)) ? findUser(tenant, userId) : undefined);
}
