// Checks 4 to 6 of https://spec.matrix.org/v1.19/server-server-api/#checks-performed-on-receipt-of-a-pdu
import {
  authEventIds,
  authorise,
  authStateKeys,
  checkAuthEvents,
  checkKeyLengths,
  createEventIdOf,
  type EventId,
  type Refusal,
  type RoomEvent,
  type RoomVersion,
  templateOf,
} from "@insula/protocol";
import { eventsById } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { lookupIn, type RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";

/** The auth events, with the create event where the room's id implies it. */
export function authorityIds({ roomId, pdu }: RoomEvent, version: RoomVersion): EventId[] {
  const implied = version.roomIdFromCreateEvent && pdu.type !== "m.room.create";
  return implied ? [createEventIdOf(roomId), ...authEventIds(pdu)] : authEventIds(pdu);
}

/** Those of the events that have been judged, in whatever room, as the draft sees them. */
export async function judgedEvents(
  draft: RoomDraft,
  ids: readonly EventId[],
): Promise<Map<EventId, StoredEvent>> {
  const events = await draft.graph.eventsById(ids);
  const elsewhere = ids.filter((id) => !events.has(id));
  for (const [id, event] of await eventsById(draft.tenant, elsewhere)) events.set(id, event);
  for (const [id, event] of events) if (event.outcome === "unproven") events.delete(id);
  return events;
}

/** Check 4. `judged` must hold all of `authorityIds`. */
export function checkOwnAuthority(
  event: RoomEvent,
  judged: ReadonlyMap<EventId, StoredEvent>,
  version: RoomVersion,
): Refusal | undefined {
  const cited = authorityIds(event, version).flatMap((id) => judged.get(id) ?? []);
  const verdicts = cited.map((each) => ({ event: each, rejected: each.outcome === "rejected" }));
  const standing = cited.filter(({ outcome }) => outcome !== "rejected");
  return (
    checkKeyLengths(event.pdu, version) ??
    checkAuthEvents(event, verdicts, version) ??
    authorise(event, lookupIn(standing), version)
  );
}

/** Checks 5 and 6. */
export async function checkAgainst(
  state: RoomState,
  event: RoomEvent,
  version: RoomVersion,
): Promise<Refusal | undefined> {
  const keys = authStateKeys(templateOf(event.pdu, version), version);
  return authorise(event, await state.lookup([["m.room.create", ""], ...keys]), version);
}

/** The rules alone would let the server that named a room create it a second time. */
export async function checkIsNoSecondCreate(
  draft: RoomDraft,
  event: RoomEvent,
): Promise<Refusal | undefined> {
  if (event.pdu.type !== "m.room.create") return undefined;
  const create = await draft.state.get("m.room.create");
  const isSecond = create !== undefined && create.eventId !== event.eventId;
  return isSecond ? { reason: "The room has been created already" } : undefined;
}
