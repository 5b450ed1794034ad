import type { Federation } from "@insula/federation";
import { EgressError, type StreamedReply } from "@insula/http";
import { forbidden, invalidParam, matchesGlob, MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { beginningOf } from "../beginning.ts";

const MAX_REDIRECTS = 5;
const MAX_URL_LENGTH = 4096;
const MAX_PAGE_BYTES = 2 * 1024 * 1024;
const MAX_IMAGE_BYTES = 10 * 1024 * 1024;

export interface Visitor extends Federation {
  /** For all of one preview's requests together. */
  readonly deadline: number;
}

export interface Resource {
  /** Where the redirects led. */
  readonly url: URL;
  readonly contentType: string;
  readonly kind: "page" | "image" | "other";
  /** Of a long page, only the beginning. Empty for what is of no use to a preview. */
  readonly bytes: Buffer;
}

/** Throws unless it is the address of a web page that the tenant does not deny. */
export function allowedUrl({ settings }: Tenant, text: string, base?: URL): URL {
  const url =
    text.length <= MAX_URL_LENGTH && URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url === undefined || !["http:", "https:"].includes(url.protocol))
    throw invalidParam(`A preview needs an http or https URL of at most ${MAX_URL_LENGTH} characters`);
  const host = url.hostname.replace(/\.+$/, "");
  if (settings.media.previews.deny_hosts.some((pattern) => matchesGlob(pattern, host, { ignoreCase: true })))
    throw forbidden(`This server makes no previews of ${host}`);
  url.hash = "";
  return url;
}

/** Redirects are followed here, so that each is held to the tenant's list as well as to the operator's. */
export async function visit({ tenant, egress, deadline }: Visitor, first: URL): Promise<Resource> {
  const headers = {
    // Many sites give their Open Graph properties only to what calls itself a bot.
    "user-agent": "Insula (bot; link previews)",
    "accept-encoding": "identity",
    "accept-language": tenant.settings.media.previews.accept_language,
  };
  try {
    for (let url = first, hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const request = {
        url,
        headers,
        timeoutMs: Math.max(1, deadline - tenant.clock.now()),
        signal: tenant.stopping,
      };
      const outcome: Resource | string = await egress.stream(request, (reply) => read(tenant, reply));
      if (typeof outcome !== "string") return outcome;
      url = allowedUrl(tenant, outcome, url);
    }
    throw failed("it redirects too many times");
  } catch (error) {
    if (!(error instanceof EgressError)) throw error;
    // The cause would tell a client about our network.
    tenant.logger.debug({ cause: error.message }, "could not reach a page to preview");
    throw failed("its address is denied, or does not answer");
  }
}

/** Gives the location of a redirect, or else what is there. */
async function read(
  tenant: Tenant,
  { url, status, headers, body }: StreamedReply,
): Promise<Resource | string> {
  const { location } = headers;
  if (status >= 300 && status < 400 && typeof location === "string") return location;
  if (status !== 200) throw failed(`it answers with status ${status}`);
  const contentType = String(headers["content-type"] ?? "text/html");
  const found = { url, contentType };
  if (/^(text\/html|application\/xhtml\+xml)/i.test(contentType))
    return { ...found, kind: "page", bytes: await beginningOf(body, MAX_PAGE_BYTES) };
  if (/^(\w+\/[\w+.-]*json|text\/javascript)/i.test(contentType))
    return { ...found, kind: "other", bytes: await beginningOf(body, MAX_PAGE_BYTES) };
  if (/^image\//i.test(contentType)) {
    const maxBytes = Math.min(MAX_IMAGE_BYTES, tenant.settings.max_upload_bytes);
    const bytes = await beginningOf(body, maxBytes);
    if (bytes.length <= maxBytes) return { ...found, kind: "image", bytes };
  }
  return { ...found, kind: "other", bytes: Buffer.alloc(0) };
}

function failed(reason: string): MatrixError {
  return new MatrixError(502, "M_UNKNOWN", `There is no preview of that URL: ${reason}`);
}
