import { forbidden, type RoomId, type UserId } from "@insula/protocol";
import type { Room } from "@insula/rooms";
import { joinedRoom } from "@insula/rooms/acquaintance";
import type { Tenant } from "@insula/tenants";

export async function requireJoined(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<Room> {
  const room = await joinedRoom(tenant, userId, roomId);
  if (room === undefined) throw forbidden("You are not in that room");
  return room;
}
