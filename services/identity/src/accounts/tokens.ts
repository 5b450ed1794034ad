import type { UserId } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { isWelcome } from "./standing.ts";

/** A client whose token has lapsed registers again by itself. */
const LIFETIME_MS = 180 * 24 * 60 * 60_000;
const MAX_TOKENS = 100;

export async function issueToken(tenant: Tenant, userId: UserId): Promise<string> {
  const token = randomToken("ini_");
  await tenant.db.run(
    sql`
      DELETE FROM identity_tokens WHERE tenant_id = $tenant AND token_hash IN (
        SELECT token_hash FROM identity_tokens WHERE tenant_id = $tenant AND user_id = ${userId}
        ORDER BY expires_at DESC OFFSET ${MAX_TOKENS - 1})`,
    sql`
      INSERT INTO identity_tokens (tenant_id, token_hash, user_id, expires_at)
      VALUES ($tenant, ${hashToken(token)}, ${userId}, ${tenant.clock.now() + LIFETIME_MS})`,
  );
  return token;
}

export async function findTokenOwner(tenant: Tenant, token: string): Promise<UserId | undefined> {
  const row = await tenant.db.first(sql<{ user_id: UserId }>`
    SELECT user_id FROM identity_tokens
    WHERE tenant_id = $tenant AND token_hash = ${hashToken(token)} AND expires_at > ${tenant.clock.now()}`);
  return row !== undefined && (await isWelcome(tenant, row.user_id)) ? row.user_id : undefined;
}

/** Says whether there was such a token. */
export async function revokeToken(tenant: Tenant, token: string): Promise<boolean> {
  const row = await tenant.db.first(sql`
    DELETE FROM identity_tokens WHERE tenant_id = $tenant AND token_hash = ${hashToken(token)} RETURNING user_id`);
  return row !== undefined;
}
