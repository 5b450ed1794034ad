import type { RoomId, UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { findRoom, type Room } from "../room.ts";
import { stateOf } from "../state/room-state.ts";

/** The room, if the user, local or remote, is joined to it. */
export async function joinedRoom(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<Room | undefined> {
  const room = await findRoom(tenant, roomId);
  return room && (await stateOf(tenant, room).membership(userId)) === "join" ? room : undefined;
}

function sharedRoomNids(userId: UserId, other: UserId | Statement): Statement {
  return sql`
    SELECT theirs.room_nid FROM room_state theirs JOIN room_state ours
      ON ours.tenant_id = $tenant AND ours.room_nid = theirs.room_nid AND ours.type = 'm.room.member'
      AND ours.state_key = ${userId} AND ours.to_position IS NULL AND ours.membership = 'join'
    WHERE theirs.tenant_id = $tenant AND theirs.state_key = ${other}
      AND theirs.to_position IS NULL AND theirs.membership = 'join'`;
}

/** A condition for a larger query: some room has both users joined. `other` may be a column. */
export function sharesRoom(userId: UserId, other: UserId | Statement): Statement {
  return sql`EXISTS (${sharedRoomNids(userId, other)})`;
}

/** The rooms that both are joined to, in the order of their ids' bytes. */
export async function mutualRooms(tenant: Tenant, userId: UserId, other: UserId): Promise<RoomId[]> {
  const rows = await tenant.db.rows(sql<{ room_id: RoomId }>`
    SELECT room_id FROM rooms WHERE tenant_id = $tenant AND nid IN (${sharedRoomNids(userId, other)})
    ORDER BY room_id`);
  return rows.map((row) => row.room_id);
}
