import type { Threepid } from "@insula/accounts/threepids";
import type { UserId } from "@insula/protocol";
import { type Queries, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { newPepper, secretsOf } from "../keys/secrets.ts";

const PEPPER_LIFETIME_MS = 24 * 60 * 60_000;

/** Binding, rotating the pepper and storing an invitation take turns, so that none misses another's rows. */
export async function changingBindings<T>(tenant: Tenant, work: (tx: Queries) => Promise<T>): Promise<T> {
  await secretsOf(tenant);
  return tenant.db.transaction("identity bindings", work);
}

/** Of `address`, `medium` and `pepper`. https://spec.matrix.org/v1.19/identity-service-api/#sha256 */
const LOOKUP_HASH = sql`sha256(convert_to(address || ' ' || medium || ' ' || pepper, 'UTF8'))`;

/** An address has one owner: whoever proved it last. */
export function bindStatement({ medium, address }: Threepid, userId: UserId): Statement {
  return sql`
    INSERT INTO identity_bindings (tenant_id, medium, address, user_id, lookup_hash)
    SELECT $tenant, medium, address, ${userId}, ${LOOKUP_HASH}
    FROM identity_secrets, (VALUES (${medium}::text, ${address}::text)) AS bound (medium, address)
    WHERE tenant_id = $tenant
    ON CONFLICT (tenant_id, medium, address) DO UPDATE SET user_id = excluded.user_id`;
}

export function removeBinding(tenant: Tenant, { medium, address }: Threepid, userId: UserId): Promise<void> {
  return tenant.db.run(sql`
    DELETE FROM identity_bindings
    WHERE tenant_id = $tenant AND medium = ${medium} AND address = ${address} AND user_id = ${userId}`);
}

export async function findOwner(tx: Queries, { medium, address }: Threepid): Promise<UserId | undefined> {
  const row = await tx.first(sql<{ user_id: UserId }>`
    SELECT user_id FROM identity_bindings WHERE tenant_id = $tenant AND medium = ${medium} AND address = ${address}`);
  return row?.user_id;
}

/** An old pepper is replaced when it is next asked for, so that an idle tenant needs no timer. */
export async function currentPepper(tenant: Tenant): Promise<string> {
  const now = tenant.clock.now();
  const { pepper, pepper_made_at: madeAt } = await secretsOf(tenant);
  if (now < madeAt + PEPPER_LIFETIME_MS) return pepper;
  await changingBindings(tenant, (tx) =>
    tx.run(sql`
      WITH rotated AS (
        UPDATE identity_secrets SET pepper = ${newPepper()}, pepper_made_at = ${now}
        WHERE tenant_id = $tenant AND pepper = ${pepper} RETURNING pepper)
      UPDATE identity_bindings SET lookup_hash = ${LOOKUP_HASH} FROM rotated WHERE tenant_id = $tenant`),
  );
  return (await secretsOf(tenant)).pepper;
}

/** The owners by URL-safe hash, or undefined if `pepper` is not the one that the hashes are stored with. */
export async function findOwners(
  tenant: Tenant,
  pepper: string,
  hashes: readonly string[],
): Promise<Map<string, UserId> | undefined> {
  const digests = hashes.map((hash) => Buffer.from(hash, "base64url"));
  const rows = await tenant.db.rows(sql<{ lookup_hash: Buffer; user_id: UserId } | { lookup_hash: null }>`
    SELECT lookup_hash, user_id FROM identity_secrets s
    LEFT JOIN identity_bindings b ON b.tenant_id = $tenant AND lookup_hash = ANY (${digests}::bytea[])
    WHERE s.tenant_id = $tenant AND pepper = ${pepper}`);
  if (rows.length === 0) return undefined;
  return new Map(
    rows.flatMap((row) =>
      row.lookup_hash === null ? [] : [[row.lookup_hash.toString("base64url"), row.user_id]],
    ),
  );
}
