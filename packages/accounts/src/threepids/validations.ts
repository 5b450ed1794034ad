import { MatrixError } from "@insula/protocol";
import { hashToken, randomString, safeEqual } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Medium, Threepid } from "./addresses.ts";

/** An address that was validated for one purpose proves nothing for another. */
export type ValidationPurpose = "register" | "account/password" | "account/3pid" | "identity";

export interface ValidationRequest extends Threepid {
  readonly purpose: ValidationPurpose;
  readonly clientSecret: string;
  readonly sendAttempt: number;
  readonly nextLink?: string;
}

export interface ValidationKey {
  readonly sid: string;
  readonly clientSecret: string;
}

export interface Validation extends Threepid {
  readonly purpose: ValidationPurpose;
  readonly nextLink: string | null;
}

const LIFETIME_MS = 60 * 60_000;
/** https://spec.matrix.org/v1.19/identity-service-api/#establishing-associations */
const IDENTITY_LIFETIME_MS = 24 * LIFETIME_MS;
const MAX_GUESSES = 5;

/** Calls `deliver` unless this attempt has been sent before, and gives the session's id. */
export async function beginValidation(
  tenant: Tenant,
  request: ValidationRequest,
  deliver: (sid: string, token: string) => Promise<void>,
): Promise<string> {
  const { purpose, medium, address, clientSecret, sendAttempt, nextLink } = request;
  const sid = tenant.sealer.mac(
    "validation",
    JSON.stringify([tenant.id, purpose, medium, address, clientSecret]),
  );
  const token = medium === "email" ? randomString(32) : randomString(8, "0123456789");
  const now = tenant.clock.now();
  const lifetimeMs = purpose === "identity" ? IDENTITY_LIFETIME_MS : LIFETIME_MS;
  await tenant.db.run(sql`
    DELETE FROM threepid_validations
    WHERE tenant_id = $tenant AND sid = ${sid} AND (expires_at <= ${now} OR guesses >= ${MAX_GUESSES})`);
  // A reminder repeats the token, so that whichever message the user opens works.
  const due = await tenant.db.first(sql<{ sealed_token: Buffer }>`
    INSERT INTO threepid_validations AS v
      (tenant_id, sid, purpose, medium, address, secret_hash, sealed_token, send_attempt, next_link, expires_at)
    VALUES ($tenant, ${sid}, ${purpose}, ${medium}, ${address}, ${hashToken(clientSecret)},
      ${tenant.sealer.seal(Buffer.from(token))}, ${sendAttempt}, ${nextLink}, ${now + lifetimeMs})
    ON CONFLICT (tenant_id, sid) DO UPDATE SET send_attempt = excluded.send_attempt, expires_at = excluded.expires_at
    WHERE v.send_attempt < excluded.send_attempt
    RETURNING sealed_token`);
  if (due === undefined) return sid;
  try {
    await deliver(sid, tenant.sealer.open(due.sealed_token).toString());
  } catch (error) {
    // Nothing went out, so the same attempt may be made again.
    await tenant.db.run(sql`
      UPDATE threepid_validations SET send_attempt = send_attempt - 1
      WHERE tenant_id = $tenant AND sid = ${sid} AND send_attempt = ${sendAttempt}`);
    throw error;
  }
  // Otherwise a request that the address's rate limit refused would still bring a fresh set of guesses.
  await tenant.db.run(sql`
    UPDATE threepid_validations SET sent = true
    WHERE tenant_id = $tenant AND sid = ${sid} AND sealed_token = ${due.sealed_token}`);
  return sid;
}

export async function describeValidation(tenant: Tenant, key: ValidationKey): Promise<Validation> {
  const row = await tenant.db.first(sql<Validation>`
    SELECT purpose, medium, address, next_link AS "nextLink" FROM threepid_validations WHERE ${live(tenant, key)}`);
  if (row === undefined) throw noSession();
  return row;
}

interface Progress extends Validation {
  readonly validatedAt: number | null;
  readonly expiresAt: number;
}

/** Also finds one that has expired, until it is swept away. */
export function findValidation(
  tenant: Tenant,
  { sid, clientSecret }: ValidationKey,
  purpose: ValidationPurpose,
): Promise<Progress | undefined> {
  return tenant.db.first(sql<Progress>`
    SELECT purpose, medium, address, next_link AS "nextLink", validated_at AS "validatedAt", expires_at AS "expiresAt"
    FROM threepid_validations
    WHERE tenant_id = $tenant AND sid = ${sid} AND secret_hash = ${hashToken(clientSecret)} AND purpose = ${purpose}`);
}

/** Whether a message has gone out under that secret, to any address, and its validation is still unspent. */
export async function isValidating(
  tenant: Tenant,
  { purpose, medium, clientSecret }: Pick<ValidationRequest, "purpose" | "medium" | "clientSecret">,
): Promise<boolean> {
  const row = await tenant.db.first(sql`
    SELECT FROM threepid_validations
    WHERE tenant_id = $tenant AND secret_hash = ${hashToken(clientSecret)} AND purpose = ${purpose}
      AND medium = ${medium} AND sent AND expires_at > ${tenant.clock.now()} LIMIT 1`);
  return row !== undefined;
}

export async function submitValidationToken(
  tenant: Tenant,
  key: ValidationKey,
  token: string,
): Promise<void> {
  // The guess is counted before it is judged, so guesses made at once are counted too.
  const row = await tenant.db.first(sql<{ sealed_token: Buffer }>`
    UPDATE threepid_validations SET guesses = guesses + 1
    WHERE ${live(tenant, key)} AND sent AND guesses < ${MAX_GUESSES} RETURNING sealed_token`);
  if (row === undefined) throw noSession();
  if (!safeEqual(token.trim(), tenant.sealer.open(row.sealed_token).toString())) {
    throw new MatrixError(400, "M_TOKEN_INCORRECT", "That is not the code that was sent");
  }
  const now = tenant.clock.now();
  await tenant.db.run(sql`
    UPDATE threepid_validations SET validated_at = coalesce(validated_at, ${now}), guesses = guesses - 1,
      expires_at = CASE WHEN purpose = 'identity' AND validated_at IS NULL
        THEN ${now + IDENTITY_LIFETIME_MS} ELSE expires_at END
    WHERE ${live(tenant, key)}`);
}

/** Gives the address to one caller only, and only if its owner has confirmed it. */
export function spendValidation(
  tenant: Tenant,
  key: ValidationKey,
  purpose: ValidationPurpose,
  medium?: Medium,
): Promise<Threepid | undefined> {
  return tenant.db.first(sql<Threepid>`
    DELETE FROM threepid_validations
    WHERE ${live(tenant, key)} AND validated_at IS NOT NULL AND purpose = ${purpose}
      AND medium = coalesce(${medium}, medium)
    RETURNING medium, address`);
}

function live(tenant: Tenant, { sid, clientSecret }: ValidationKey): Statement {
  return sql`
    tenant_id = $tenant AND sid = ${sid} AND secret_hash = ${hashToken(clientSecret)}
    AND expires_at > ${tenant.clock.now()}`;
}

function noSession(): MatrixError {
  return new MatrixError(
    400,
    "M_SESSION_EXPIRED",
    "That link or code has expired or been used: ask for another",
  );
}
