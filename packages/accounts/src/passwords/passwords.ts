import { byteLength, type UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { USER_CHANGE } from "../changes.ts";
import { deleteDevices, type DeviceSelection } from "../devices/delete.ts";
import { revokeShortTokens } from "../sessions/short-tokens.ts";
import { hashPassword, verifyPassword } from "./hashing.ts";
import { checkPasswordPolicy, MAX_PASSWORD_BYTES } from "./policy.ts";

/**
 * If the password is the user's, gives a statement that finds a row for as long as it still is. A login that
 * is made to depend on it cannot outlive a password change that it raced with.
 */
export async function matchPassword(
  tenant: Tenant,
  userId: UserId | undefined,
  password: string,
): Promise<Statement | undefined> {
  if (byteLength(password) > MAX_PASSWORD_BYTES) return undefined;
  const current = sql<{ password_hash: string | null }>`
    SELECT password_hash FROM users WHERE tenant_id = $tenant AND user_id = ${userId}`;
  const hash = (await tenant.db.first(current))?.password_hash ?? undefined;
  return (await verifyPassword(tenant, hash, password))
    ? sql`${current} AND password_hash = ${hash}`
    : undefined;
}

/** The devices in `signOut` are deleted in the same write. */
export async function setPassword(
  tenant: Tenant,
  userId: UserId,
  password: string,
  signOut: DeviceSelection,
): Promise<void> {
  checkPasswordPolicy(tenant.settings.password_policy, password);
  await deleteDevices(tenant, userId, signOut, {
    changes: [{ kind: USER_CHANGE, userId }],
    statements: [
      sql`
        UPDATE users SET password_hash = ${await hashPassword(tenant, password)}
        WHERE tenant_id = $tenant AND user_id = ${userId} AND NOT deactivated`,
      revokeShortTokens(userId),
    ],
  });
}
