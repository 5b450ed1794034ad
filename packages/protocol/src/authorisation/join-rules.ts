import type { RoomEvent } from "../events/pdu.ts";
import { isRoomId, type RoomId } from "../identifiers/ids.ts";
import { arrayAt, isJsonObject } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";

export type JoinRule = "public" | "invite" | "knock" | "restricted" | "knock_restricted" | "private";

/**
 * A rule that the room version does not know lets nobody in, like `private`. The spec does not say what a
 * room with no rule has; deployed servers take it to be `invite`.
 */
export function joinRuleOf(joinRules: RoomEvent | undefined, version: RoomVersion): JoinRule {
  const rule = joinRules?.pdu.content.join_rule;
  if (rule === undefined) return "invite";
  if (rule === "public" || rule === "invite") return rule;
  if (rule === "knock" && version.knocking) return rule;
  if (rule === "restricted" && version.restrictedJoins) return rule;
  if (rule === "knock_restricted" && version.knockRestricted) return rule;
  return "private";
}

export function isRestricted(rule: JoinRule): boolean {
  return rule === "restricted" || rule === "knock_restricted";
}

/**
 * The rooms whose members may join. Empty when the room is not restricted.
 * https://spec.matrix.org/v1.19/client-server-api/#restricted-rooms
 */
export function allowedRoomIds(joinRules: RoomEvent | undefined, version: RoomVersion): RoomId[] {
  if (!isRestricted(joinRuleOf(joinRules, version))) return [];
  const roomIds = arrayAt(joinRules?.pdu.content, "allow")
    .filter(isJsonObject)
    .filter((condition) => condition.type === "m.room_membership")
    .map((condition) => condition.room_id)
    .filter(isRoomId);
  return [...new Set(roomIds)];
}
