import {
  CLIENT_V1,
  type Endpoint,
  endpoint,
  type Exchange,
  MEDIA,
  queryBoolean,
  type Requester,
} from "@insula/http";
import { type MediaKey, mxcOf, type Storage } from "@insula/media";
import { notFound, ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { obtainThumbnail, ThumbnailQuery } from "../thumbnails/obtain.ts";
import { FileName } from "./headers.ts";
import { obtainFile, TimeoutMs, type Wanted } from "./obtain.ts";
import { replyWith } from "./reply.ts";

/** Each route has a deprecated twin that takes no token. */
const WAYS_IN = [
  { under: CLIENT_V1.map((prefix) => `${prefix}/media`), auth: "userOrGuest" },
  { under: [...MEDIA, "/_matrix/media/v1"], auth: "none" },
] as const;

const Params = z.object({ serverName: ServerName, mediaId: z.string(), fileName: FileName.optional() });
const Query = z.object({ timeout_ms: TimeoutMs, allow_remote: queryBoolean.default(true) });

interface Call extends Exchange {
  readonly requester?: Requester;
  readonly params: MediaKey;
  readonly query: z.output<typeof Query>;
}

function wantedBy(call: Call, storage: Storage): Wanted & Exchange {
  const { tenant, requester, params, query } = call;
  if (requester === undefined && !isPublic(tenant, params))
    throw notFound("Media needs an access token: use the routes under /_matrix/client/v1/media");
  const asker = requester?.userId ?? call.address;
  const key = { serverName: params.serverName, mediaId: params.mediaId };
  return { ...call, storage, key, asker, timeoutMs: query.timeout_ms, allowRemote: query.allow_remote };
}

/** https://spec.matrix.org/v1.19/client-server-api/#content-repo-client-behaviour */
function isPublic({ settings }: Tenant, key: MediaKey): boolean {
  return settings.media.unauthenticated || settings.sso.providers.some(({ icon }) => icon === mxcOf(key));
}

export function downloadEndpoints(storage: Storage): Endpoint[] {
  return WAYS_IN.flatMap((way) => [
    // https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mediadownloadservernamemediaid
    endpoint({
      ...way,
      method: "GET",
      path: "/download/:serverName/:mediaId{/:fileName}",
      params: Params,
      query: Query,
      async handle(call) {
        const wanted = wantedBy(call, storage);
        return replyWith(wanted, await obtainFile(wanted), call.params.fileName);
      },
    }),
    // https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mediathumbnailservernamemediaid
    endpoint({
      ...way,
      method: "GET",
      path: "/thumbnail/:serverName/:mediaId",
      params: Params,
      query: Query.extend(ThumbnailQuery.shape),
      async handle(call) {
        const wanted = wantedBy(call, storage);
        return replyWith(wanted, await obtainThumbnail(wanted, call.query));
      },
    }),
  ]);
}
