import { endpoint, queryBoolean } from "@insula/http";
import * as media from "@insula/media";
import { invalidParam, notFound, ServerName } from "@insula/protocol";
import { z } from "zod";
import { V1 } from "../admin/route.ts";
import { Count, OneFile, uploaderOf, uploadsOfUser } from "./requests.ts";

const MAX_DELETED = 100_000;

/** In seconds, any time would pass for 1970, and the tool would report that nothing was old enough. */
const Timestamp = Count.refine((ms) => ms >= 30_000_000_000, "expected milliseconds, not seconds");

function deleted(mediaIds: readonly string[]): object {
  return { deleted_media: mediaIds, total: mediaIds.length };
}

const deleteOfUser = endpoint({
  ...uploadsOfUser,
  method: "DELETE",
  async handle({ tenant, params, query }) {
    const { rows } = await media.listUploads(tenant, await uploaderOf(tenant, params), query);
    const keys = rows.map(({ media_id }) => ({ serverName: tenant.serverName, mediaId: media_id }));
    return deleted(await media.removeFiles(tenant, keys));
  },
});

const deleteFile = endpoint({
  ...V1,
  method: "DELETE",
  path: "/media/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, params }) {
    const mediaIds = await media.removeFiles(tenant, [params]);
    if (mediaIds.length === 0) throw notFound("There is no such media");
    return deleted(mediaIds);
  },
});

const deleteUnused = endpoint({
  ...V1,
  method: "POST",
  path: ["/media/delete", "/media/:serverName/delete"],
  params: z.object({ serverName: ServerName.optional() }),
  query: z.object({
    before_ts: Timestamp,
    size_gt: Count.default(0),
    keep_profiles: queryBoolean.default(true),
  }),
  async handle({ tenant, params: { serverName = tenant.serverName }, query }) {
    if (serverName !== tenant.serverName)
      throw invalidParam("For other servers' media, use /purge_media_cache");
    const unused = {
      usedBefore: query.before_ts,
      largerThan: query.size_gt,
      keepAvatars: query.keep_profiles,
    };
    return deleted(await media.removeUnusedUploads(tenant, { ...unused, maxFiles: MAX_DELETED }));
  },
});

const purgeCache = endpoint({
  ...V1,
  method: "POST",
  path: "/purge_media_cache",
  query: z.object({ before_ts: Timestamp }),
  handle: async ({ tenant, query }) => ({ deleted: await media.purgeRemoteCache(tenant, query.before_ts) }),
});

export const endpoints = [deleteOfUser, deleteFile, deleteUnused, purgeCache];
