// MSC3575 names this extension, and gives it the form of `presence` in /v3/sync.
import { readPresenceChanges } from "../../reading/presence.ts";
import { type ExtensionReading, type Part, windowFor } from "./extension.ts";

export async function presence(reading: ExtensionReading): Promise<Part | undefined> {
  const window = await windowFor(reading, "presence");
  if (window === undefined) return undefined;
  const events = (await readPresenceChanges(window)).toReversed();
  return { content: { events }, hasNews: events.length > 0 };
}
