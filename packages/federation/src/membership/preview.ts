import {
  invalidParam,
  isJsonObject,
  type Json,
  type JsonObject,
  parseJson,
  stringifyJson,
} from "@insula/protocol";
import { stripEvent } from "@insula/rooms";
import type { Federation } from "../context.ts";
import { unlessRefused } from "../events/refusals.ts";
import { type RoomOfVersion, verifyEvents } from "../events/verify.ts";

const MAX_EVENTS = 50;
const MAX_BYTES = 256 * 1024;
/** Leaves room for the levels of a sync reply above it. */
const MAX_DEPTH = 100;

/**
 * The stripped state to show with an invite or a knock. Whole events are kept if they verify. Deployed servers still
 * send stripped ones, which prove nothing, so those may not include a create event that the room's id could prove.
 * https://spec.matrix.org/v1.19/client-server-api/#stripped-state
 */
export async function previewFrom(
  federation: Federation,
  room: RoomOfVersion,
  told: readonly Json[],
): Promise<JsonObject[]> {
  const some = told.slice(0, MAX_EVENTS).filter(isJsonObject);
  const whole = some.filter(({ signatures }) => signatures !== undefined);
  const stripped = some.filter(
    ({ signatures, type }) =>
      signatures === undefined && !(type === "m.room.create" && room.version.roomIdFromCreateEvent),
  );
  const claimed = [
    ...(await verifyEvents(federation, room, whole)).map(({ pdu }) => stripEvent(pdu)),
    ...stripped,
  ];
  const preview: JsonObject[] = [];
  let bytes = 0;
  for (const { type, state_key, sender, content } of claimed) {
    if (![type, state_key, sender].every((field) => typeof field === "string") || !isJsonObject(content))
      continue;
    const event = { type, state_key, sender, content };
    const text = stringifyJson(event);
    if (bytes + text.length > MAX_BYTES || !unlessRefused(() => parseJson(text, { maxDepth: MAX_DEPTH })))
      continue;
    bytes += text.length;
    preview.push(event);
  }
  return preview;
}

export function requireCreateEvent(preview: readonly JsonObject[], { version }: RoomOfVersion): void {
  if (!version.roomIdFromCreateEvent) return;
  if (!preview.some(({ type, state_key }) => type === "m.room.create" && state_key === "")) {
    throw invalidParam("invite_room_state must hold the room's create event, whole and signed");
  }
}
