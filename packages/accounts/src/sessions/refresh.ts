// https://spec.matrix.org/v1.19/client-server-api/#refreshing-access-tokens
import { MatrixError } from "@insula/protocol";
import { hashToken } from "@insula/runtime";
import { ConflictError, guard, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { SESSION_CHANGE } from "../changes.ts";
import { requireActive } from "../users/standing.ts";
import { findUser } from "../users/users.ts";
import type { Session } from "./create.ts";
import { findTokenOwner, issueTokens } from "./tokens.ts";

/**
 * The old refresh token stays good until one of the new tokens is used, so a lost reply can be asked for again.
 * The old access token lives out its time, since requests that carry it may be in flight.
 */
export async function refreshSession(
  tenant: Tenant,
  refreshToken: string,
  clientId?: string,
): Promise<Session> {
  const owner = await findTokenOwner(tenant, refreshToken);
  const user = owner && (await findUser(tenant, owner.userId));
  if (user === undefined || owner?.clientId !== (clientId ?? null)) throw unknownRefreshToken();
  // An OAuth 2.0 client takes any refusal as a logout, which a lock must not cause. Its new token is locked too.
  if (clientId === undefined) requireActive(user);

  const { userId, deviceId } = owner;
  const hash = hashToken(refreshToken);
  const { tokens, insert } = issueTokens(tenant, owner, { refreshable: true, unconfirmed: true });
  try {
    await tenant.commit({
      changes: [{ kind: SESSION_CHANGE, userId, key: deviceId }],
      statements: [
        guard(sql`
          UPDATE access_tokens SET unconfirmed = false
          WHERE tenant_id = $tenant AND refresh_hash = ${hash} RETURNING 1`),
        sql`
          DELETE FROM access_tokens WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}
            AND refresh_hash IS DISTINCT FROM ${hash}`,
        insert,
      ],
    });
  } catch (error) {
    throw error instanceof ConflictError ? unknownRefreshToken() : error;
  }
  return { ...tokens, userId, deviceId };
}

/** The first use of a refreshed access token shows that the client has it, and ends the refresh token before it. */
export async function confirmRefresh(tenant: Tenant, tokenHash: Buffer): Promise<void> {
  await tenant.commit({
    changes: [],
    statements: [
      sql`
        WITH confirmed AS (
          UPDATE access_tokens SET unconfirmed = false
          WHERE tenant_id = $tenant AND token_hash = ${tokenHash} AND unconfirmed RETURNING user_id, device_id
        )
        UPDATE access_tokens old SET refresh_hash = NULL FROM confirmed
        WHERE old.tenant_id = $tenant AND old.user_id = confirmed.user_id AND old.device_id = confirmed.device_id
          AND old.token_hash <> ${tokenHash}`,
    ],
  });
}

function unknownRefreshToken(): MatrixError {
  return new MatrixError(
    401,
    "M_UNKNOWN_TOKEN",
    "The refresh token is unknown or has been used: sign in again",
  );
}
