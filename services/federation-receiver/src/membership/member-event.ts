import { type Federation, verifyOne } from "@insula/federation";
import {
  type EncodedEvent,
  EventId,
  invalidParam,
  type JsonObject,
  MatrixError,
  type Membership,
  parseRemoteEvent,
  RoomId,
  type RoomVersion,
  type ServerName,
  serverNameOf,
  type UnverifiedEvent,
} from "@insula/protocol";
import { z } from "zod";

export const EventPath = z.object({ roomId: RoomId, eventId: EventId });

export interface HandshakeCall extends Federation {
  readonly origin: ServerName;
  readonly params: z.output<typeof EventPath>;
}

/** An endpoint takes only its own membership, from a user of the server that calls, as the path describes it. */
export function readMemberEvent(
  { origin, params }: HandshakeCall,
  json: JsonObject,
  version: RoomVersion,
  membership: Membership,
): UnverifiedEvent {
  const event = parseRemoteEvent(json, version);
  const { type, sender, state_key: stateKey, content } = event.claimed;
  if (type !== "m.room.member" || content.membership !== membership) {
    throw invalidParam(`This endpoint takes only a member event whose membership is ${membership}`);
  }
  if (membership !== "invite" && stateKey !== sender)
    throw invalidParam("The event must be about its sender");
  if (serverNameOf(sender) !== origin) throw invalidParam("The event's sender must be a user of your server");
  if (event.roomId !== params.roomId || event.eventId !== params.eventId) {
    throw invalidParam("The event is not the one that the path names");
  }
  return event;
}

export async function requireSigned(
  federation: Federation,
  event: UnverifiedEvent,
  version: RoomVersion,
): Promise<EncodedEvent> {
  try {
    return await verifyOne(federation, event, version);
  } catch (error) {
    throw error instanceof MatrixError ? invalidParam(error.message) : error;
  }
}
