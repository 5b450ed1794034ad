import { guard, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** A condition on a row of `registration_tokens`. */
export function usable(tenant: Tenant): Statement {
  return sql`(coalesce(completed < uses_allowed, true) AND coalesce(${tenant.clock.now()} < expiry_time, true))`;
}

export async function isUsable(tenant: Tenant, token: string): Promise<boolean> {
  const row = await tenant.db.first(sql`
    SELECT FROM registration_tokens WHERE tenant_id = $tenant AND token = ${token} AND ${usable(tenant)}`);
  return row !== undefined;
}

/** For the write that creates the account: an abandoned registration uses nothing up, and a race cannot overspend. */
export function useTokenStatement(tenant: Tenant, token: string): Statement {
  return guard(sql`
    UPDATE registration_tokens SET completed = completed + 1
    WHERE tenant_id = $tenant AND token = ${token} AND ${usable(tenant)} RETURNING 1`);
}
