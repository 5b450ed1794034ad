import { type Federation, isAllowedIn, isResident, speaksFor } from "@insula/federation";
import {
  EventId,
  isRoomId,
  isUserId,
  type JsonObject,
  objectAt,
  RoomId,
  type ServerName,
  UserId,
} from "@insula/protocol";
import { findRoom, joinedServers, type Room, stateOf } from "@insula/rooms";
import { isUnseenMember } from "@insula/rooms/partial-state";
import { storeReceipt, ThreadId } from "@insula/rooms/receipts";
import { setTyping } from "@insula/rooms/typing";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

/** Servers repeat a notice sooner than this, for as long as the user types. */
const TYPING_MS = 60_000;
const MAX_RECEIPTS = 1000;

const Typing = z.object({ room_id: RoomId, user_id: UserId, typing: z.boolean() });

const Receipt = z.object({
  event_ids: z.tuple([EventId], z.unknown()),
  data: z.object({ ts: z.int().nonnegative(), thread_id: ThreadId.nullish() }),
});

/** The room, if the server may speak for the user in it. */
async function roomSpokenIn(
  tenant: Tenant,
  origin: ServerName,
  userId: UserId,
  roomId: RoomId,
): Promise<Room | undefined> {
  const room = speaksFor(origin, userId) ? await findRoom(tenant, roomId) : undefined;
  if (room === undefined) return undefined;
  // Until the room's members have arrived, a server that is in the room is believed about its own.
  const isJoined = (await isUnseenMember(tenant, room, userId))
    ? (await joinedServers(tenant, room)).has(origin)
    : (await stateOf(tenant, room).membership(userId)) === "join";
  return isJoined && (await isResident(tenant, room)) && (await isAllowedIn(tenant, room, origin))
    ? room
    : undefined;
}

/** https://spec.matrix.org/v1.19/server-server-api/#typing-notifications */
export async function receiveTyping(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  const { room_id: roomId, user_id: userId, typing } = Typing.parse(content);
  if ((await roomSpokenIn(tenant, origin, userId, roomId)) === undefined) return;
  await setTyping(tenant, roomId, userId, typing ? TYPING_MS : 0);
}

/** Each receipt stands or falls alone. https://spec.matrix.org/v1.19/server-server-api/#receipts */
export async function receiveReceipts(
  { tenant }: Federation,
  origin: ServerName,
  content: JsonObject,
): Promise<void> {
  const given = Object.keys(content).flatMap((roomId) =>
    Object.entries(objectAt(objectAt(content, roomId), "m.read") ?? {}).map(([userId, json]) => ({
      roomId,
      userId,
      json,
    })),
  );
  for (const { roomId, userId, json } of given.slice(0, MAX_RECEIPTS)) {
    const receipt = Receipt.safeParse(json).data;
    if (receipt === undefined || !isRoomId(roomId) || !isUserId(userId)) continue;
    const room = await roomSpokenIn(tenant, origin, userId, roomId);
    if (room === undefined) continue;
    const { ts, thread_id: threadId } = receipt.data;
    await storeReceipt(tenant, room, { userId, type: "m.read", eventId: receipt.event_ids[0], threadId, ts });
  }
}
