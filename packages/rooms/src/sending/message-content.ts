import { badJson, type EncodedEvent, stringAt } from "@insula/protocol";
import type { RoomDraft } from "../write/draft.ts";

/**
 * Without these a client has nothing to show.
 * https://spec.matrix.org/v1.19/client-server-api/#instant-messaging
 */
export function checkMessageContent(_draft: RoomDraft, { pdu }: EncodedEvent): void {
  if (pdu.type !== "m.room.message") return;
  for (const key of ["msgtype", "body"]) {
    if (stringAt(pdu.content, key) === undefined)
      throw badJson(`An m.room.message needs a string in "${key}"`);
  }
}
