// https://spec.matrix.org/v1.19/server-server-api/#content-repository
import { type Federation, PeerError, refusalOf, requestServer, unlessRefused, v1 } from "@insula/federation";
import type { OutboundRequest, StreamedReply } from "@insula/http";
import { type MediaKey, type MediaRecord, type Storage, storeMedia } from "@insula/media";
import { isJsonObject, MatrixError, notFound, parseJson, stringAt } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import contentDisposition from "content-disposition";
import { beginningOf } from "../beginning.ts";
import { FileName, isContentType, UNKNOWN_TYPE } from "../downloads/headers.ts";
import { type Part, secondPart } from "./multipart.ts";
import { inTurn } from "./turns.ts";

const TRANSFER_MS = 10 * 60_000;
/** Besides the time that the other server was told to wait for an upload. */
const SILENCE_MS = 15_000;
const REDIRECTS = 3;
const MAX_ERROR_BYTES = 64 * 1024;

/** Streams another server's file into the cache. */
export function fetchRemote(
  federation: Federation,
  storage: Storage,
  key: MediaKey,
  waitMs: number,
): Promise<MediaRecord> {
  const { tenant, egress } = federation;
  const { serverName, mediaId } = key;
  const limits = {
    timeoutMs: TRANSFER_MS,
    silenceMs: waitMs + SILENCE_MS,
    redirects: REDIRECTS,
    signal: tenant.stopping,
  };

  const keep = (part: Part): Promise<MediaRecord> => keepPart(tenant, storage, key, part);
  const get = (request: OutboundRequest, read: typeof keep): Promise<MediaRecord> =>
    egress.stream({ ...request, ...limits }, async (reply) => {
      if (reply.status !== 200) throw await refusalIn(reply, key);
      return read(reply);
    });

  async function keepOrFollow(reply: Part): Promise<MediaRecord> {
    const part = await secondPart(reply);
    const { location } = part.headers;
    if (typeof location !== "string") return keep(part);
    if (!/^https:/i.test(location))
      throw new PeerError(`${serverName} named a place for the media that has no TLS`);
    return get({ url: location }, keep);
  }

  return inTurn(tenant, serverName, async () => {
    try {
      const request = { path: v1`/media/download/${mediaId}`, query: { timeout_ms: waitMs } };
      return await requestServer(federation, serverName, request, (signed) => get(signed, keepOrFollow));
    } catch (error) {
      if (!(error instanceof PeerError && lacksTheRoute(error))) throw forClient(error);
    }
    const path = `/_matrix/media/v3/download/${encodeURIComponent(serverName)}/${mediaId}`;
    const query = { timeout_ms: waitMs, allow_remote: false, allow_redirect: true };
    return requestServer(federation, serverName, { path, query }, (signed) => get(signed, keep)).catch(
      (error: unknown) => {
        throw forClient(error);
      },
    );
  });
}

async function refusalIn({ status, body }: StreamedReply, { serverName }: MediaKey): Promise<MatrixError> {
  const text = await beginningOf(body, MAX_ERROR_BYTES);
  const json = unlessRefused(() => parseJson(text));
  const errcode = stringAt(isJsonObject(json) ? json : undefined, "errcode");
  if (errcode === "M_NOT_YET_UPLOADED")
    return new MatrixError(504, errcode, "The content has yet to be uploaded");
  if (errcode === "M_TOO_LARGE")
    return new MatrixError(502, errcode, `The media is too large for ${serverName} to serve`);
  return refusalOf(serverName, status, json);
}

/** Servers from before Matrix 1.6, and proxies, answer an unknown route with a 400 or a 404 of their own. */
function lacksTheRoute(error: PeerError): boolean {
  return error.isUnknownEndpoint || (error.peerStatus === 400 && error.errcode === "M_UNKNOWN");
}

/** Whatever else the other server holds against us is no fault of the client's. */
function forClient(error: unknown): unknown {
  if (!(error instanceof PeerError)) return error;
  return error.peerStatus === 404
    ? notFound(error.message)
    : new MatrixError(502, "M_UNKNOWN", error.message);
}

function keepPart(
  tenant: Tenant,
  storage: Storage,
  key: MediaKey,
  { headers, body }: Part,
): Promise<MediaRecord> {
  const { max_upload_bytes: maxBytes } = tenant.settings;
  const tooLarge = (): MatrixError =>
    new MatrixError(502, "M_TOO_LARGE", `This server fetches no media larger than ${maxBytes} bytes`);
  if (Number(headers["content-length"]) > maxBytes) throw tooLarge();

  async function* content(): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (size > maxBytes) throw tooLarge();
      yield chunk;
    }
  }

  const { "content-type": type, "content-disposition": disposition } = headers;
  const contentType = typeof type === "string" && isContentType(type) ? type : UNKNOWN_TYPE;
  const fileName = typeof disposition === "string" ? fileNameIn(disposition) : null;
  return storeMedia(tenant, storage, { ...key, contentType, fileName, content: content() });
}

function fileNameIn(disposition: string): string | null {
  try {
    return FileName.parse(contentDisposition.parse(disposition).parameters["filename"]) || null;
  } catch {
    // A name that cannot be read is no reason to refuse the file.
    return null;
  }
}
