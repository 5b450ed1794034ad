import {
  badJson,
  checkPowerLevelContent,
  checkStateKeyForm,
  type EventTemplate,
  invalidParam,
  isServerAllowed,
  isUserId,
  type JsonObject,
  objectAt,
} from "@insula/protocol";
import { refuseGuest } from "../membership/guests.ts";
import type { RoomDraft } from "../write/draft.ts";

/** The auth rules let a mistyped user through, for the sake of other servers' events. Our clients may add none. */
export function checkListedUsers(
  { type, content }: Pick<EventTemplate, "type" | "content">,
  current?: JsonObject,
): void {
  if (type !== "m.room.power_levels") return;
  const listed = objectAt(current, "users") ?? {};
  const invalid = Object.keys(objectAt(content, "users") ?? {}).find(
    (key) => !isUserId(key) && !Object.hasOwn(listed, key),
  );
  if (invalid !== undefined) {
    throw badJson(`${JSON.stringify(invalid.slice(0, 255))} is not a valid user ID: take it out of users`);
  }
}

/** Refuses state that no power level would allow, so that the client is not told to get permission. */
export async function checkStateContent(
  { tenant, room: { version }, state }: RoomDraft,
  { type, stateKey, sender, content }: EventTemplate,
): Promise<void> {
  if (type === "m.room.create") throw invalidParam("A room has only one create event");
  checkStateKeyForm(stateKey ?? "", version);
  if (type === "m.room.power_levels") checkListedUsers({ type, content }, await state.content(type));
  // Whoever holds the key that it names can let anyone in.
  if (type === "m.room.third_party_invite") await refuseGuest(tenant, sender, "Guests may not invite");
  if (stateKey !== "") return;
  if (type === "m.room.server_acl" && !isServerAllowed(content, tenant.serverName)) {
    throw badJson(`This ACL would shut ${tenant.serverName} out of the room for good: allow it`);
  }
  // The verdict can name the room's creators, which is not for outsiders to learn.
  if (type === "m.room.power_levels" && (await state.membership(sender)) === "join") {
    const create = await state.get("m.room.create");
    // Old room versions take strings and floats only for the sake of events that exist already.
    const strict = { ...version, integerPowerLevels: true, strictJson: true };
    const refusal = create && checkPowerLevelContent(content, { version: strict, create });
    if (refusal !== undefined) throw badJson(refusal.reason);
  }
}
