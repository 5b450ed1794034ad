import { badJson } from "../errors.ts";
import { EventId, isEventId, RoomId } from "../identifiers/ids.ts";
import type { RoomVersion } from "../room-versions.ts";
import { encodeBase64, encodeBase64Url } from "../signing/base64.ts";
import { sha256 } from "./encoding.ts";
import type { Pdu } from "./pdu.ts";

/** The ids of a well-formed event and its room, which newer room versions derive from the reference hash. */
export function identify(
  pdu: Pdu,
  signedBytes: Uint8Array,
  version: RoomVersion,
): { eventId: EventId; roomId: RoomId } {
  const encode = version.urlSafeEventIds ? encodeBase64Url : encodeBase64;
  const eventId = version.eventIdInEvent ? pdu.event_id : `$${encode(sha256(signedBytes))}`;
  if (!isEventId(eventId)) throw badJson("The event needs a valid event_id");
  return { eventId, roomId: pdu.room_id ?? RoomId.parse(`!${eventId.slice(1)}`) };
}

/** The id of the create event, in room versions with `roomIdFromCreateEvent`. */
export function createEventIdOf(roomId: RoomId): EventId {
  return EventId.parse(`$${roomId.slice(1)}`);
}
