import { acknowledgeInbox, readInbox } from "@insula/accounts/to-device";
import { stringifyJson } from "@insula/protocol";
import { toDeviceReceived } from "../reading/token.ts";
import { batchText } from "../rendering/json-text.ts";
import type { Part, Sync } from "./section.ts";

export async function toDeviceSection({
  window: { tenant, viewer, since = 0, upTo },
  marks,
}: Sync): Promise<Part> {
  const received = toDeviceReceived({ position: since, marks: marks ?? {} });
  if (received > 0) await acknowledgeInbox(tenant, viewer, received);
  const { events, reached, more } = await readInbox(tenant, viewer, received, upTo);
  const hasNews = events.length > 0;
  return {
    fields: { to_device: hasNews ? batchText(events.map(stringifyJson)) : undefined },
    hasNews,
    marks: { toDevice: more ? String(reached) : undefined },
  };
}
