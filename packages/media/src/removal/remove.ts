import { reviewQuotaNotices } from "@insula/accounts/quotas";
import type { UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { announceJob, jobKind, jobStatement, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { avatarsInUse } from "../admin/references.ts";
import { changeRecords, isFile, keyRows, type MediaKey, type MediaRecord } from "../records.ts";
import { usageStatement } from "../usage.ts";

const ROWS_AT_ONCE = 500;

/** Deletes objects from storage, which only the media service need reach. Its key is the first of them. */
export const DISCARD_JOB = jobKind("media-discard", z.array(z.string()));

/** Clears up after an upload that was never recorded, however far it got. Its key is the object. */
export const ABANDON_JOB = jobKind("media-abandon", z.null());

type Removed = Pick<MediaRecord, "serverName" | "mediaId" | "variant" | "uploader" | "object" | "size">;

/**
 * Removes the records that `selection` names by (origin, media_id, variant), and with a file all its thumbnails.
 * They are out of reach at once, and their objects follow.
 */
export async function removeSelected(tenant: Tenant, selection: Statement): Promise<Removed[]> {
  const removed = await changeRecords(tenant, async (tx) => {
    const rows = await tx.rows(sql<Removed>`
      DELETE FROM media m USING (${selection}) chosen
      WHERE m.tenant_id = $tenant AND m.origin = chosen.origin AND m.media_id = chosen.media_id
        AND chosen.variant IN ('', m.variant)
      RETURNING m.origin AS "serverName", m.media_id AS "mediaId", m.variant, m.uploader, m.object, m.size`);
    const [first] = rows;
    if (first === undefined) return rows;
    const uploads = rows.filter(({ uploader }) => uploader !== null);
    await tx.run(
      usageStatement(-1, rows),
      sql`DELETE FROM quarantined_media WHERE tenant_id = $tenant AND (origin, media_id) IN (${keyRows(uploads)})`,
      jobStatement(tenant, DISCARD_JOB, { key: first.object, payload: rows.map(({ object }) => object) }),
    );
    return rows;
  });
  if (removed.length > 0) announceJob(tenant, DISCARD_JOB);
  if (removed.some(({ uploader }) => uploader !== null)) await reviewQuotaNotices(tenant);
  return removed;
}

/** One batch of the records that meet `condition`. */
export function someWhere(condition: Statement): Statement {
  return sql`SELECT origin, media_id, variant FROM media WHERE tenant_id = $tenant AND ${condition} LIMIT ${ROWS_AT_ONCE}`;
}

/** Gives the ids of the files that it removed. */
async function removeWhere(tenant: Tenant, condition: Statement, maxFiles = Infinity): Promise<string[]> {
  const mediaIds: string[] = [];
  while (mediaIds.length < maxFiles) {
    const removed = await removeSelected(tenant, someWhere(condition));
    if (removed.length === 0) break;
    for (const { mediaId, variant } of removed) if (variant === "") mediaIds.push(mediaId);
  }
  return mediaIds;
}

export function removeFiles(tenant: Tenant, keys: readonly MediaKey[]): Promise<string[]> {
  return removeWhere(tenant, sql`variant = '' AND (origin, media_id) IN (${keyRows(keys)})`);
}

export async function removeRecord(tenant: Tenant, media: MediaRecord): Promise<void> {
  await removeSelected(tenant, someWhere(sql`${isFile(media)} AND object = ${media.object}`));
}

export async function removeUploadsOf(tenant: Tenant, userId: UserId): Promise<void> {
  await tenant.db.run(sql`DELETE FROM pending_media WHERE tenant_id = $tenant AND creator = ${userId}`);
  await removeWhere(tenant, sql`uploader = ${userId}`);
}

export async function purgeRemoteCache(tenant: Tenant, usedBefore: number): Promise<number> {
  const condition = sql`uploader IS NULL AND origin <> ${tenant.serverName} AND variant = '' AND used_at < ${usedBefore}`;
  return (await removeWhere(tenant, condition)).length;
}

interface Unused {
  readonly usedBefore: number;
  readonly largerThan: number;
  readonly keepAvatars: boolean;
  /** It stops soon after this many. */
  readonly maxFiles: number;
}

/** Protected uploads stay, and so do quarantined ones, which may be evidence. */
export async function removeUnusedUploads(tenant: Tenant, unused: Unused): Promise<string[]> {
  const condition = sql`
    uploader IS NOT NULL AND used_at < ${unused.usedBefore} AND size > ${unused.largerThan} AND NOT protected
    AND NOT EXISTS (
      SELECT FROM quarantined_media q
      WHERE q.tenant_id = $tenant AND q.origin = media.origin AND q.media_id = media.media_id)`;
  if ((await tenant.db.first(someWhere(condition))) === undefined) return [];
  const kept = unused.keepAvatars ? await avatarsInUse(tenant) : [];
  return removeWhere(
    tenant,
    sql`${condition} AND media_id NOT IN (SELECT unnest(${kept}::text[]))`,
    unused.maxFiles,
  );
}
