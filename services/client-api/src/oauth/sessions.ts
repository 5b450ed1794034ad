// An OAuth session is a device with ordinary tokens. Its refresh tokens also carry a secret that stays the same
// as they rotate, so that any old one is known for what it is, at no cost for each rotation.
import { deleteDevices } from "@insula/accounts/devices";
import { createSession, findTokenOwner, refreshSession, type Session } from "@insula/accounts/sessions";
import type { Exchange } from "@insula/http";
import { MatrixError, type UserId } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Client, clientName } from "./clients.ts";
import { type Grant, spendGrant } from "./grants.ts";
import { signIdToken } from "./id-tokens.ts";
import { OAuthError } from "./requests.ts";
import { parseScope } from "./scope.ts";

interface OAuthSession {
  readonly userId: UserId;
  readonly deviceId: string;
  readonly clientId: string;
  readonly scope: string;
}

/** Exchanges an approved grant for the token endpoint's reply. */
export async function openSession(exchange: Exchange, client: Client, grant: Grant): Promise<object> {
  const { tenant } = exchange;
  const { clientId, scope, nonce } = grant;
  const { deviceId, wantsIdToken } = parseScope(scope);
  const userId = await spendGrant(tenant, grant);
  const claims = { sub: userId, aud: clientId, nonce: nonce ?? undefined };
  const idToken = wantsIdToken ? await signIdToken(tenant, claims) : undefined;
  const family = randomToken("");
  const alongside = sql`
    INSERT INTO oauth_sessions (tenant_id, user_id, device_id, client_id, scope, family_hash)
    VALUES ($tenant, ${userId}, ${deviceId}, ${clientId}, ${scope}, ${hashToken(family)})
    ON CONFLICT (tenant_id, user_id, device_id) DO UPDATE
    SET client_id = excluded.client_id, scope = excluded.scope, family_hash = excluded.family_hash`;
  const device = { userId, deviceId, deviceName: clientName(client), refreshable: true, clientId, alongside };
  try {
    return { ...tokenReply(await createSession(exchange, device), family, scope), id_token: idToken };
  } catch (error) {
    throw error instanceof MatrixError ? new OAuthError("invalid_grant", error.message) : error;
  }
}

/** https://spec.matrix.org/v1.19/client-server-api/#refresh-token-grant */
export async function renewSession(tenant: Tenant, refreshToken: string, clientId: string): Promise<object> {
  const [token = "", family = ""] = refreshToken.split(".");
  const session = await sessionOfFamily(tenant, family);
  if (session?.clientId !== clientId) throw new OAuthError("invalid_grant", "The refresh token is unknown");
  try {
    return tokenReply(await refreshSession(tenant, token, clientId), family, session.scope);
  } catch (error) {
    if (!(error instanceof MatrixError) || error.errcode !== "M_UNKNOWN_TOKEN") throw error;
    await endSession(tenant, session);
    throw new OAuthError(
      "invalid_grant",
      "The refresh token had been replaced, so the session has been ended",
    );
  }
}

/** For an access token or a refresh token, however it was obtained: whoever has found one may revoke it. */
export async function revokeToken(tenant: Tenant, token: string): Promise<void> {
  const [, family] = token.split(".");
  const session = await (family === undefined
    ? findTokenOwner(tenant, token)
    : sessionOfFamily(tenant, family));
  if (session !== undefined) await endSession(tenant, session);
}

export function findOAuthSession(
  tenant: Tenant,
  userId: UserId,
  deviceId: string,
): Promise<OAuthSession | undefined> {
  return tenant.db.first(sessionWhere(sql`user_id = ${userId} AND device_id = ${deviceId}`));
}

export function endSession(
  tenant: Tenant,
  session: Pick<OAuthSession, "userId" | "deviceId">,
): Promise<void> {
  return deleteDevices(tenant, session.userId, { only: [session.deviceId] });
}

function sessionOfFamily(tenant: Tenant, family: string): Promise<OAuthSession | undefined> {
  return tenant.db.first(sessionWhere(sql`family_hash = ${hashToken(family)}`));
}

/** The join leaves out a device that has since signed in by other means. */
function sessionWhere(condition: Statement): Statement<OAuthSession> {
  return sql`
    SELECT user_id AS "userId", device_id AS "deviceId", client_id AS "clientId", scope
    FROM oauth_sessions JOIN access_tokens USING (tenant_id, user_id, device_id, client_id)
    WHERE tenant_id = $tenant AND ${condition} LIMIT 1`;
}

function tokenReply(
  { accessToken, refreshToken, expiresInMs }: Session,
  family: string,
  scope: string,
): object {
  return {
    access_token: accessToken,
    token_type: "Bearer",
    expires_in: expiresInMs && Math.floor(expiresInMs / 1000),
    refresh_token: `${refreshToken}.${family}`,
    scope,
  };
}
