import { pipeline } from "node:stream/promises";
import { type Endpoint, endpoint, type Exchange, FEDERATION_V1, Reply } from "@insula/http";
import type { MediaRecord, Storage } from "@insula/media";
import type { ServerName } from "@insula/protocol";
import { z } from "zod";
import { contentDisposition, SAFETY_HEADERS } from "../downloads/headers.ts";
import { obtainFile, openContent, TimeoutMs, type Wanted } from "../downloads/obtain.ts";
import { obtainThumbnail, ThumbnailQuery } from "../thumbnails/obtain.ts";
import { frame } from "./multipart.ts";

const route = {
  method: "GET",
  under: FEDERATION_V1,
  auth: "server",
  params: z.object({ mediaId: z.string() }),
} as const;

interface Call extends Exchange {
  readonly origin: ServerName;
  readonly params: { readonly mediaId: string };
  readonly query: { readonly timeout_ms: number };
}

function wantedBy(call: Call, storage: Storage): Wanted {
  const key = { serverName: call.tenant.serverName, mediaId: call.params.mediaId };
  return { ...call, storage, key, asker: call.origin, timeoutMs: call.query.timeout_ms, allowRemote: false };
}

async function replyInParts(wanted: Wanted, media: MediaRecord): Promise<Reply> {
  const { contentType, fileName, size } = media;
  const { boundary, head, tail } = frame(contentType, contentDisposition(contentType, fileName));
  const content = await openContent(wanted, media);
  async function* framed(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer | string> {
    yield head;
    yield* chunks;
    yield tail;
  }
  const headers = {
    ...SAFETY_HEADERS,
    "content-type": `multipart/mixed; boundary=${boundary}`,
    "content-length": head.length + size + tail.length,
  };
  return new Reply((response) => pipeline(content, framed, response.writeHead(200, headers)));
}

export function federationEndpoints(storage: Storage): Endpoint[] {
  return [
    // https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1mediadownloadmediaid
    endpoint({
      ...route,
      path: "/media/download/:mediaId",
      query: z.object({ timeout_ms: TimeoutMs }),
      async handle(call) {
        const wanted = wantedBy(call, storage);
        return replyInParts(wanted, await obtainFile(wanted));
      },
    }),
    // https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1mediathumbnailmediaid
    endpoint({
      ...route,
      path: "/media/thumbnail/:mediaId",
      query: ThumbnailQuery.extend({ timeout_ms: TimeoutMs }),
      async handle(call) {
        const wanted = wantedBy(call, storage);
        return replyInParts(wanted, await obtainThumbnail(wanted, call.query));
      },
    }),
  ];
}
