import type { MatrixError, UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { jobKind, resourceLimitExceeded, scheduleJob, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { activeUserCount, dayOf, uploadedBytes, userCount } from "./counts.ts";

/** By their names in the usage figures. */
export const QUOTAS = {
  users: { limitType: "users", message: "This server has reached its limit of accounts" },
  monthly_active_users: {
    limitType: "monthly_active_user",
    message: "This server has reached its limit of monthly active users",
  },
  media_bytes: { limitType: "media_bytes", message: "This server has reached its limit of stored media" },
} as const;

export type Quota = keyof typeof QUOTAS;

/** Pins a notice for each row of `quota_notices`, and takes it down when its quota has room again. */
export const QUOTA_NOTICE_JOB = jobKind("quota-notices", z.null());

function limitOf({ settings }: Tenant, quota: Quota): number | undefined {
  return quota === "media_bytes" ? settings.media.quota_bytes : settings.quotas[quota];
}

/** A condition: whether the quota, which must be set, has room for one more. */
export function hasRoom(tenant: Tenant, quota: Quota): Statement {
  const id = sql`$tenant`;
  // Uploads are refused before the last byte is taken, so the last tenth does not count as room.
  if (quota === "media_bytes") return sql`${uploadedBytes(id)} < 0.9 * ${limitOf(tenant, quota)}::bigint`;
  const used = quota === "users" ? userCount(id) : activeUserCount(id, dayOf(tenant.clock.now()));
  return sql`${used} < ${limitOf(tenant, quota)}`;
}

export async function isUsedUp(tenant: Tenant, quota: Quota): Promise<boolean> {
  if (limitOf(tenant, quota) === undefined) return false;
  const room = sql`SELECT WHERE ${hasRoom(tenant, quota)}`;
  // As a commit, it waits for the writes ahead of it, which may be taking the last place.
  return (await tenant.commit({ changes: [], statements: [room] })).rowsOf(room).length === 0;
}

/** Throws the spec's error if a quota leaves no room for a new account. */
export async function requireRoomForAccount(tenant: Tenant, { admin = false }): Promise<void> {
  if (await isUsedUp(tenant, "users")) throw await turnAway(tenant, "users");
  if (!admin && (await isUsedUp(tenant, "monthly_active_users"))) {
    throw await turnAway(tenant, "monthly_active_users");
  }
}

/** Has the tenant's administrators, and the user, sent a notice. Gives the error to answer with. */
export async function turnAway(tenant: Tenant, quota: Quota, userId?: UserId): Promise<MatrixError> {
  const added = await tenant.db.rows(sql`
    INSERT INTO quota_notices (tenant_id, user_id, quota)
    SELECT $tenant, user_id, ${quota} FROM users
    WHERE tenant_id = $tenant AND NOT deactivated AND (admin OR user_id = ${userId})
    ON CONFLICT DO NOTHING RETURNING 1`);
  if (added.length > 0) await scheduleJob(tenant, QUOTA_NOTICE_JOB, { key: "", payload: null });
  return quotaExceeded(tenant, quota);
}

export function quotaExceeded(tenant: Tenant, quota: Quota): MatrixError {
  return resourceLimitExceeded(tenant, QUOTAS[quota].limitType, QUOTAS[quota].message);
}

/** For when a quota may have room again. */
export async function reviewQuotaNotices(tenant: Tenant): Promise<void> {
  if (await tenant.db.first(sql`SELECT FROM quota_notices WHERE tenant_id = $tenant LIMIT 1`)) {
    await scheduleJob(tenant, QUOTA_NOTICE_JOB, { key: "", payload: null });
  }
}
