import type { JsonObject } from "@insula/protocol";
import type { PresenceEvent } from "@insula/rooms/presence";

/** Clients of the original API look for the user in the content, from before presence had a `sender`. */
export function withUserId(event: PresenceEvent): JsonObject {
  return { ...event, content: { ...event.content, user_id: event.sender } };
}
