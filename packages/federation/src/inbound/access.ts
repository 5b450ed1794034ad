import { forbidden, isServerAllowed, notFound, type RoomId, type ServerName } from "@insula/protocol";
import { findRoom, joinedServers, type Room, stateOf } from "@insula/rooms";
import { onceWhole } from "@insula/rooms/partial-state";
import type { Tenant } from "@insula/tenants";

/** Well within the time that a server waits for an answer, after which it asks another. */
const WHOLE_STATE_WAIT_MS = 3000;

/** Whether one of our users is joined. Otherwise our copy of the room is stale. */
export async function isResident(tenant: Tenant, room: Room): Promise<boolean> {
  return (await joinedServers(tenant, room)).has(tenant.serverName);
}

/** https://spec.matrix.org/v1.19/server-server-api/#server-access-control-lists-acls */
export async function isAllowedIn(tenant: Tenant, room: Room, server: ServerName): Promise<boolean> {
  return isServerAllowed(await stateOf(tenant, room).content("m.room.server_acl"), server);
}

export async function requireAllowedIn(tenant: Tenant, room: Room, server: ServerName): Promise<void> {
  if (!(await isAllowedIn(tenant, room, server)))
    throw forbidden(`The room's server ACL shuts out ${server}`);
}

/** For what would pass a partial state on as the truth. */
export async function requireWholeState(tenant: Tenant, room: Room): Promise<Room> {
  const latest = await onceWhole(tenant, room, WHOLE_STATE_WAIT_MS);
  if (latest.isPartial) throw notFound("This server has yet to fetch the room's members: ask another");
  return latest;
}

/** For a server that asks to come in, or to leave. */
export async function roomForHandshake(tenant: Tenant, roomId: RoomId, origin: ServerName): Promise<Room> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined || !(await isResident(tenant, room)))
    throw notFound("This server is not in that room");
  await requireAllowedIn(tenant, room, origin);
  return requireWholeState(tenant, room);
}

/** For a server that reads the room. The refusal does not say whether the room exists. */
export async function roomForReading(tenant: Tenant, roomId: RoomId, origin: ServerName): Promise<Room> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined || !(await joinedServers(tenant, room)).has(origin)) {
    throw forbidden(`${origin} is not in that room`);
  }
  await requireAllowedIn(tenant, room, origin);
  return room;
}
