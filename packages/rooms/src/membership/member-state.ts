import {
  badJson,
  type EventId,
  type EventTemplate,
  forbidden,
  invalidParam,
  isUserId,
  type JsonObject,
  type Membership,
  MEMBERSHIPS,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { appendState } from "../sending/append-state.ts";
import { findState } from "../state/room-state.ts";
import { writeRoom } from "../write/writer.ts";
import { refuseGuest } from "./guests.ts";
import { inviteAs } from "./invite.ts";
import { joinAs, knockAs } from "./join.ts";
import { leaveRoom } from "./leave.ts";
import { memberContent, memberEvent } from "./member-event.ts";

const OWN_CHANGES = { join: joinAs, knock: knockAs, leave: leaveRoom };

/** A member event as a client wrote it takes the same path as the endpoint for that membership. */
export async function setMemberState(
  tenant: Tenant,
  roomId: RoomId,
  template: EventTemplate,
  timestamp?: number,
): Promise<EventId> {
  const { sender, target, membership, content } = await checkMemberEvent(tenant, template);
  if (membership === "invite") return inviteAs(tenant, { roomId, sender, target, content, timestamp });
  if (target !== sender || membership === "ban") {
    const event = memberEvent(sender, target, content);
    return (await writeRoom(tenant, roomId, (draft) => appendState(draft, event, timestamp))).eventId;
  }
  const eventId = await OWN_CHANGES[membership](tenant, { roomId, userId: sender, content, timestamp });
  if (eventId !== undefined) return eventId;
  const member = await (await findState(tenant, roomId))?.get("m.room.member", sender);
  if (member === undefined) throw new Error("A remote change of membership left no member event");
  return member.eventId;
}

interface MemberEvent {
  readonly sender: UserId;
  readonly target: UserId;
  readonly membership: Membership;
  readonly content: JsonObject;
}

/** What holds for any member event that a client writes, before the room is looked at. */
export async function checkMemberEvent(
  tenant: Tenant,
  { sender, stateKey: target, content }: EventTemplate,
): Promise<MemberEvent> {
  if (!isUserId(target)) throw invalidParam("A member event's state key must be a user ID");
  const membership = MEMBERSHIPS.find((known) => known === content.membership);
  if (membership === undefined) throw badJson(`"membership" must be one of ${MEMBERSHIPS.join(", ")}`);
  // The rules ask nothing of such an invite's sender, nor whether its token has been used or its key revoked.
  if (membership === "invite" && content.third_party_invite !== undefined) {
    throw forbidden('Only the server writes "third_party_invite": join with "third_party_signed" instead');
  }
  const guestsMay = target === sender && (membership === "join" || membership === "leave");
  if (!guestsMay) await refuseGuest(tenant, sender, "Guests may only join and leave");
  return { sender, target, membership, content: memberContent(membership, content) };
}
