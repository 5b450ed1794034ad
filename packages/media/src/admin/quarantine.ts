import type { UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { changeRecords, isFile, keyRows, type MediaKey } from "../records.ts";

/** The files are kept, but served to no one. Gives the number that this call added. Protected ones are left out. */
export function quarantine(tenant: Tenant, keys: readonly MediaKey[], by: UserId): Promise<number> {
  return quarantineSelected(tenant, keyRows(keys), by);
}

export function quarantineUploads(tenant: Tenant, uploader: UserId, by: UserId): Promise<number> {
  const uploads = sql`
    SELECT origin, media_id FROM media WHERE tenant_id = $tenant AND uploader = ${uploader}
    UNION ALL
    SELECT ${tenant.serverName}, media_id FROM pending_media
    WHERE tenant_id = $tenant AND creator = ${uploader} AND expires_at > ${tenant.clock.now()}`;
  return quarantineSelected(tenant, uploads, by);
}

async function quarantineSelected(tenant: Tenant, selection: Statement, by: UserId): Promise<number> {
  const added = await changeRecords(tenant, (tx) =>
    tx.first(sql<{ count: number }>`
      WITH added AS (
        INSERT INTO quarantined_media (tenant_id, origin, media_id, quarantined_by)
        SELECT $tenant, origin, media_id, ${by} FROM (${selection}) AS chosen (origin, media_id)
        WHERE NOT EXISTS (
          SELECT FROM media m
          WHERE m.tenant_id = $tenant AND m.origin = chosen.origin AND m.media_id = chosen.media_id AND m.protected)
        ON CONFLICT DO NOTHING RETURNING 1)
      SELECT count(*) FROM added`),
  );
  return added?.count ?? 0;
}

export function unquarantine(tenant: Tenant, key: MediaKey): Promise<void> {
  return tenant.db.run(sql`DELETE FROM quarantined_media WHERE ${isFile(key)}`);
}

/** A protected upload is safe from quarantine and from removal by age. Says whether there is such an upload. */
export async function protect(tenant: Tenant, key: MediaKey, isProtected: boolean): Promise<boolean> {
  const found = await changeRecords(tenant, (tx) =>
    tx.first(
      sql`UPDATE media SET protected = ${isProtected} WHERE ${isFile(key)} AND uploader IS NOT NULL RETURNING 1`,
    ),
  );
  return found !== undefined;
}
