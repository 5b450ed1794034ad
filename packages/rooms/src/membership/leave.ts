import { type EventId, forbidden, MatrixError } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { FORGET_CHANGE } from "../changes.ts";
import { leaveRemoteRoom } from "../remote/index.ts";
import { roomsOfUser } from "../state/members.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { memberContent, memberEvent, type OwnChange } from "./member-event.ts";
import { isOursToWrite } from "./residency.ts";

/**
 * Leaves a room, rejects an invite or withdraws a knock. Leaving again changes nothing. Gives the event's id,
 * unless another server had to be asked.
 */
export async function leaveRoom(tenant: Tenant, change: OwnChange): Promise<EventId | undefined> {
  const { roomId, userId, via = [] } = change;
  const content = memberContent("leave", change.content);

  async function append(draft: RoomDraft): Promise<EventId> {
    const current = await draft.state.get("m.room.member", userId);
    if (current?.pdu.content.membership === "leave") return current.eventId;
    return (await draft.append(memberEvent(userId, userId, content), { timestamp: change.timestamp }))
      .eventId;
  }

  if (await isOursToWrite(tenant, roomId)) return writeRoom(tenant, roomId, append);
  const membership = (await roomsOfUser(tenant, userId)).get(roomId)?.membership;
  if (membership === "invite" || membership === "knock") {
    await leaveRemoteRoom(tenant, { roomId, userId, via, content });
  } else if (membership !== "leave") {
    throw forbidden("You are not in this room");
  }
  return undefined;
}

/** Hides a room that the user has left, until they next join, knock or are invited. */
export async function forgetRoom(tenant: Tenant, { roomId, userId }: OwnChange): Promise<void> {
  const room = (await roomsOfUser(tenant, userId)).get(roomId);
  if (room === undefined) return;
  if (room.membership !== "leave" && room.membership !== "ban") {
    throw new MatrixError(400, "M_UNKNOWN", "Leave the room before you forget it");
  }
  await tenant.commit({
    changes: [{ kind: FORGET_CHANGE, roomId, userId }],
    statements: [
      sql`
        UPDATE room_state SET forgotten = true
        WHERE tenant_id = $tenant AND room_nid = ${room.roomNid} AND type = 'm.room.member' AND state_key = ${userId}
          AND from_position <= ${room.position} AND NOT forgotten`,
    ],
  });
}
