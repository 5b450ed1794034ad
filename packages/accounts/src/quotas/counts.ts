import { DAY_MS } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import { jobKind } from "@insula/tenants";
import { z } from "zod";

/** The length of the month in "monthly active". */
export const ACTIVE_DAYS = 30;

/** Measures a tenant at the end of a day on which someone was active. Its key is that day. */
export const USAGE_JOB = jobKind("measure-usage", z.null());

export function dayOf(time: number): number {
  return Math.floor(time / DAY_MS);
}

/** The accounts that count against the quota. `tenantId` is `$tenant`, or a column. */
export function userCount(tenantId: Statement): Statement {
  return sql`(SELECT count(*) FROM users WHERE tenant_id = ${tenantId} AND NOT (guest OR deactivated OR service))`;
}

/** The users who were active in the `days` that end with `lastDay`. */
export function activeUserCount(tenantId: Statement, lastDay: number, days = ACTIVE_DAYS): Statement {
  return sql`(
    SELECT count(DISTINCT user_id) FROM active_days
    WHERE tenant_id = ${tenantId} AND day > ${lastDay - days} AND day <= ${lastDay})`;
}

/** The media that counts against the quota: what users have uploaded, and not what is cached. */
export function uploadedBytes(tenantId: Statement): Statement {
  return sql`coalesce((SELECT bytes FROM media_usage WHERE tenant_id = ${tenantId} AND account = 'uploads'), 0)`;
}
