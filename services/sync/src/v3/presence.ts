import { readPresenceChanges } from "../reading/presence.ts";
import { batchText } from "../rendering/json-text.ts";
import { type Part, plainEvents, type Sync } from "./section.ts";

export async function presenceSection({ window, filter }: Sync): Promise<Part> {
  const events = plainEvents((await readPresenceChanges(window)).toReversed(), filter.presence);
  const hasNews = events.length > 0;
  return { fields: { presence: hasNews ? batchText(events) : undefined }, hasNews };
}
