import { buffer } from "node:stream/consumers";
import type { ServiceContext } from "@insula/http";
import { avatarCall, type Storage } from "@insula/media";
import { notFound, parseMxcUri, tooLarge } from "@insula/protocol";
import { openContent } from "../downloads/obtain.ts";
import { obtainThumbnail } from "./obtain.ts";

const SHAPE = { width: 96, height: 96, method: "crop", animated: false } as const;
/** A small image is its own thumbnail, whatever else its file holds. */
const MAX_BYTES = 100 * 1024;

export function serveAvatars({ tenants, egress }: ServiceContext, storage: Storage): Promise<void> {
  return tenants.serve(avatarCall, async (tenant, { uri, asker }) => {
    const key = parseMxcUri(uri);
    if (key === undefined) throw notFound("There is no such media");
    const hangUp = (): AbortSignal => tenant.stopping;
    const wanted = { tenant, egress, hangUp, storage, key, asker, timeoutMs: 0, allowRemote: true };
    const thumbnail = await obtainThumbnail(wanted, SHAPE);
    if (thumbnail.size > MAX_BYTES) throw tooLarge(`An avatar may have at most ${MAX_BYTES} bytes`);
    const content = await buffer(await openContent(wanted, thumbnail));
    return { contentType: thumbnail.contentType, base64: content.toString("base64") };
  });
}
