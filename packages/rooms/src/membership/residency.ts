import type { RoomId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { findRoom } from "../room.ts";
import { joinedServers } from "../state/members.ts";

/** Whether our copy of the room is current: one of our users is in it, or no other server could have added to it. */
export async function isOursToWrite(tenant: Tenant, roomId: RoomId): Promise<boolean> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined || room.extremities.length === 0) return false;
  const servers = await joinedServers(tenant, room);
  return servers.size === 0 || servers.has(tenant.serverName);
}
