// https://spec.matrix.org/v1.19/client-server-api/#room-summaries
import {
  domainOf,
  type Membership,
  notFound,
  type RoomId,
  type ServerName,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { RoomAddress } from "../aliases/resolve.ts";
import { describeRooms } from "../directory/descriptions.ts";
import { RoomSummary } from "../directory/summary.ts";
import { listEvents } from "../events/load.ts";
import { type RoomOfUser, roomsOfUser } from "../state/members.ts";
import { isVisibleToUser } from "./access.ts";
import { askAboutRoom } from "./remote.ts";

/** Without a user, only a room that is open to all is described. */
export async function summariseRoom(
  tenant: Tenant,
  { roomId, servers }: RoomAddress,
  userId: UserId | undefined,
): Promise<RoomSummary & { membership?: Membership }> {
  const own = userId === undefined ? new Map<RoomId, RoomOfUser>() : await roomsOfUser(tenant, userId);
  const member = own.get(roomId);
  let summary = (await describeRooms(tenant, [roomId])).get(roomId)?.summary;
  if (summary === undefined) {
    const via = [...new Set([...servers, ...(await serversKnownFor(tenant, roomId, member))])];
    const space = await askAboutRoom(tenant, { roomId, via, suggestedOnly: true });
    if (typeof space !== "string") summary = RoomSummary.parse(space.room);
  }
  if (summary === undefined || !isVisibleToUser(summary, own)) {
    throw notFound("You may not see this room, or it does not exist");
  }
  return userId === undefined ? summary : { ...summary, membership: member?.membership ?? "leave" };
}

/** For a room that the user was invited to, or has been in: the server that last spoke of them, and the room's own. */
export async function serversKnownFor(
  tenant: Tenant,
  roomId: RoomId,
  member: RoomOfUser | undefined,
): Promise<ServerName[]> {
  if (member === undefined || member.membership === "join") return [];
  const events = await listEvents(tenant, [member.eventNid]);
  return [...events.map(({ pdu }) => pdu.sender), roomId].flatMap((id) => domainOf(id) ?? []);
}
