import type { UserId } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { findUser } from "../users/users.ts";

const LIFETIME_MS = {
  login: 2 * 60_000,
  openid: 60 * 60_000,
  /** A browser's sign-in to this server's own pages. */
  browser: 15 * 60_000,
  /** The user's approval of an OAuth 2.0 client. */
  grant: 15 * 60_000,
  /** A stage of interactive authentication that the user passed in a browser. */
  confirmation: 60 * 60_000,
};

type Purpose = keyof typeof LIFETIME_MS;
type Owner = { user_id: UserId };

/** A token that stands for a user, briefly and for one purpose. */
export async function issueShortToken(
  tenant: Tenant,
  purpose: Purpose,
  userId: UserId,
): Promise<{ token: string; expiresInMs: number }> {
  const token = randomToken("ins_");
  const expiresInMs = LIFETIME_MS[purpose];
  await tenant.db.run(sql`
    INSERT INTO short_tokens (tenant_id, token_hash, purpose, user_id, expires_at)
    VALUES ($tenant, ${hashToken(token)}, ${purpose}, ${userId}, ${tenant.clock.now() + expiresInMs})`);
  return { token, expiresInMs };
}

/** Gives the user to one caller only. */
export async function redeemShortToken(
  tenant: Tenant,
  purpose: Purpose,
  token: string,
): Promise<UserId | undefined> {
  return (await tenant.db.first(sql<Owner>`DELETE ${live(tenant, purpose, token)} RETURNING user_id`))
    ?.user_id;
}

export async function shortTokenOwner(
  tenant: Tenant,
  purpose: Purpose,
  token: string,
): Promise<UserId | undefined> {
  return (await tenant.db.first(sql<Owner>`SELECT user_id ${live(tenant, purpose, token)}`))?.user_id;
}

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1openiduserinfo */
export async function openIdTokenOwner(tenant: Tenant, token: string): Promise<UserId | undefined> {
  const userId = await shortTokenOwner(tenant, "openid", token);
  return userId === undefined || (await findUser(tenant, userId))?.locked ? undefined : userId;
}

export function revokeShortTokens(userId: UserId): Statement {
  return sql`DELETE FROM short_tokens WHERE tenant_id = $tenant AND user_id = ${userId}`;
}

function live(tenant: Tenant, purpose: Purpose, token: string): Statement {
  return sql`
    FROM short_tokens WHERE tenant_id = $tenant AND token_hash = ${hashToken(token)} AND purpose = ${purpose}
      AND expires_at > ${tenant.clock.now()}`;
}
