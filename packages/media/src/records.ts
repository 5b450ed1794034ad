import type { ServerName, UserId } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { type Queries, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const MEDIA_ID_LENGTH = 24;
/** So that a popular file does not cost a write for each download. */
const USE_NOTED_EVERY_MS = 10 * 60_000;

export const MediaId = z.string().regex(/^[\w-]{1,255}$/, "expected 1 to 255 of A-Z, a-z, 0-9, _ and -");

/** The two parts of an mxc:// URI. */
export interface MediaKey {
  readonly serverName: ServerName;
  readonly mediaId: string;
}

export interface MediaRecord extends MediaKey {
  /** Empty for the file itself. Otherwise it says which of the file's thumbnails this is. */
  readonly variant: string;
  /** Null for what is only cached. */
  readonly uploader: UserId | null;
  readonly object: string;
  readonly size: number;
  readonly contentType: string;
  readonly fileName: string | null;
  readonly usedAt: number;
}

export function newMediaKey({ serverName }: Tenant): MediaKey {
  return { serverName, mediaId: randomString(MEDIA_ID_LENGTH) };
}

export function mxcOf({ serverName, mediaId }: MediaKey): string {
  return `mxc://${serverName}/${mediaId}`;
}

export function isFile({ serverName, mediaId }: MediaKey): Statement {
  return sql`tenant_id = $tenant AND origin = ${serverName} AND media_id = ${mediaId}`;
}

/** For `(origin, media_id) IN (…)`. */
export function keyRows(keys: readonly MediaKey[]): Statement {
  return sql`SELECT * FROM unnest(${keys.map(({ serverName }) => serverName)}::text[], ${keys.map(({ mediaId }) => mediaId)}::text[])`;
}

/** A file may be quarantined without being stored. */
export async function findMedia(
  tenant: Tenant,
  key: MediaKey,
  variant = "",
): Promise<MediaRecord | "quarantined" | undefined> {
  const row = await tenant.db.first(sql<(MediaRecord | { object: null }) & { quarantined: boolean }>`
    SELECT quarantined, origin AS "serverName", media_id AS "mediaId", variant, uploader, object, size,
      content_type AS "contentType", file_name AS "fileName", used_at AS "usedAt"
    FROM (SELECT EXISTS (SELECT FROM quarantined_media WHERE ${isFile(key)}) AS quarantined) q
    LEFT JOIN media ON ${isFile(key)} AND variant = ${variant}`);
  if (row?.quarantined) return "quarantined";
  return row?.object === null ? undefined : row;
}

/** Using a thumbnail counts as using its file. */
export async function noteUse(tenant: Tenant, media: MediaRecord): Promise<void> {
  const now = tenant.clock.now();
  if (now - media.usedAt < USE_NOTED_EVERY_MS) return;
  // A row that is locked is being deleted or noted already, and waiting for two could deadlock.
  await tenant.db.run(sql`
    UPDATE media SET used_at = ${now} WHERE ${isFile(media)} AND variant IN (
      SELECT variant FROM media WHERE ${isFile(media)} AND variant IN ('', ${media.variant}) FOR UPDATE SKIP LOCKED)`);
}

/** A tenant's records are added, removed and quarantined one change at a time, which keeps quotas and totals exact. */
export function changeRecords<T>(tenant: Tenant, work: (tx: Queries) => Promise<T>): Promise<T> {
  return tenant.db.transaction("media", work);
}
