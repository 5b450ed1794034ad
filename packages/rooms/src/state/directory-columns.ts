// What the user directory needs to know of state. It is stored with each interval, so no index can fall behind.
import { searchName } from "@insula/accounts/profiles";
import { membershipOf, type RoomEvent, stringAt } from "@insula/protocol";

export function searchNameOf(event: RoomEvent): string | null {
  const name = membershipOf(event) === "join" ? stringAt(event.pdu.content, "displayname") : undefined;
  return name === undefined ? null : searchName(name);
}

/** Whether the event lets anyone find out who is in the room. */
export function opensRoom({ pdu: { type, state_key: stateKey, content } }: RoomEvent): boolean {
  if (stateKey !== "") return false;
  if (type === "m.room.join_rules") return stringAt(content, "join_rule") === "public";
  return type === "m.room.history_visibility" && stringAt(content, "history_visibility") === "world_readable";
}
