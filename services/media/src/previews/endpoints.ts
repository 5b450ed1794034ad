import { createHash } from "node:crypto";
import { CLIENT_V1, type Endpoint, endpoint, limitRate, MEDIA, Reply } from "@insula/http";
import type { Storage } from "@insula/media";
import { forbidden } from "@insula/protocol";
import { Semaphore } from "@insula/runtime";
import { perTenant, unlessUnavailable } from "@insula/tenants";
import { z } from "zod";
import { madeOnce } from "../waiting.ts";
import { allowedUrl } from "./visit.ts";

const KEPT_MS = 60 * 60_000;
const TIMEOUT_MS = 15_000;

const previewedOnce = madeOnce<string>("previewing");
const previewTurns = perTenant(() => new Semaphore(8, 200));

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1mediapreview_url */
function previewUrl(storage: Storage): Endpoint {
  return endpoint({
    method: "GET",
    under: [...CLIENT_V1.map((prefix) => `${prefix}/media`), ...MEDIA],
    path: "/preview_url",
    auth: "user",
    // `ts` is only a preference, and just the latest preview is kept.
    query: z.object({ url: z.string() }),
    async handle({ tenant, egress, requester, query }) {
      if (!tenant.settings.media.previews.enabled) throw forbidden("This server makes no previews of URLs");
      const url = allowedUrl(tenant, query.url);
      const key = `preview:${createHash("sha256").update(url.href).digest("base64url")}`;
      const find = (): Promise<string | undefined> => unlessUnavailable(tenant.cache.get(key));
      const kept = await find();
      if (kept !== undefined) return Reply.jsonText(kept);

      async function make(): Promise<string> {
        // Most tenants have previews off, so their parsers are not loaded until one is asked for.
        const { makePreview } = await import("./preview.ts");
        const visitor = { tenant, egress, deadline: tenant.clock.now() + TIMEOUT_MS };
        const json = JSON.stringify(await makePreview(visitor, storage, url));
        await unlessUnavailable(tenant.cache.set(key, json, KEPT_MS));
        return json;
      }
      await limitRate(tenant, "url_preview", requester);
      return Reply.jsonText(
        await previewedOnce(tenant, key, { find, make: () => previewTurns(tenant).run(make) }),
      );
    },
  });
}

export function previewEndpoints(storage: Storage): Endpoint[] {
  return [previewUrl(storage)];
}
