import { call } from "@insula/bus";
import { MatrixError, MxcUri } from "@insula/protocol";
import { UnavailableError } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

/** Has the media service make a small square thumbnail. `asker` is whose rate limit it counts against. */
export const avatarCall = call({
  name: "fetch-avatar",
  request: z.object({ uri: MxcUri, asker: z.string() }),
  reply: z.object({ contentType: z.string(), base64: z.string() }),
  timeoutMs: 15_000,
});

/** For an email, which must carry its pictures because media needs an access token. It can do without one. */
export async function fetchAvatar(
  tenant: Tenant,
  uri: MxcUri,
  asker: string,
): Promise<{ contentType: string; content: Buffer } | undefined> {
  try {
    const { contentType, base64 } = await tenant.bus.request(avatarCall, { uri, asker });
    return { contentType, content: Buffer.from(base64, "base64") };
  } catch (error) {
    if (error instanceof MatrixError || error instanceof UnavailableError) return undefined;
    throw error;
  }
}
