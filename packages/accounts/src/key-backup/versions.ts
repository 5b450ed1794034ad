// https://spec.matrix.org/v1.19/client-server-api/#server-side-key-backups

import {
  forbidden,
  invalidParam,
  type JsonObject,
  notFound,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { type Queries, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface Backup {
  readonly version: number;
  readonly algorithm: string;
  /** As JSON text. */
  readonly authData: string;
  readonly etag: number;
  readonly count: number;
}

const MAX_BACKUPS = 100;

export function ofBackup(userId: UserId, version: number): Statement {
  return sql`tenant_id = $tenant AND user_id = ${userId} AND version = ${version}`;
}

/** A version that we never gave out is simply not found. */
function numberOf(version: string): number {
  return /^[1-9]\d{0,14}$/.test(version) ? Number(version) : 0;
}

/** The latest, unless a version is given. */
export async function requireBackup(db: Queries, userId: UserId, version?: string): Promise<Backup> {
  const backup = await db.first(sql<Backup>`
    SELECT version, algorithm, auth_data AS "authData", etag, count FROM key_backups
    WHERE tenant_id = $tenant AND user_id = ${userId} AND NOT deleted
      AND ${version === undefined ? sql`true` : sql`version = ${numberOf(version)}`}
    ORDER BY version DESC LIMIT 1`);
  if (backup === undefined)
    throw notFound(version === undefined ? "You have no key backup" : "Unknown backup version");
  return backup;
}

/** One write to a user's backups at a time, so that counts stay exact and no key lands in a superseded one. */
export function changeBackups<T>(
  tenant: Tenant,
  userId: UserId,
  work: (tx: Queries) => Promise<T>,
): Promise<T> {
  return tenant.db.transaction(`backups of ${userId}`, work);
}

export function createBackup(
  tenant: Tenant,
  userId: UserId,
  algorithm: string,
  authData: JsonObject,
): Promise<number> {
  return changeBackups(tenant, userId, async (tx) => {
    const created = await tx.first(sql<{ version: number }>`
      INSERT INTO key_backups (tenant_id, user_id, version, algorithm, auth_data)
      SELECT $tenant, ${userId}, coalesce(max(version), 0) + 1, ${algorithm}, ${stringifyJson(authData)}
      FROM key_backups WHERE tenant_id = $tenant AND user_id = ${userId}
      HAVING count(*) FILTER (WHERE NOT deleted) < ${MAX_BACKUPS}
      RETURNING version`);
    if (created === undefined)
      throw forbidden(`You may have at most ${MAX_BACKUPS} key backups: delete an old one`);
    return created.version;
  });
}

export function updateBackup(
  tenant: Tenant,
  userId: UserId,
  { version, algorithm, authData }: { version: string; algorithm: string; authData: JsonObject },
): Promise<void> {
  return changeBackups(tenant, userId, async (tx) => {
    const backup = await requireBackup(tx, userId, version);
    if (backup.algorithm !== algorithm) throw invalidParam("A backup's algorithm cannot be changed");
    await tx.run(
      sql`UPDATE key_backups SET auth_data = ${stringifyJson(authData)} WHERE ${ofBackup(userId, backup.version)}`,
    );
  });
}

/** Deleting one twice is no error. */
export function deleteBackup(tenant: Tenant, userId: UserId, version: string): Promise<void> {
  const backup = ofBackup(userId, numberOf(version));
  return changeBackups(tenant, userId, async (tx) => {
    const known = await tx.first(
      sql`UPDATE key_backups SET deleted = true, auth_data = '{}' WHERE ${backup} RETURNING 1`,
    );
    if (known === undefined) throw notFound("Unknown backup version");
    await tx.run(sql`DELETE FROM backed_up_keys WHERE ${backup}`);
  });
}
