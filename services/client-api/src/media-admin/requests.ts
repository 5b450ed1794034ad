// What the routes' parameters name.
import { findUser } from "@insula/accounts";
import { queryCount } from "@insula/http";
import * as media from "@insula/media";
import { invalidParam, notFound, type RoomId, ServerName, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { OneUser, requireRoom, V1 } from "../admin/route.ts";

export const OneFile = z.object({ serverName: ServerName, mediaId: media.MediaId });

export const Count = queryCount(Number.MAX_SAFE_INTEGER);
export const paging = { from: Count.default(0), limit: queryCount(1000).default(100) };
export const Direction = z.enum(["f", "b"]);

export const uploadsOfUser = {
  ...V1,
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

export async function mediaOfRoom(tenant: Tenant, roomId: RoomId): Promise<media.MediaKey[]> {
  return media.mediaInRoom(tenant, (await requireRoom(tenant, roomId)).nid);
}

export async function uploaderOf(tenant: Tenant, { userId }: { userId: UserId }): Promise<UserId> {
  if (!tenant.owns(userId)) throw invalidParam("Only this server's own users have uploads here");
  if ((await findUser(tenant, userId)) === undefined) throw notFound("There is no such user");
  return userId;
}
