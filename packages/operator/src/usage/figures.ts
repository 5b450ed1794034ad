import { activeUserCount, dayOf, uploadedBytes, userCount } from "@insula/accounts/quotas";
import { sql, type Statement } from "@insula/store";
import type { Platform } from "@insula/tenants";
import { z } from "zod";

export const Figures = z.object({
  users: z.int().describe("Accounts of people: not guests, not deactivated"),
  daily_active_users: z.int(),
  monthly_active_users: z.int().describe("Users who made a request in the last 30 days"),
  rooms: z.int(),
  events: z.int().describe("Stored, from this server and from others"),
  media_bytes: z.int().describe("Uploads, without thumbnails or other servers' media"),
});

export type Figures = z.output<typeof Figures>;
type BilledFigures = Pick<Figures, "users" | "monthly_active_users" | "media_bytes">;

function billedColumns(tenantId: Statement, day: number): Statement {
  return sql`
    ${userCount(tenantId)} AS users, ${activeUserCount(tenantId, day)} AS monthly_active_users,
    ${uploadedBytes(tenantId)} AS media_bytes`;
}

/** What the tenant holds now, and who was active up to `day`. */
export function currentFigures(day: number): Statement<Figures> {
  const tenantId = sql`$tenant`;
  return sql`
    SELECT ${billedColumns(tenantId, day)}, ${activeUserCount(tenantId, day, 1)} AS daily_active_users,
      (SELECT count(*) FROM rooms WHERE tenant_id = $tenant) AS rooms,
      (SELECT count(*) FROM events WHERE tenant_id = $tenant) AS events`;
}

/** The figures that quotas apply to, for many tenants in one query. */
export async function billedFigures(
  { store, clock }: Platform,
  tenantIds: readonly number[],
): Promise<Map<number, BilledFigures>> {
  const rows = await store.acrossTenants.rows(sql<BilledFigures & { tenant_id: number }>`
    SELECT h.tenant_id, ${billedColumns(sql`h.tenant_id`, dayOf(clock.now()))}
    FROM log_heads h WHERE h.tenant_id = ANY (${tenantIds}::integer[]) AND NOT frozen`);
  return new Map(rows.map(({ tenant_id: id, ...figures }) => [id, figures]));
}
