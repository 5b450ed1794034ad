// https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1hierarchyroomid
import { isServerAllowed, notFound, type RoomId, type ServerName } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Description, describeRooms } from "../directory/descriptions.ts";
import type { RoomSummary } from "../directory/summary.ts";
import { allowedBy, isOpen } from "./access.ts";
import { childrenOf } from "./children.ts";
import { type HierarchyRoom, hierarchyRoom } from "./hierarchy.ts";

/** The other server can ask about the rest one by one. */
const MAX_DESCRIBED = 100;

/** The reply to another server: a room and its children, as far as that server's users could join or read them. */
export async function hierarchyForServer(
  tenant: Tenant,
  origin: ServerName,
  roomId: RoomId,
  suggestedOnly: boolean,
): Promise<{ room: HierarchyRoom; children: RoomSummary[]; inaccessible_children: RoomId[] }> {
  const [space] = await visibleTo(tenant, origin, [...(await describeRooms(tenant, [roomId])).values()]);
  if (space === undefined) throw notFound("Your server may not see this room, or it does not exist");
  const children = await childrenOf(tenant, space, suggestedOnly);
  const roomIds = children.slice(0, MAX_DESCRIBED).map((child) => child.roomId);
  const described = await describeRooms(tenant, roomIds);
  const known = roomIds.flatMap((id) => described.get(id) ?? []);
  const visible = await visibleTo(tenant, origin, known);
  return {
    room: hierarchyRoom({ summary: space.summary, children }),
    children: visible.map(({ summary }) => summary),
    inaccessible_children: known
      .filter((room) => !visible.includes(room))
      .map(({ summary }) => summary.room_id),
  };
}

async function visibleTo(tenant: Tenant, origin: ServerName, rooms: Description[]): Promise<Description[]> {
  const reachable = rooms.filter(
    ({ federates, serverAcl }) => federates && isServerAllowed(serverAcl, origin),
  );
  const closed = reachable.map(({ summary }) => summary).filter((summary) => !isOpen(summary));
  if (closed.length === 0) return reachable;
  const closedIds = closed.map(({ room_id }) => room_id);
  const member = sql`
    SELECT FROM room_state
    WHERE tenant_id = $tenant AND room_nid = r.nid AND to_position IS NULL AND server = ${origin}`;
  const joined = await tenant.db.rows(sql<{ room_id: RoomId }>`
    SELECT room_id FROM rooms r
    WHERE tenant_id = $tenant AND room_id = ANY (${[...closedIds, ...closed.flatMap(allowedBy)]}::text[])
      AND EXISTS (${member} AND membership = 'join')`);
  const invited = await tenant.db.rows(sql<{ room_id: RoomId }>`
    SELECT room_id FROM rooms r
    WHERE tenant_id = $tenant AND room_id = ANY (${closedIds}::text[]) AND EXISTS (${member} AND membership = 'invite')`);
  const joinedIds = new Set(joined.map(({ room_id }) => room_id));
  const invitedIds = new Set(invited.map(({ room_id }) => room_id));
  return reachable.filter(
    ({ summary }) =>
      isOpen(summary) ||
      invitedIds.has(summary.room_id) ||
      [summary.room_id, ...allowedBy(summary)].some((id) => joinedIds.has(id)),
  );
}
