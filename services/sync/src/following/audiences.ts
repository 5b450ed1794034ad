// Whom a change concerns. Any change that has a `userId` also concerns that user.
import { DEVICE_LIST_CHANGE } from "@insula/accounts";
import { isRoomId, type RoomId } from "@insula/protocol";
import { EVENT_CHANGE, STATE_CHANGE } from "@insula/rooms";
import { PRESENCE_CHANGE } from "@insula/rooms/presence";
import { RECEIPT_CHANGE } from "@insula/rooms/receipts";
import type { Change } from "@insula/store";

const FOR_MEMBERS: ReadonlySet<string> = new Set([EVENT_CHANGE, STATE_CHANGE, RECEIPT_CHANGE]);
const FOR_ACQUAINTANCES: ReadonlySet<string> = new Set([PRESENCE_CHANGE, DEVICE_LIST_CHANGE]);

/** The room whose members the change concerns, if there is one. */
export function roomConcerned({ kind, roomId }: Change): RoomId | undefined {
  return FOR_MEMBERS.has(kind) && isRoomId(roomId) ? roomId : undefined;
}

/** Whether it concerns everyone who shares a room with its `userId`. */
export function concernsAcquaintances({ kind }: Change): boolean {
  return FOR_ACQUAINTANCES.has(kind);
}
