import { endpoint } from "@insula/http";
import * as media from "@insula/media";
import { notFound } from "@insula/protocol";
import { z } from "zod";
import { OneRoom, V1 } from "../admin/route.ts";
import { Count, Direction, mediaOfRoom, OneFile, paging, uploaderOf, uploadsOfUser } from "./requests.ts";

const listRoom = endpoint({
  ...V1,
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

const listUser = endpoint({
  ...uploadsOfUser,
  method: "GET",
  async handle({ tenant, params, query }) {
    const { rows, ...page } = await media.listUploads(tenant, await uploaderOf(tenant, params), query);
    return { media: rows, ...page };
  },
});

const describe = endpoint({
  ...V1,
  method: "GET",
  path: "/media/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, params }) {
    const info = await media.mediaInfo(tenant, params);
    if (info === undefined) throw notFound("There is no such media");
    return { media_info: info };
  },
});

const statistics = endpoint({
  ...V1,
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

export const endpoints = [listRoom, listUser, describe, statistics];
