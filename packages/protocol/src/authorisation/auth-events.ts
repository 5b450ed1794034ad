import { authEventIds, type EventTemplate, type RoomEvent, stateKeyOf, templateOf } from "../events/pdu.ts";
import { objectAt, stringAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import { ALLOW, refuse, type Verdict } from "./rule.ts";

/** https://spec.matrix.org/v1.19/server-server-api/#auth-events-selection */
export function authStateKeys(
  template: EventTemplate,
  version: RoomVersion,
): [type: string, stateKey: string][] {
  const { type, stateKey, sender, content } = template;
  if (type === "m.room.create") return [];

  const keys: [string, string][] = version.roomIdFromCreateEvent ? [] : [["m.room.create", ""]];
  keys.push(["m.room.power_levels", ""], ["m.room.member", sender]);
  if (type !== "m.room.member") return keys;

  const { membership } = content;
  if (stateKey !== undefined && stateKey !== sender) keys.push(["m.room.member", stateKey]);
  if (membership === "join" || membership === "invite" || membership === "knock")
    keys.push(["m.room.join_rules", ""]);

  const token = stringAt(objectAt(objectAt(content, "third_party_invite"), "signed"), "token");
  if (membership === "invite" && token !== undefined) keys.push(["m.room.third_party_invite", token]);

  const authoriser = stringAt(content, "join_authorised_via_users_server");
  if (membership === "join" && version.restrictedJoins && authoriser !== undefined) {
    if (authoriser !== sender && authoriser !== stateKey) keys.push(["m.room.member", authoriser]);
  }
  return keys;
}

/**
 * Rule 3, on the events that an event cites. It reads no room state, so it is checked once, on receipt.
 * https://spec.matrix.org/v1.19/rooms/v12/#authorisation-rules
 */
export function checkAuthEvents(
  event: RoomEvent,
  authEvents: readonly { event: RoomEvent; rejected: boolean }[],
  version: RoomVersion,
): Verdict {
  // Rule 1 decides a create event before this one is reached.
  if (event.pdu.type === "m.room.create") return ALLOW;

  const selectable = new Set(
    authStateKeys(templateOf(event.pdu, version), version).map(([type, stateKey]) =>
      stateKeyOf(type, stateKey),
    ),
  );
  const seen = new Set<string>();
  // The event's own list is walked, since a caller's load by id would hide a repeated or missing entry.
  for (const id of authEventIds(event.pdu)) {
    const cited = authEvents.find((candidate) => candidate.event.eventId === id);
    if (cited === undefined) return refuse(`Auth event ${id} is not known`);
    const { type, state_key: stateKey } = cited.event.pdu;
    if (stateKey === undefined) return refuse(`Auth event ${id} is not a state event`);
    const key = stateKeyOf(type, stateKey);
    // 3.1
    if (seen.has(key)) return refuse(`Auth event ${id} repeats the type and state key of another`);
    seen.add(key);
    // 3.2
    if (!selectable.has(key)) return refuse(`Auth event ${id} has no bearing on this event`);
    // 3.3
    if (cited.rejected) return refuse(`Auth event ${id} was rejected`);
    // 3.5
    if (cited.event.roomId !== event.roomId) return refuse(`Auth event ${id} is in another room`);
  }
  // 2.4 of versions 1 to 11
  if (!version.roomIdFromCreateEvent && !seen.has(stateKeyOf("m.room.create", ""))) {
    return refuse("The auth events do not include the room's create event");
  }
  return ALLOW;
}
