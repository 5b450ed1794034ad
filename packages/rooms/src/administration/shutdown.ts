import type { Membership, RoomAlias, RoomId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { aliasesOf, moveAliases } from "../aliases/storage.ts";
import type { Room } from "../room.ts";

/** This server's users who are joined, invited or knocking. */
export function localOccupants(
  tenant: Tenant,
  room: Room,
  { except, limit }: { readonly except: readonly UserId[]; readonly limit: number },
): Promise<{ userId: UserId; membership: Membership }[]> {
  return tenant.db.rows(sql`
    SELECT state_key AS "userId", membership FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL AND server = ${tenant.serverName}
      AND membership IN ('join', 'invite', 'knock') AND state_key <> ALL (${except}::text[])
    LIMIT ${limit}`);
}

/** Takes the room out of every directory. If it has a successor, that gets its aliases, which are returned. */
export async function withdrawListings(
  tenant: Tenant,
  room: Room,
  successor: RoomId | null,
): Promise<RoomAlias[]> {
  await tenant.db.run(sql`DELETE FROM published_rooms WHERE tenant_id = $tenant AND room_nid = ${room.nid}`);
  if (successor === null) return [];
  await tenant.db.run(moveAliases(room.roomId, successor));
  return aliasesOf(tenant, successor);
}
