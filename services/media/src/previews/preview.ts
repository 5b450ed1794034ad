import { mxcOf, newMediaKey, type Storage, storeMedia } from "@insula/media";
import { type JsonObject, MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { withImages } from "../thumbnails/turns.ts";
import { listedEndpoint, readOembed } from "./oembed.ts";
import { readPage } from "./page.ts";
import { allowedUrl, type Resource, visit, type Visitor } from "./visit.ts";

const MAX_VALUE_LENGTH = 1000;
/** Of all names and values together, since previews are kept in the shared cache. */
const MAX_LENGTH = 5000;

/** The page's Open Graph properties, with its image moved into the tenant's cache. */
export async function makePreview(visitor: Visitor, storage: Storage, url: URL): Promise<JsonObject> {
  const { tenant } = visitor;
  const endpoint = listedEndpoint(tenant, url);
  const listed =
    endpoint === undefined ? undefined : await ifItWorks(() => readOembed(visitor, endpoint, url));
  if (listed !== undefined && listed.size > 0) return withImage(visitor, storage, listed, url);

  const resource = await visit(visitor, url);
  if (resource.kind !== "page") return keepImage(tenant, storage, resource);
  const { properties, oembedUrl } = await readPage(resource.bytes, resource.contentType);
  const embedded =
    oembedUrl === undefined ? undefined : await ifItWorks(() => readOembed(visitor, oembedUrl, resource.url));
  return withImage(visitor, storage, new Map([...properties, ...(embedded ?? [])]), resource.url);
}

async function withImage(
  visitor: Visitor,
  storage: Storage,
  properties: ReadonlyMap<string, string>,
  base: URL,
): Promise<JsonObject> {
  const { tenant } = visitor;
  const source = properties.get("og:image");
  const image =
    source === undefined
      ? undefined
      : await ifItWorks(() => visit(visitor, allowedUrl(tenant, source, base)));
  const kept = image === undefined ? {} : await keepImage(tenant, storage, image);
  let room = MAX_LENGTH;
  // What the page says of its image's address, type and size is not true of our copy.
  const texts = [...properties]
    .filter(([key]) => !key.startsWith("og:image") || (key === "og:image:alt" && "og:image" in kept))
    .map(([key, text]): [string, string] => [key, text.slice(0, MAX_VALUE_LENGTH).toWellFormed()])
    .filter(([key, text]) => (room -= key.length + text.length) >= 0);
  return { ...Object.fromEntries(texts), ...kept };
}

async function keepImage(tenant: Tenant, storage: Storage, { kind, bytes }: Resource): Promise<JsonObject> {
  if (kind !== "image") return {};
  const image = await withImages(tenant, async ({ inspect, MAX_PIXELS }) => {
    const header = await inspect(bytes);
    return header && header.width * header.height <= MAX_PIXELS ? header : undefined;
  });
  if (image === undefined) return {};
  const contentType = `image/${image.format}`;
  const media = await storeMedia(tenant, storage, {
    ...newMediaKey(tenant),
    contentType,
    fileName: null,
    content: [bytes],
  });
  return {
    "og:image": mxcOf(media),
    "og:image:type": contentType,
    "og:image:width": image.width,
    "og:image:height": image.height,
    "matrix:image:size": media.size,
  };
}

/** For what a preview can do without. */
async function ifItWorks<T>(attempt: () => Promise<T>): Promise<T | undefined> {
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof MatrixError) return undefined;
    throw error;
  }
}
