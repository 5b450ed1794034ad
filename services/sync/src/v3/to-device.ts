import { acknowledgeInbox, readInbox } from "@insula/accounts/to-device";
import { stringifyJson } from "@insula/protocol";
import { batchText } from "../rendering/json-text.ts";
import type { Part, Sync } from "./section.ts";

/** A token acknowledges the messages up to its position, or up to its mark if the reply left some behind. */
export async function toDeviceSection({
  window: { tenant, viewer, since = 0, upTo },
  marks,
}: Sync): Promise<Part> {
  const received = /^\d{1,15}$/.test(marks?.toDevice ?? "")
    ? Math.min(Number(marks?.toDevice), since)
    : since;
  if (received > 0) await acknowledgeInbox(tenant, viewer, received);
  const { events, reached, more } = await readInbox(tenant, viewer, received, upTo);
  const hasNews = events.length > 0;
  return {
    fields: { to_device: hasNews ? batchText(events.map(stringifyJson)) : undefined },
    hasNews,
    marks: { toDevice: more ? String(reached) : undefined },
  };
}
