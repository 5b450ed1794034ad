import { type Exchange, Reply } from "@insula/http";
import type { MediaRecord } from "@insula/media";
import { contentDisposition, SAFETY_HEADERS } from "./headers.ts";
import { openContent, type Wanted } from "./obtain.ts";
import { rangeOf } from "./range.ts";

export async function replyWith(
  wanted: Wanted & Pick<Exchange, "request">,
  media: MediaRecord,
  fileName = media.fileName,
): Promise<Reply> {
  const { request } = wanted;
  const { size, contentType } = media;
  // An object never changes.
  const etag = `"${media.object}"`;
  if (request.headers["if-none-match"]?.includes(etag))
    return new Reply((response) => void response.writeHead(304, { ...SAFETY_HEADERS, etag }).end());

  const range = rangeOf(request, size, etag);
  if (range === "unsatisfiable") {
    const error = { errcode: "M_INVALID_PARAM", error: `The range lies outside the file's ${size} bytes` };
    return Reply.json(error, 416, { "content-range": `bytes */${size}` });
  }
  const headers = {
    ...SAFETY_HEADERS,
    etag,
    "accept-ranges": "bytes",
    "access-control-expose-headers": "Content-Disposition, Content-Range, Accept-Ranges, ETag",
    "content-type": contentType,
    "content-disposition": contentDisposition(contentType, fileName),
    ...(range && { "content-range": `bytes ${range.start}-${range.end}/${size}` }),
    "content-length": range ? range.end - range.start + 1 : size,
  };
  if (request.method === "HEAD") return new Reply((response) => void response.writeHead(200, headers).end());
  return Reply.stream(await openContent(wanted, media, range), headers, range ? 206 : 200);
}
