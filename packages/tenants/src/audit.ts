import { sql } from "@insula/store";
import type { Tenant } from "./tenant.ts";

export const AUDIT_KEPT_MS = 400 * 24 * 60 * 60_000;

export interface AdminAction {
  /** A user's id, or the name of another credential. */
  readonly actor: string;
  readonly action: string;
  /** What it was done to. Never a password, a token or the content of a message. */
  readonly details?: unknown;
}

/** Adds to the tenant's audit log. An endpoint with `auth: "admin"` is recorded without calling this. */
export async function recordAdminAction(
  tenant: Tenant,
  { actor, action, details = {} }: AdminAction,
): Promise<void> {
  const now = tenant.clock.now();
  await tenant.db.run(sql`
    INSERT INTO admin_actions (tenant_id, at, id, expires_at, actor, action, details)
    VALUES ($tenant, ${now}, ${await tenant.db.nextId()}, ${now + AUDIT_KEPT_MS}, ${actor}, ${action},
      ${JSON.stringify(details)})`);
}
