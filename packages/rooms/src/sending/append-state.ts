import { canonicalJson, type EventTemplate, type JsonObject, MatrixError } from "@insula/protocol";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomDraft } from "../write/draft.ts";

/** Sends a state event, or gives the current one if that is the same. The sender needs permission either way. */
export async function appendState(
  draft: RoomDraft,
  template: EventTemplate,
  timestamp?: number,
): Promise<StoredEvent> {
  const built = await draft.build(template, timestamp);
  const current = await draft.state.get(template.type, template.stateKey);
  const repeats = current?.pdu.sender === template.sender && isSame(current.pdu.content, template.content);
  return repeats ? current : draft.appendBuilt(built);
}

export function isSame(a: JsonObject, b: JsonObject): boolean {
  return canonicalJson(a, { lenientNumbers: true }) === canonicalJson(b, { lenientNumbers: true });
}

/** For tidying up after an operation that does not depend on it. */
export async function appendStateIfAllowed(draft: RoomDraft, template: EventTemplate): Promise<void> {
  try {
    await appendState(draft, template);
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
  }
}
