// https://oembed.com/
import { isJsonObject, matchesGlob, parseJson, stringAt } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { keepFirst, readPage } from "./page.ts";
import { allowedUrl, visit, type Visitor } from "./visit.ts";

/** The request for `url` at the endpoint that the tenant names for it, if it names one. */
export function listedEndpoint({ settings }: Tenant, url: URL): string | undefined {
  const provider = settings.media.previews.oembed.find(({ urls }) =>
    urls.some((pattern) => matchesGlob(pattern, url.href, { literalQuestionMark: true })),
  );
  if (provider === undefined) return undefined;
  const request = new URL(provider.endpoint);
  request.searchParams.set("url", url.href);
  request.searchParams.set("format", "json");
  return request.href;
}

/** Gives an oEmbed answer as Open Graph properties. Its HTML is reduced to text. */
export async function readOembed(
  visitor: Visitor,
  endpoint: string,
  base: URL,
): Promise<Map<string, string>> {
  const json = parseJson((await visit(visitor, allowedUrl(visitor.tenant, endpoint, base))).bytes);
  const field = (name: string): string => stringAt(isJsonObject(json) ? json : undefined, name) ?? "";
  const embedded = await readPage(Buffer.from(field("html")), "text/html; charset=utf-8");
  const properties = new Map<string, string>();
  keepFirst(properties, "og:title", field("title") || field("author_name"));
  keepFirst(properties, "og:site_name", field("provider_name"));
  keepFirst(properties, "og:description", embedded.properties.get("og:description") ?? "");
  keepFirst(properties, "og:image", (field("type") === "photo" && field("url")) || field("thumbnail_url"));
  return properties;
}
