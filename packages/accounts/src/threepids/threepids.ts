import { forbidden, MatrixError, UserId } from "@insula/protocol";
import { ConflictError, DuplicateError, guard, sql, type Statement } from "@insula/store";
import { announceJob, jobKind, jobStatement, type Tenant } from "@insula/tenants";
import type { Threepid } from "./addresses.ts";

const MAX_THREEPIDS = 20;

/** The identity service hands a user the invitations that wait for their new email address, which is the key. */
export const ADDRESS_ADDED_JOB = jobKind("address-added", UserId);

export async function findThreepidOwner(
  tenant: Tenant,
  { medium, address }: Threepid,
): Promise<UserId | undefined> {
  const row = await tenant.db.first(sql<{ user_id: UserId }>`
    SELECT user_id FROM threepids WHERE tenant_id = $tenant AND medium = ${medium} AND address = ${address}`);
  return row?.user_id;
}

type Listed = Threepid & { readonly validated_at: number; readonly added_at: number };

export function listThreepids(tenant: Tenant, userId: UserId): Promise<Listed[]> {
  return tenant.db.rows(sql<Listed>`
    SELECT medium, address, validated_at, added_at FROM threepids
    WHERE tenant_id = $tenant AND user_id = ${userId} ORDER BY added_at, address`);
}

/**
 * For an address that has just been shown to be the user's. Follow the write with `announceThreepid`, and pass
 * a failed one's error to `explainTaken`.
 */
export function addThreepidStatements(
  tenant: Tenant,
  userId: UserId,
  { medium, address }: Threepid,
): Statement[] {
  const now = tenant.clock.now();
  const mayBeInvited = medium === "email" && tenant.settings.identity !== undefined;
  return [
    sql`
      INSERT INTO threepids (tenant_id, medium, address, user_id, validated_at, added_at)
      VALUES ($tenant, ${medium}, ${address}, ${userId}, ${now}, ${now})`,
    ...(mayBeInvited ? [jobStatement(tenant, ADDRESS_ADDED_JOB, { key: address, payload: userId })] : []),
  ];
}

export function announceThreepid(tenant: Tenant): void {
  if (tenant.settings.identity !== undefined) announceJob(tenant, ADDRESS_ADDED_JOB);
}

export async function addThreepid(tenant: Tenant, userId: UserId, threepid: Threepid): Promise<void> {
  const hasRoom = sql`
    SELECT FROM users WHERE tenant_id = $tenant AND user_id = ${userId} AND NOT deactivated
      AND (SELECT count(*) FROM threepids WHERE tenant_id = $tenant AND user_id = ${userId}) < ${MAX_THREEPIDS}`;
  try {
    await tenant.commit({
      changes: [],
      statements: [guard(hasRoom), ...addThreepidStatements(tenant, userId, threepid)],
    });
    announceThreepid(tenant);
  } catch (error) {
    if (!(error instanceof ConflictError)) throw explainTaken(error);
    throw forbidden(`An account may have at most ${MAX_THREEPIDS} addresses: remove one first`);
  }
}

export async function removeThreepid(
  tenant: Tenant,
  userId: UserId,
  { medium, address }: Threepid,
): Promise<void> {
  await tenant.db.run(sql`
    DELETE FROM threepids
    WHERE tenant_id = $tenant AND medium = ${medium} AND address = ${address} AND user_id = ${userId}`);
}

export function threepidInUse(): MatrixError {
  return new MatrixError(400, "M_THREEPID_IN_USE", "That address already belongs to an account");
}

export function explainTaken(error: unknown): unknown {
  return error instanceof DuplicateError && error.constraint === "threepids_pkey" ? threepidInUse() : error;
}
