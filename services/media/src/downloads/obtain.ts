import type { Readable } from "node:stream";
import { federatesWith } from "@insula/federation";
import { type Exchange, limitRate, queryCount } from "@insula/http";
import {
  type ByteRange,
  findMedia,
  findPending,
  MediaId,
  type MediaKey,
  type MediaRecord,
  mxcOf,
  noteUse,
  removeRecord,
  type Storage,
} from "@insula/media";
import { MatrixError, notFound } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { fetchRemote } from "../federation/fetch.ts";
import { madeOnce, waitFor } from "../waiting.ts";

export const TimeoutMs = queryCount(60_000).default(20_000);

/** Someone's request for a file, or for a thumbnail of it. */
export interface Wanted extends Pick<Exchange, "tenant" | "egress" | "hangUp"> {
  readonly storage: Storage;
  readonly key: MediaKey;
  /** Whose rate limit it counts against. */
  readonly asker: string;
  /** How long to wait for content that has yet to be uploaded. */
  readonly timeoutMs: number;
  readonly allowRemote: boolean;
}

/** The same for what is unknown and what is quarantined. */
function noSuchMedia(): MatrixError {
  return notFound("There is no such media");
}

/** Gives what is stored already, and throws for what may not be served. */
export async function findServable(
  tenant: Tenant,
  key: MediaKey,
  variant = "",
): Promise<MediaRecord | undefined> {
  const isAllowed = key.serverName === tenant.serverName || federatesWith(tenant, key.serverName);
  if (!isAllowed || !MediaId.safeParse(key.mediaId).success) throw noSuchMedia();
  const media = await findMedia(tenant, key, variant);
  if (media === "quarantined") throw noSuchMedia();
  if (media !== undefined) await noteUse(tenant, media);
  return media;
}

const fetchedOnce = madeOnce<MediaRecord>("remote-media");

/** Gives the file, once it has been uploaded or fetched from its server. */
export async function obtainFile(wanted: Wanted): Promise<MediaRecord> {
  const { tenant, key } = wanted;
  const find = (): Promise<MediaRecord | undefined> => findServable(tenant, key);
  const stored = await find();
  if (stored !== undefined) return stored;
  if (key.serverName === tenant.serverName) return awaitUpload(wanted);
  if (!wanted.allowRemote) throw noSuchMedia();
  await limitRate(tenant, "media_cache", wanted.asker);
  return awaitFetch(wanted, find);
}

/** A fetch that another request began waits for an upload only as long as that one asked, so this may need another. */
async function awaitFetch(
  wanted: Wanted,
  find: () => Promise<MediaRecord | undefined>,
): Promise<MediaRecord> {
  const { tenant, storage, key, timeoutMs } = wanted;
  const until = tenant.clock.now() + timeoutMs;
  let isOwn = false;
  function make(): Promise<MediaRecord> {
    isOwn = true;
    return fetchRemote(wanted, storage, key, Math.max(0, until - tenant.clock.now()));
  }
  for (;;) {
    try {
      return await fetchedOnce(tenant, mxcOf(key), { find, make });
    } catch (error) {
      const isPending = error instanceof MatrixError && error.errcode === "M_NOT_YET_UPLOADED";
      if (!isPending || isOwn || tenant.clock.now() >= until) throw error;
    }
  }
}

function awaitUpload({ tenant, key, timeoutMs, hangUp }: Wanted): Promise<MediaRecord> {
  const patience = { until: tenant.clock.now() + timeoutMs, hangUp: hangUp() };
  return waitFor(tenant, mxcOf(key), patience, async (isLast) => {
    // In this order, an upload that ends between the two is seen by one of them.
    const pending = await findPending(tenant, key);
    const media = await findServable(tenant, key);
    if (media !== undefined) return media;
    if (pending === undefined) throw noSuchMedia();
    if (isLast) throw new MatrixError(504, "M_NOT_YET_UPLOADED", "The content has yet to be uploaded");
    return undefined;
  });
}

export async function openContent(
  { tenant, storage }: Wanted,
  media: MediaRecord,
  range?: ByteRange,
): Promise<Readable> {
  const content = await storage.get({ tenantId: tenant.id, object: media.object }, range);
  if (content !== undefined) return content;
  // The next request fetches it, or makes it, again.
  if (media.uploader === null) await removeRecord(tenant, media);
  else if ((await findMedia(tenant, media)) !== undefined)
    tenant.logger.error({ object: media.object }, "media is missing from storage: do all replicas share it?");
  throw notFound("The media is missing from storage");
}
