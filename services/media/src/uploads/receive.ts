import type { IncomingMessage } from "node:http";
import type { Exchange, Requester } from "@insula/http";
import { type MediaKey, type NewMedia, requireQuota, type Storage, storeMedia } from "@insula/media";
import { invalidParam, MatrixError, tooLarge } from "@insula/protocol";
import { isContentType, UNKNOWN_TYPE } from "../downloads/headers.ts";

type Upload = Exchange & { readonly requester: Requester; readonly query: { readonly filename?: string } };

/** Streams the request's body into storage and records it. If that fails, nothing is left there. */
export async function receiveUpload(
  { tenant, request, requester: { userId }, query }: Upload,
  storage: Storage,
  key: MediaKey,
  confirm?: NewMedia["confirm"],
): Promise<void> {
  const contentType = request.headers["content-type"] || UNKNOWN_TYPE;
  if (!isContentType(contentType)) throw invalidParam("Content-Type must be ASCII, of at most 255 bytes");

  /** Gives the size up to which it need not be asked again. */
  async function allow(size: number): Promise<number> {
    const { max_upload_bytes: maxBytes } = tenant.settings;
    if (size > maxBytes) throw tooLarge(`An upload may hold at most ${maxBytes} bytes`);
    return Math.min(maxBytes, await requireQuota(tenant, userId, size));
  }
  let allowed = await allow(Number(request.headers["content-length"] ?? 0));

  async function* content(): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of bodyOf(request)) {
      size += chunk.length;
      if (size > allowed) allowed = await allow(size);
      yield chunk;
    }
  }

  const upload = { ...key, uploader: userId, contentType, fileName: query.filename || null, confirm };
  await storeMedia(tenant, storage, { ...upload, content: content() }).finally(() => request.resume());
}

async function* bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  // Destroying the request would close the connection before the client has heard why it was refused.
  const chunks: AsyncIterable<Buffer> = request.iterator({ destroyOnReturn: false });
  try {
    yield* chunks;
  } catch (error) {
    throw request.destroyed ? new MatrixError(400, "M_UNKNOWN", "The upload was cut off") : error;
  }
}
