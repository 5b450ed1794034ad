import type { UserId } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface TokenOwner {
  readonly userId: UserId;
  readonly deviceId: string;
  /** The OAuth 2.0 client that the token was issued to, if any. */
  readonly clientId: string | null;
}

export interface Tokens {
  readonly accessToken: string;
  readonly refreshToken: string | undefined;
  readonly expiresInMs: number | undefined;
}

export function issueTokens(
  tenant: Tenant,
  { userId, deviceId, clientId }: TokenOwner,
  { refreshable, unconfirmed }: { readonly refreshable: boolean; readonly unconfirmed: boolean },
): { tokens: Tokens; insert: Statement } {
  const { refreshable_token_seconds, unrefreshable_token_seconds } = tenant.settings;
  const seconds = refreshable ? refreshable_token_seconds : unrefreshable_token_seconds;
  const expiresInMs = seconds && Math.ceil(seconds * 1000);
  const accessToken = randomToken("ina_");
  const refreshToken = refreshable ? randomToken("inr_") : undefined;
  return {
    tokens: { accessToken, refreshToken, expiresInMs },
    insert: sql`
      INSERT INTO access_tokens
        (tenant_id, token_hash, user_id, device_id, valid_until, refresh_hash, unconfirmed, client_id)
      VALUES ($tenant, ${hashToken(accessToken)}, ${userId}, ${deviceId},
        ${expiresInMs && tenant.clock.now() + expiresInMs}, ${refreshToken && hashToken(refreshToken)},
        ${unconfirmed}, ${clientId})`,
  };
}

/** For an access token or a refresh token, expired or not. */
export function findTokenOwner(tenant: Tenant, token: string): Promise<TokenOwner | undefined> {
  const hash = hashToken(token);
  return tenant.db.first(sql<TokenOwner>`
    SELECT user_id AS "userId", device_id AS "deviceId", client_id AS "clientId" FROM access_tokens
    WHERE tenant_id = $tenant AND (token_hash = ${hash} OR refresh_hash = ${hash})`);
}

/** Only for an access token that has not expired. */
export async function findSignedInUser(tenant: Tenant, accessToken: string): Promise<UserId | undefined> {
  const row = await tenant.db.first(sql<{ user_id: UserId }>`
    SELECT user_id FROM access_tokens
    WHERE tenant_id = $tenant AND token_hash = ${hashToken(accessToken)}
      AND coalesce(valid_until > ${tenant.clock.now()}, true)`);
  return row?.user_id;
}
