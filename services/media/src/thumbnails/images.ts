import sharp from "sharp";
import type { Shape } from "./obtain.ts";

/** A 50-megapixel photo fits. For an animation, this counts all its frames. */
export const MAX_PIXELS = 52_000_000;
const MAX_FRAMES = 500;
const MAX_SIDE = 4096;
const TIMEOUT_SECONDS = 10;

// The library picks a decoder by a file's content. No other may run: an SVG can take any time, and name files.
sharp.block({ operation: ["VipsForeignLoad"] });
sharp.unblock({
  operation: ["Jpeg", "Png", "Nsgif", "Webp", "Heif"].map((name) => `VipsForeignLoad${name}Buffer`),
});
sharp.cache(false);

export interface Image {
  readonly bytes: Buffer;
  readonly format: string;
  /** Of one frame, as it is shown. */
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  readonly hasAlpha: boolean;
}

/** Reads only the header. Undefined for anything but an image of a kind that we take. */
export async function inspect(bytes: Buffer): Promise<Image | undefined> {
  if (bytes.length === 0) return undefined;
  const header = await unlessUndecodable(
    sharp(bytes, { limitInputPixels: false, failOn: "error" }).metadata(),
  );
  if (header === undefined) return undefined;
  const { format, autoOrient, pages = 1, hasAlpha } = header;
  const isHeif = format === "heif";
  return { bytes, format: isHeif ? "avif" : format, ...autoOrient, frames: isHeif ? 1 : pages, hasAlpha };
}

/** Gives no bytes if the image will do as it is, and nothing if it is damaged or takes too long. */
export async function render(
  image: Image,
  shape: Shape,
): Promise<{ format: string; bytes?: Buffer } | undefined> {
  const { bytes, width, height, frames } = image;
  // The library sees only the first frame of an animated PNG, which has this chunk.
  const moves = frames > 1 || (image.format === "png" && bytes.includes("acTL"));
  const fits = width <= shape.width && height <= shape.height;
  if (fits && image.format !== "avif" && (shape.animated || !moves)) return { format: image.format };

  const animated =
    shape.animated && frames > 1 && frames <= MAX_FRAMES && width * height * frames <= MAX_PIXELS;
  const lossless = image.hasAlpha || image.format === "png" || image.format === "gif";
  const format = animated ? "webp" : lossless ? "png" : "jpeg";
  const resized = sharp(bytes, {
    limitInputPixels: MAX_PIXELS,
    failOn: "error",
    animated,
    autoOrient: !animated,
  })
    .resize({ ...sizeFor(image, fits ? { ...shape, method: "scale" } : shape), fit: "cover" })
    .toFormat(format, animated ? { effort: 2 } : {})
    .timeout({ seconds: TIMEOUT_SECONDS });
  const thumbnail = await unlessUndecodable(resized.toBuffer());
  return thumbnail && { format, bytes: thumbnail };
}

/** A crop has the proportions that were asked for, and a scaling those of the image. Neither enlarges. */
function sizeFor(image: Image, shape: Shape): { width: number; height: number } {
  const [{ width, height }, bound] = shape.method === "crop" ? [shape, image] : [image, shape];
  const factor = Math.min(1, bound.width / width, bound.height / height, MAX_SIDE / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
}

/** The library's errors have no kinds, and what it is given is anyone's. */
function unlessUndecodable<T>(decoding: Promise<T>): Promise<T | undefined> {
  return decoding.catch(() => undefined);
}
