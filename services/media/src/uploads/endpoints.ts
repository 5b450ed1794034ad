import { turnAway } from "@insula/accounts/quotas";
import { CLIENT_V1, type Endpoint, endpoint, MEDIA } from "@insula/http";
import {
  findMedia,
  findPending,
  mxcOf,
  newMediaKey,
  requireQuota,
  reserveId,
  type Storage,
  takePending,
} from "@insula/media";
import { forbidden, MatrixError, notFound, ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { FileName } from "../downloads/headers.ts";
import { announce } from "../waiting.ts";
import { receiveUpload } from "./receive.ts";

const route = { auth: "user", rateLimit: "upload" } as const;
const UploadQuery = z.object({ filename: FileName.optional() });

function overwritten(): MatrixError {
  return new MatrixError(409, "M_CANNOT_OVERWRITE_MEDIA", "This id has its content already");
}

/** A refusal by the tenant's quota gets its administrators a server notice. */
async function tellingAdmins(tenant: Tenant, attempt: Promise<unknown>): Promise<void> {
  try {
    await attempt;
  } catch (error) {
    const isFull = error instanceof MatrixError && error.errcode === "M_RESOURCE_LIMIT_EXCEEDED";
    throw isFull ? await turnAway(tenant, "media_bytes") : error;
  }
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixmediav3upload */
function upload(storage: Storage): Endpoint {
  return endpoint({
    ...route,
    method: "POST",
    under: MEDIA,
    path: "/upload",
    query: UploadQuery,
    async handle(call) {
      const key = newMediaKey(call.tenant);
      await tellingAdmins(call.tenant, receiveUpload(call, storage, key));
      return { content_uri: mxcOf(key) };
    },
  });
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixmediav1create */
const create = endpoint({
  ...route,
  method: "POST",
  under: ["/_matrix/media/v1"],
  path: "/create",
  async handle({ tenant, requester }) {
    await tellingAdmins(tenant, requireQuota(tenant, requester.userId, 1));
    const key = newMediaKey(tenant);
    return { content_uri: mxcOf(key), unused_expires_at: await reserveId(tenant, key, requester.userId) };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixmediav3uploadservernamemediaid */
function uploadLater(storage: Storage): Endpoint {
  return endpoint({
    ...route,
    method: "PUT",
    under: MEDIA,
    path: "/upload/:serverName/:mediaId",
    params: z.object({ serverName: ServerName, mediaId: z.string() }),
    query: UploadQuery,
    async handle(call) {
      const { tenant, requester, params: key } = call;
      if (key.serverName !== tenant.serverName) throw notFound("That id is another server's");
      const pending = await findPending(tenant, key);
      if (pending === undefined)
        throw (await findMedia(tenant, key)) ? overwritten() : notFound("That id is unknown, or has expired");
      if (pending.creator !== requester.userId) throw forbidden("That id was created by another user");
      const received = receiveUpload(call, storage, key, async (tx) => {
        if (!(await takePending(tx, key))) throw overwritten();
      });
      await tellingAdmins(tenant, received);
      announce(tenant, mxcOf(key));
      return {};
    },
  });
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mediaconfig */
const config = endpoint({
  method: "GET",
  under: [...CLIENT_V1.map((prefix) => `${prefix}/media`), ...MEDIA],
  path: "/config",
  auth: "userOrGuest",
  handle: ({ tenant }) => ({ "m.upload.size": tenant.settings.max_upload_bytes }),
});

export function uploadEndpoints(storage: Storage): Endpoint[] {
  return [upload(storage), create, uploadLater(storage), config];
}
