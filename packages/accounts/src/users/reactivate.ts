import type { UserId } from "@insula/protocol";
import { ConflictError, guard, sql } from "@insula/store";
import { cancelJobStatement, type Tenant } from "@insula/tenants";
import { USER_CHANGE } from "../changes.ts";
import { hasRoom, quotaExceeded } from "../quotas/limits.ts";
import { DEACTIVATION_JOB, MEDIA_ERASURE_JOB } from "./jobs.ts";

/** Makes a deactivated account usable again. What was deleted with it, its password included, does not come back. */
export async function reactivateUser(tenant: Tenant, userId: UserId): Promise<void> {
  const own = sql`tenant_id = $tenant AND user_id = ${userId}`;
  const fits = tenant.settings.quotas.users === undefined ? sql`true` : hasRoom(tenant, "users");
  try {
    await tenant.commit({
      changes: [{ kind: USER_CHANGE, userId }],
      statements: [
        guard(sql`SELECT FROM users WHERE ${own} AND (guest OR service OR NOT deactivated OR ${fits})`),
        sql`UPDATE users SET deactivated = false, erased_position = NULL WHERE ${own}`,
        cancelJobStatement(DEACTIVATION_JOB, userId),
        cancelJobStatement(MEDIA_ERASURE_JOB, userId),
      ],
    });
  } catch (error) {
    throw error instanceof ConflictError ? quotaExceeded(tenant, "users") : error;
  }
}
