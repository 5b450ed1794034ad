// Synapse's routes and shapes, which admin tools speak.
import { findUser } from "@insula/accounts";
import { endpoint, queryBoolean, queryCount, SYNAPSE_ADMIN_V1 } from "@insula/http";
import * as media from "@insula/media";
import { invalidParam, notFound, RoomId, ServerName, UserId } from "@insula/protocol";
import { findRoom } from "@insula/rooms";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const MAX_DELETED = 100_000;

const route = { under: SYNAPSE_ADMIN_V1, auth: "admin" } as const;
const OneFile = z.object({ serverName: ServerName, mediaId: media.MediaId });
const OneRoom = z.object({ roomId: RoomId });
const OneUser = z.object({ userId: UserId });

const Count = queryCount(Number.MAX_SAFE_INTEGER);
/** In seconds, any time would pass for 1970, and the tool would report that nothing was old enough. */
const Timestamp = Count.refine((ms) => ms >= 30_000_000_000, "expected milliseconds, not seconds");
const paging = { from: Count.default(0), limit: queryCount(1000).default(100) };
const Direction = z.enum(["f", "b"]);

async function mediaOfRoom(tenant: Tenant, roomId: RoomId): Promise<media.MediaKey[]> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined) throw notFound("There is no such room");
  return media.mediaInRoom(tenant, room.nid);
}

async function requireLocalUser(tenant: Tenant, userId: UserId): Promise<UserId> {
  if (!tenant.owns(userId)) throw invalidParam("Only this server's own users have uploads here");
  if ((await findUser(tenant, userId)) === undefined) throw notFound("There is no such user");
  return userId;
}

function deleted(mediaIds: readonly string[]): object {
  return { deleted_media: mediaIds, total: mediaIds.length };
}

const listRoom = endpoint({
  ...route,
  method: "GET",
  path: "/room/:roomId/media",
  params: OneRoom,
  async handle({ tenant, params }) {
    const keys = await mediaOfRoom(tenant, params.roomId);
    return {
      local: keys.filter(({ serverName }) => serverName === tenant.serverName).map(media.mxcOf),
      remote: keys.filter(({ serverName }) => serverName !== tenant.serverName).map(media.mxcOf),
    };
  },
});

const uploadsOfUser = {
  ...route,
  path: "/users/:userId/media",
  params: OneUser,
  query: z
    .object({ ...paging, order_by: media.UploadOrder.optional(), dir: Direction.optional() })
    // With neither, the newest come first.
    .transform(({ order_by, dir, ...page }) => ({
      ...page,
      order_by: order_by ?? "created_ts",
      dir: dir ?? (order_by === undefined ? "b" : "f"),
    })),
} as const;

const listUser = endpoint({
  ...uploadsOfUser,
  method: "GET",
  async handle({ tenant, params, query }) {
    const { rows, ...page } = await media.listUploads(
      tenant,
      await requireLocalUser(tenant, params.userId),
      query,
    );
    return { media: rows, ...page };
  },
});

const deleteOfUser = endpoint({
  ...uploadsOfUser,
  method: "DELETE",
  async handle({ tenant, params, query }) {
    const { rows } = await media.listUploads(tenant, await requireLocalUser(tenant, params.userId), query);
    const keys = rows.map(({ media_id }) => ({ serverName: tenant.serverName, mediaId: media_id }));
    return deleted(await media.removeFiles(tenant, keys));
  },
});

const describe = endpoint({
  ...route,
  method: "GET",
  path: "/media/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, params }) {
    const info = await media.mediaInfo(tenant, params);
    if (info === undefined) throw notFound("There is no such media");
    return { media_info: info };
  },
});

const quarantineFile = endpoint({
  ...route,
  method: "POST",
  path: "/media/quarantine/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, requester, params }) {
    await media.quarantine(tenant, [params], requester.userId);
    return {};
  },
});

const unquarantineFile = endpoint({
  ...route,
  method: "POST",
  path: "/media/unquarantine/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, params }) {
    await media.unquarantine(tenant, params);
    return {};
  },
});

const quarantineRoom = endpoint({
  ...route,
  method: "POST",
  path: ["/room/:roomId/media/quarantine", "/quarantine_media/:roomId"],
  params: OneRoom,
  handle: async ({ tenant, requester, params }) => ({
    num_quarantined: await media.quarantine(
      tenant,
      await mediaOfRoom(tenant, params.roomId),
      requester.userId,
    ),
  }),
});

const quarantineUser = endpoint({
  ...route,
  method: "POST",
  path: "/user/:userId/media/quarantine",
  params: OneUser,
  async handle({ tenant, requester, params }) {
    const uploader = await requireLocalUser(tenant, params.userId);
    return { num_quarantined: await media.quarantineUploads(tenant, uploader, requester.userId) };
  },
});

const protection = ["protect", "unprotect"].map((action) =>
  endpoint({
    ...route,
    method: "POST",
    path: `/media/${action}/:mediaId`,
    params: z.object({ mediaId: media.MediaId }),
    async handle({ tenant, params: { mediaId } }) {
      const found = await media.protect(
        tenant,
        { serverName: tenant.serverName, mediaId },
        action === "protect",
      );
      if (!found) throw notFound("There is no such upload");
      return {};
    },
  }),
);

const deleteFile = endpoint({
  ...route,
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
  ...route,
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
  ...route,
  method: "POST",
  path: "/purge_media_cache",
  query: z.object({ before_ts: Timestamp }),
  handle: async ({ tenant, query }) => ({ deleted: await media.purgeRemoteCache(tenant, query.before_ts) }),
});

const statistics = endpoint({
  ...route,
  method: "GET",
  path: "/statistics/users/media",
  query: z.object({
    ...paging,
    order_by: media.UploaderOrder.default("user_id"),
    dir: Direction.default("f"),
    from_ts: Count.default(0),
    until_ts: Count.default(Number.MAX_SAFE_INTEGER),
    search_term: z.string().max(255).default(""),
  }),
  async handle({ tenant, query }) {
    const { rows, ...page } = await media.uploaderStatistics(tenant, query);
    return { users: rows, ...page };
  },
});

export const endpoints = [
  listRoom,
  listUser,
  deleteOfUser,
  describe,
  quarantineFile,
  unquarantineFile,
  quarantineRoom,
  quarantineUser,
  ...protection,
  deleteFile,
  deleteUnused,
  purgeCache,
  statistics,
];
