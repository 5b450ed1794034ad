import { invalidParam, isRoomAlias, type RoomAlias, type RoomId, type UserId } from "@insula/protocol";
import { DuplicateError, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** The alias with this localpart on our server. */
export function localAlias(tenant: Tenant, localpart: string): RoomAlias {
  const alias = `#${localpart}:${tenant.serverName}`;
  if (/^[^\s:]+$/.test(localpart) && isRoomAlias(alias)) return alias;
  throw invalidParam("An alias needs a name with no colon, space or NUL, and must fit in 255 bytes");
}

/** Fails its write with an error that `isAliasTaken` knows. */
export function insertAlias(alias: RoomAlias, roomId: RoomId, creator: UserId): Statement {
  return sql`
    INSERT INTO room_aliases (tenant_id, alias, room_id, creator) VALUES ($tenant, ${alias}, ${roomId}, ${creator})`;
}

export function isAliasTaken(error: unknown): boolean {
  return error instanceof DuplicateError && error.constraint === "room_aliases_by_alias";
}

export function findLocalAlias(
  tenant: Tenant,
  alias: RoomAlias,
): Promise<{ roomId: RoomId; creator: UserId } | undefined> {
  return tenant.db.first(sql`
    SELECT room_id AS "roomId", creator FROM room_aliases WHERE tenant_id = $tenant AND alias = ${alias}`);
}

export async function aliasesOf(tenant: Tenant, roomId: RoomId): Promise<RoomAlias[]> {
  const rows = await tenant.db.rows(sql<{ alias: RoomAlias }>`
    SELECT alias FROM room_aliases WHERE tenant_id = $tenant AND room_id = ${roomId} ORDER BY alias`);
  return rows.map(({ alias }) => alias);
}

/** Spares an alias that has been given to another room meanwhile. */
export function deleteAlias(alias: RoomAlias, roomId: RoomId): Statement {
  return sql`DELETE FROM room_aliases WHERE tenant_id = $tenant AND alias = ${alias} AND room_id = ${roomId}`;
}

export function moveAliases(from: RoomId, to: RoomId): Statement {
  return sql`UPDATE room_aliases SET room_id = ${to} WHERE tenant_id = $tenant AND room_id = ${from}`;
}
