import { readdir } from "node:fs/promises";
import { join, relative } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import sharp from "sharp";
import { queryDatabase } from "./database.ts";

export const UPLOAD = "/_matrix/media/v3/upload";
export const DOWNLOAD = "/_matrix/client/v1/media/download";

/** Gives `<server name>/<media id>`. */
export async function upload(user, body, type = "text/plain", filename) {
  const options = { token: user.token, body, headers: { "content-type": type }, query: { filename } };
  return (await user.server.ok("POST", UPLOAD, options)).content_uri.slice("mxc://".length);
}

/** An id whose content is yet to come. */
export async function reserve(user) {
  return (await user.post("/_matrix/media/v1/create")).content_uri.slice("mxc://".length);
}

export const download = (user, media, options) => user.request("GET", `${DOWNLOAD}/${media}`, options);

export const thumbnail = (user, media, query = { width: 32, height: 32 }) =>
  user.request("GET", `/_matrix/client/v1/media/thumbnail/${media}`, { query });

/** Red in its left half and blue in its right. */
export function picture(width, height) {
  const pixels = Buffer.alloc(width * height * 3);
  for (let pixel = 0; pixel < width * height; pixel++)
    pixels[pixel * 3 + (pixel % width < width / 2 ? 0 : 2)] = 255;
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

export async function shapeOf({ status, bytes }) {
  if (status !== 200) throw new Error(`No image, but ${status} ${bytes}`);
  const { format, width, height, pages = 1 } = await sharp(bytes).metadata();
  return `${format} ${width}x${height}${pages > 1 ? `, ${pages} frames` : ""}`;
}

/** A valid black PNG of 400 million pixels, in some 50 kB. */
export function pixelBomb(side = 20_000) {
  const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([number(data.length), body, number(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([number(side), number(side), Buffer.from([1, 0, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.alloc(side * (1 + side / 8)))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

export async function tenantIdOf(server) {
  const [{ id }] = await queryDatabase(server, "SELECT id FROM tenants WHERE server_name = $1", [
    server.name,
  ]);
  return id;
}

/** Gives a function that lists the tenant's files in the media folder, finished or not. */
export async function watchFiles(server) {
  const { env } = server.deployment;
  const root = env.INSULA_MEDIA_DIR ?? join(env.INSULA_DATA_DIR, "media");
  const own = new RegExp(`^(incoming/)?${await tenantIdOf(server)}[/-]`);
  return async () =>
    (await readdir(root, { recursive: true, withFileTypes: true }))
      .filter((entry) => entry.isFile())
      .map((entry) => relative(root, join(entry.parentPath, entry.name)))
      .filter((file) => own.test(file))
      .toSorted();
}
