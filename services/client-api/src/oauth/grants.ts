// Authorisation codes and device codes, from the request until they are exchanged for a session.
import { issueShortToken, redeemShortToken } from "@insula/accounts/sessions";
import type { UserId } from "@insula/protocol";
import { hashToken, randomToken } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { OAuthError } from "./requests.ts";

const REMEMBERED_MS = 30 * 60_000;

interface GrantRequest {
  readonly clientId: string;
  readonly scope: string;
  readonly redirectUri?: string | null;
  readonly challenge?: string | null;
  readonly nonce?: string | null;
  readonly userCode?: string | null;
}

export interface Grant extends Required<GrantRequest> {
  readonly codeHash: Buffer;
  readonly state: "pending" | "denied" | "approved" | "spent";
  readonly userId: UserId | null;
  readonly validUntil: number;
}

export async function createGrant(
  tenant: Tenant,
  request: GrantRequest,
  lifetimeMs: number,
): Promise<string> {
  const { clientId, scope, redirectUri, challenge, nonce, userCode } = request;
  const code = randomToken("inc_");
  const validUntil = tenant.clock.now() + lifetimeMs;
  await tenant.db.run(sql`
    INSERT INTO oauth_grants (tenant_id, code_hash, client_id, scope, state, redirect_uri, challenge, nonce,
      user_code, valid_until, expires_at)
    VALUES ($tenant, ${hashToken(code)}, ${clientId}, ${scope}, 'pending', ${redirectUri}, ${challenge}, ${nonce},
      ${userCode}, ${validUntil}, ${validUntil + REMEMBERED_MS})`);
  return code;
}

export function findGrant(tenant: Tenant, code: string, clientId: string): Promise<Grant | undefined> {
  return tenant.db.first(grantWhere(sql`code_hash = ${hashToken(code)} AND client_id = ${clientId}`));
}

export function findPendingGrant(tenant: Tenant, userCode: string): Promise<Grant | undefined> {
  return tenant.db.first(
    grantWhere(sql`user_code = ${userCode} AND state = 'pending' AND valid_until > ${tenant.clock.now()}`),
  );
}

/** Approves the grant for the user, or denies it if there is none. Only the first decision counts. */
export async function decideGrant(
  tenant: Tenant,
  codeHash: Buffer,
  userId: UserId | undefined,
): Promise<void> {
  const approval = userId && (await issueShortToken(tenant, "grant", userId));
  const decided = await tenant.db.first(sql`
    UPDATE oauth_grants SET state = ${approval ? "approved" : "denied"}, user_id = ${userId},
      sealed_approval = ${approval && tenant.sealer.seal(Buffer.from(approval.token))}
    WHERE tenant_id = $tenant AND code_hash = ${codeHash} AND state = 'pending' RETURNING 1`);
  if (decided === undefined) throw new OAuthError("invalid_grant", "That request has been answered already");
}

/** Gives the user who approved, to one caller only. */
export async function spendGrant(tenant: Tenant, { codeHash }: Grant): Promise<UserId> {
  const row = await tenant.db.first(sql<{ sealed_approval: Buffer }>`
    UPDATE oauth_grants SET state = 'spent'
    WHERE tenant_id = $tenant AND code_hash = ${codeHash} AND state = 'approved' RETURNING sealed_approval`);
  const token = row && tenant.sealer.open(row.sealed_approval).toString();
  const userId = token === undefined ? undefined : await redeemShortToken(tenant, "grant", token);
  if (userId === undefined) throw new OAuthError("invalid_grant", "The code has been used or withdrawn");
  return userId;
}

/** False if the last poll was less than `gapMs` ago. */
export async function notePoll(tenant: Tenant, { codeHash }: Grant, gapMs: number): Promise<boolean> {
  const now = tenant.clock.now();
  const noted = await tenant.db.first(sql`
    UPDATE oauth_grants SET polled_at = ${now}
    WHERE tenant_id = $tenant AND code_hash = ${codeHash} AND coalesce(polled_at, 0) <= ${now - gapMs} RETURNING 1`);
  return noted !== undefined;
}

function grantWhere(condition: Statement): Statement<Grant> {
  return sql`
    SELECT code_hash AS "codeHash", client_id AS "clientId", scope, state, user_id AS "userId", challenge, nonce,
      redirect_uri AS "redirectUri", user_code AS "userCode", valid_until AS "validUntil"
    FROM oauth_grants WHERE tenant_id = $tenant AND ${condition}`;
}
