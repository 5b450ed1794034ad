import { endpoint } from "@insula/http";
import * as media from "@insula/media";
import { notFound } from "@insula/protocol";
import { z } from "zod";
import { OneRoom, OneUser, V1 } from "../admin/route.ts";
import { mediaOfRoom, OneFile, uploaderOf } from "./requests.ts";

const quarantineFile = endpoint({
  ...V1,
  method: "POST",
  path: "/media/quarantine/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, requester, params }) {
    await media.quarantine(tenant, [params], requester.userId);
    return {};
  },
});

const unquarantineFile = endpoint({
  ...V1,
  method: "POST",
  path: "/media/unquarantine/:serverName/:mediaId",
  params: OneFile,
  async handle({ tenant, params }) {
    await media.unquarantine(tenant, params);
    return {};
  },
});

const quarantineRoom = endpoint({
  ...V1,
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
  ...V1,
  method: "POST",
  path: "/user/:userId/media/quarantine",
  params: OneUser,
  async handle({ tenant, requester, params }) {
    const uploader = await uploaderOf(tenant, params);
    return { num_quarantined: await media.quarantineUploads(tenant, uploader, requester.userId) };
  },
});

const protection = ["protect", "unprotect"].map((action) =>
  endpoint({
    ...V1,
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

export const endpoints = [quarantineFile, unquarantineFile, quarantineRoom, quarantineUser, ...protection];
