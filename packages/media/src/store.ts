import { forbidden, MatrixError, notFound, type UserId } from "@insula/protocol";
import { type Queries, sql, type Statement } from "@insula/store";
import {
  announceJob,
  cancelJobStatement,
  ensureJobsStatement,
  jobStatement,
  MEDIA_EXPIRY_JOB,
  type Tenant,
} from "@insula/tenants";
import { changeRecords, isFile, type MediaKey, type MediaRecord } from "./records.ts";
import { ABANDON_JOB } from "./removal/remove.ts";
import { newObjectName, type Storage } from "./storage/storage.ts";
import { cacheExcess, requireQuota, usageStatement } from "./usage.ts";

/** Far longer than any transfer may take. */
const ABANDONED_AFTER_MS = 6 * 60 * 60_000;

export interface NewMedia extends MediaKey {
  readonly variant?: string;
  /** Without one, it goes into the cache. */
  readonly uploader?: UserId;
  readonly contentType: string;
  readonly fileName: string | null;
  /** It must bound its own size. */
  readonly content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Runs in the transaction that records the media, and may refuse it. */
  readonly confirm?: (tx: Queries) => Promise<void>;
}

/**
 * Streams the content into storage, and then records it. Whatever fails, no object is left without a record:
 * a job to discard it is in place before its first byte, and is cancelled together with the recording.
 */
export async function storeMedia(tenant: Tenant, storage: Storage, media: NewMedia): Promise<MediaRecord> {
  const { serverName, mediaId, variant = "", uploader = null, contentType, fileName } = media;
  const name = newObjectName(tenant);
  const { object } = name;
  const at = tenant.clock.now() + ABANDONED_AFTER_MS;
  await tenant.db.run(jobStatement(tenant, ABANDON_JOB, { key: object, payload: null, at }));

  let size = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of media.content) {
      size += chunk.length;
      yield chunk;
    }
  }

  let recorded: MediaRecord;
  let isStored = false;
  try {
    await storage.put(name, counted());
    isStored = true;
    const usedAt = tenant.clock.now();
    const record = { serverName, mediaId, variant, uploader, object, size, contentType, fileName, usedAt };
    recorded = await changeRecords(tenant, async (tx) => {
      await media.confirm?.(tx);
      return insert(tenant, tx, record);
    });
  } catch (error) {
    // Any failure to record but a refusal may be that of a commit that went through, so it is left to the job.
    if (!isStored || error instanceof MatrixError) await Promise.allSettled([discard()]);
    throw error;
  }
  if (recorded.object !== object) await discard();
  else if (expires(tenant, recorded)) announceJob(tenant, MEDIA_EXPIRY_JOB);
  return recorded;

  async function discard(): Promise<void> {
    await storage.abandon(name);
    await tenant.db.run(cancelJobStatement(ABANDON_JOB, object));
  }
}

/** Gives the record that stands, which is an earlier one if two replicas cached the same thing at once. */
async function insert(tenant: Tenant, tx: Queries, record: MediaRecord): Promise<MediaRecord> {
  const { uploader, variant, size, usedAt } = record;
  if (uploader === null) {
    const rows = await tx.rows(sql<Pick<MediaRecord, "variant" | "object" | "size" | "contentType">>`
      SELECT variant, object, size, content_type AS "contentType" FROM media
      WHERE ${isFile(record)} AND variant IN ('', ${variant})`);
    const earlier = rows.find((row) => row.variant === variant);
    if (earlier !== undefined) return { ...record, ...earlier };
    if (variant !== "" && rows.length === 0) throw notFound("The media has been deleted");
  } else {
    await requireQuota(tenant, uploader, size, tx);
    // Or an upload that was under way would outlive the account's erasure.
    const gone = await tx.first(
      sql`SELECT 1 FROM users WHERE tenant_id = $tenant AND user_id = ${uploader} AND deactivated`,
    );
    if (gone !== undefined) throw forbidden("This account has been deactivated");
  }
  await tx.run(
    sql`
      INSERT INTO media (tenant_id, origin, media_id, variant, uploader, object, size, content_type, file_name, created_at, used_at)
      VALUES ($tenant, ${record.serverName}, ${record.mediaId}, ${variant}, ${uploader}, ${record.object}, ${size},
              ${record.contentType}, ${record.fileName}, ${usedAt}, ${usedAt})`,
    usageStatement(1, [record]),
    cancelJobStatement(ABANDON_JOB, record.object),
    ...(expires(tenant, record) ? [await expiryStatement(tenant, tx, record)] : []),
  );
  return record;
}

function expires({ settings }: Tenant, { uploader }: MediaRecord): boolean {
  return uploader === null || settings.media.retention_days !== undefined;
}

async function expiryStatement(
  tenant: Tenant,
  tx: Queries,
  { uploader, size }: MediaRecord,
): Promise<Statement> {
  if (uploader !== null) return ensureJobsStatement(tenant, MEDIA_EXPIRY_JOB, ["uploads"], null);
  const excess = await cacheExcess(tenant, tx);
  return excess.bytes + size > 0 || excess.files + 1 > 0
    ? jobStatement(tenant, MEDIA_EXPIRY_JOB, { key: "cache", payload: null })
    : ensureJobsStatement(tenant, MEDIA_EXPIRY_JOB, ["cache"], null);
}
