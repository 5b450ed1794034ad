import { buffer } from "node:stream/consumers";
import { limitRate, queryBoolean, queryCount } from "@insula/http";
import { type MediaRecord, mxcOf, storeMedia } from "@insula/media";
import { MatrixError } from "@insula/protocol";
import { counter } from "@insula/runtime";
import { z } from "zod";
import { findServable, obtainFile, openContent, type Wanted } from "../downloads/obtain.ts";
import { madeOnce } from "../waiting.ts";
import { withImages } from "./turns.ts";

const MAX_SOURCE_BYTES = 50 * 1024 * 1024;

const Side = queryCount(65_535).refine((pixels) => pixels > 0, "expected at least 1");

export const ThumbnailQuery = z.object({
  width: Side,
  height: Side,
  method: z.enum(["crop", "scale"]).default("scale"),
  animated: queryBoolean.default(false),
});

export type Shape = z.output<typeof ThumbnailQuery>;

const thumbnailsMade = counter("thumbnails_made_total", "Thumbnails that were not in the cache", [
  "format",
  "method",
]);
const thumbnailedOnce = madeOnce<MediaRecord>("thumbnail");

/** https://spec.matrix.org/v1.19/client-server-api/#thumbnails */
export async function obtainThumbnail(wanted: Wanted, shape: Shape): Promise<MediaRecord> {
  const { tenant, key } = wanted;
  const variant = `${shape.width}x${shape.height}-${shape.method}${shape.animated ? "-animated" : ""}`;
  const find = (): Promise<MediaRecord | undefined> => findServable(tenant, key, variant);
  let thumbnail = await find();
  if (thumbnail === undefined) {
    const file = await obtainFile(wanted);
    await limitRate(tenant, "media_cache", wanted.asker);
    const make = (): Promise<MediaRecord> => makeThumbnail(wanted, file, shape, variant);
    thumbnail = await thumbnailedOnce(tenant, `${mxcOf(key)}/${variant}`, { find, make });
  }
  if (thumbnail.size > 0) return thumbnail;
  // An empty one says that the file will do as it is.
  return { ...(await obtainFile(wanted)), contentType: thumbnail.contentType, fileName: thumbnail.fileName };
}

async function makeThumbnail(
  wanted: Wanted,
  file: MediaRecord,
  shape: Shape,
  variant: string,
): Promise<MediaRecord> {
  const { tenant, storage, key } = wanted;
  const tooLarge = (what: string): MatrixError =>
    new MatrixError(
      key.serverName === tenant.serverName ? 413 : 502,
      "M_TOO_LARGE",
      `There are no thumbnails of ${what}`,
    );
  const unfit = (): MatrixError =>
    new MatrixError(
      400,
      "M_UNKNOWN",
      "There are thumbnails only of intact JPEG, PNG, GIF, WebP and AVIF images",
    );
  if (!/^(image\/|application\/octet-stream)/i.test(file.contentType)) throw unfit();
  if (file.size > MAX_SOURCE_BYTES) throw tooLarge(`files larger than ${MAX_SOURCE_BYTES} bytes`);

  const { format, bytes } = await withImages(tenant, async ({ inspect, MAX_PIXELS, render }) => {
    const image = await inspect(await buffer(await openContent(wanted, file)));
    if (image === undefined) throw unfit();
    if (image.width * image.height > MAX_PIXELS) throw tooLarge(`images of more than ${MAX_PIXELS} pixels`);
    const rendered = await render(image, shape);
    if (rendered === undefined) throw unfit();
    return rendered;
  });
  thumbnailsMade.inc({ format, method: shape.method });
  const described = { contentType: `image/${format}`, fileName: `thumbnail.${format}` };
  return storeMedia(tenant, storage, {
    ...key,
    ...described,
    variant,
    content: bytes === undefined ? [] : [bytes],
  });
}
