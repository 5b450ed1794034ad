import type { RoomId } from "@insula/protocol";
import type { RoomSummary } from "../directory/summary.ts";
import type { RoomOfUser } from "../state/members.ts";

const OPEN_RULES = new Set(["public", "knock", "knock_restricted"]);

/** Whether anyone at all could join, knock or read. */
export function isOpen({ join_rule, world_readable }: RoomSummary): boolean {
  return world_readable || OPEN_RULES.has(join_rule);
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidhierarchy */
export function isVisibleToUser(summary: RoomSummary, rooms: ReadonlyMap<RoomId, RoomOfUser>): boolean {
  const membership = rooms.get(summary.room_id)?.membership;
  if (membership === "join" || membership === "invite") return true;
  if (membership === "ban") return summary.world_readable;
  return isOpen(summary) || allowedBy(summary).some((roomId) => rooms.get(roomId)?.membership === "join");
}

export function allowedBy({ join_rule, allowed_room_ids = [] }: RoomSummary): readonly RoomId[] {
  return join_rule === "restricted" ? allowed_room_ids : [];
}
