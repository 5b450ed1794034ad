import { askToProvide } from "@insula/accounts/application-services";
import { isRoomId, notFound, type RoomAlias, type RoomId, type ServerName } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { resolveRemoteAlias } from "../remote/index.ts";
import { findRoom } from "../room.ts";
import { joinedServers } from "../state/members.ts";
import { findLocalAlias } from "./storage.ts";

const MAX_SERVERS = 50;

export interface RoomAddress {
  readonly roomId: RoomId;
  /** Servers through which it can be joined. */
  readonly servers: readonly ServerName[];
}

/** Asks the alias's server, if that is another. Throws `M_NOT_FOUND` for an alias that names no room. */
export async function resolveAlias(tenant: Tenant, alias: RoomAlias): Promise<RoomAddress> {
  if (!tenant.owns(alias)) return resolveRemoteAlias(tenant, alias);
  let found = await findLocalAlias(tenant, alias);
  if (found === undefined && (await askToProvide(tenant, alias))) found = await findLocalAlias(tenant, alias);
  if (found === undefined) throw notFound(`No room has the alias ${alias}`);
  const room = await findRoom(tenant, found.roomId);
  const servers = new Set([tenant.serverName, ...(room ? await joinedServers(tenant, room) : [])]);
  return { roomId: found.roomId, servers: [...servers].slice(0, MAX_SERVERS) };
}

/** For the endpoints that take a room's id or its alias, and servers to try. */
export async function locateRoom(
  tenant: Tenant,
  room: RoomId | RoomAlias,
  via: readonly ServerName[] = [],
): Promise<RoomAddress> {
  if (isRoomId(room)) return { roomId: room, servers: via };
  const { roomId, servers } = await resolveAlias(tenant, room);
  return { roomId, servers: [...new Set([...via, ...servers])] };
}
