// MSC3885. The extension has a token of its own, so that no message is lost with a connection.
import { acknowledgeInbox, readInbox } from "@insula/accounts/to-device";
import type { Requester } from "@insula/http";
import type { Tenant } from "@insula/tenants";
import type { Extensions } from "../request.ts";
import type { ExtensionReading, Part } from "./extension.ts";

/**
 * Deletes what the client has shown that it received. A token that is ahead of the log came from another server, or
 * from before a restore, and must delete nothing: it is left out of the extensions that this gives back.
 */
export async function acknowledgeToDevice(
  tenant: Tenant,
  device: Requester,
  extensions: Extensions,
): Promise<Extensions> {
  const { since, limit } = extensions.to_device ?? {};
  if (since === undefined) return extensions;
  await tenant.feed.reach(since);
  if (since > tenant.feed.position) return { ...extensions, to_device: { limit } };
  await acknowledgeInbox(tenant, device, since);
  return extensions;
}

export async function toDevice({
  tenant,
  viewer,
  request,
  window,
}: ExtensionReading): Promise<Part | undefined> {
  if (request.extensions.to_device === undefined) return undefined;
  const { since = 0, limit } = request.extensions.to_device;
  const { events, reached } = await readInbox(tenant, viewer, since, window.upTo, limit);
  return { content: { next_batch: String(reached), events }, hasNews: events.length > 0 };
}
