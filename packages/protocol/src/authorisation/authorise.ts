// The numbers in this folder are those of https://spec.matrix.org/v1.19/rooms/v12/#authorisation-rules
import { membershipOf, type Pdu, redactionTarget, type RoomEvent } from "../events/pdu.ts";
import { domainOf, isUserId, serverNameOf } from "../identifiers/ids.ts";
import { ROOM_VERSIONS, type RoomVersion } from "../room-versions.ts";
import { authoriseMembership } from "./membership.ts";
import { authorisePowerLevels } from "./power-level-changes.ts";
import { powerLevels, type StateLookup } from "./power-levels.ts";
import { ALLOW, NOT_IN_ROOM, refuse, requireLevel, type RuleContext, type Verdict } from "./rule.ts";
import { authoriseStateKey } from "./state-keys.ts";

/**
 * Judges an event against a room state, which must give the create event in every room version. Rule 3 is
 * `checkAuthEvents`. The event's signatures must already have been verified, or be our own.
 */
export function authorise(event: RoomEvent, state: StateLookup, version: RoomVersion): Verdict {
  const { pdu } = event;
  // 1
  if (pdu.type === "m.room.create") return authoriseCreate(pdu, version);
  // 2
  const create = state("m.room.create", "");
  if (create?.roomId !== event.roomId) return refuse("The room has no create event");
  // 4
  if (
    create.pdu.content["m.federate"] === false &&
    serverNameOf(pdu.sender) !== serverNameOf(create.pdu.sender)
  ) {
    return refuse("This room is only for users of the server that created it");
  }
  // 4 of versions 1 to 5
  if (version.aliasesAuthRule && pdu.type === "m.room.aliases") {
    return pdu.state_key === serverNameOf(pdu.sender)
      ? ALLOW
      : refuse("You may only set your own server's aliases");
  }

  const levels = powerLevels(state, version);
  const context: RuleContext = { version, state, create, levels };
  // 5
  if (pdu.type === "m.room.member") return authoriseMembership(pdu, context);
  // 6
  if (membershipOf(state("m.room.member", pdu.sender)) !== "join") return NOT_IN_ROOM;
  // 7
  const senderLevel = levels.user(pdu.sender);
  if (pdu.type === "m.room.third_party_invite")
    return requireLevel(senderLevel, levels.invite, "invite users");
  // 8
  const tooLow = requireLevel(
    senderLevel,
    levels.event(pdu.type, pdu.state_key !== undefined),
    `send ${pdu.type}`,
  );
  if (tooLow !== undefined) return tooLow;
  // 9
  const notTheirs = authoriseStateKey(pdu, context);
  if (notTheirs !== undefined) return notTheirs;
  // 10
  if (pdu.type === "m.room.power_levels") return authorisePowerLevels(pdu, context);
  // 11 of versions 1 and 2
  if (version.redactionAuthRule && pdu.type === "m.room.redaction") {
    const isSameServer = domainOf(redactionTarget(pdu, version) ?? "") === domainOf(event.eventId);
    return isSameServer ? ALLOW : requireLevel(senderLevel, levels.redact, "redact other users' events");
  }
  // 11
  return ALLOW;
}

function authoriseCreate(pdu: Pdu, version: RoomVersion): Verdict {
  const { room_version: named, additional_creators: others, creator } = pdu.content;
  // 1.1
  if (pdu.prev_events.length > 0) return refuse("A create event must be the first event of its room");
  // 1.2
  if (version.roomIdFromCreateEvent) {
    if (pdu.room_id !== undefined) return refuse("A create event must not have a room_id");
  } else if (domainOf(pdu.room_id ?? "") !== serverNameOf(pdu.sender)) {
    return refuse("A room's ID must name its creator's server");
  }
  // 1.3
  if (named !== undefined && !(typeof named === "string" && ROOM_VERSIONS.has(named))) {
    return refuse("The create event names an unknown room version");
  }
  // 1.4
  if (
    version.privilegedCreators &&
    others !== undefined &&
    !(Array.isArray(others) && others.every(isUserId))
  ) {
    return refuse("additional_creators must be a list of valid user IDs");
  }
  // 1.4 of versions 1 to 10
  if (version.creatorInContent && creator === undefined)
    return refuse("The create event must name a creator");
  // 1.5
  return ALLOW;
}
