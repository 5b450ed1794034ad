import { redactionTarget, type RoomEvent } from "../events/pdu.ts";
import { domainOf, isUserId, serverNameOf, type UserId } from "../identifiers/ids.ts";
import { arrayAt, type Json, type JsonObject, objectAt, RawNumber, valueAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";

export type StateLookup = (type: string, stateKey: string) => RoomEvent | undefined;

/** https://spec.matrix.org/v1.19/client-server-api/#mroompower_levels */
export interface PowerLevels {
  /** Infinity for a privileged creator. */
  user(userId: string): number;
  /** The level needed to send an event of this type. */
  event(type: string, isState: boolean): number;
  notification(key: string): number;
  /** The users who have a level of their own, rather than the default. */
  listedUsers(): UserId[];
  ban: number;
  kick: number;
  invite: number;
  redact: number;
}

const INTEGER_IN_STRING = /^[+-]?\d+$/;

/** Undefined for what the room version does not take as a level, so that the default applies. */
export function readLevel(value: Json | undefined, version: RoomVersion): number | undefined {
  let level = Number.NaN;
  if (typeof value === "number" || value instanceof RawNumber) {
    level = version.strictJson ? value.valueOf() : Math.trunc(value.valueOf());
  } else if (
    typeof value === "string" &&
    !version.integerPowerLevels &&
    INTEGER_IN_STRING.test(value.trim())
  ) {
    level = Number(value);
  }
  return Number.isInteger(level) ? level : undefined;
}

export function creatorsOf({ pdu }: RoomEvent, version: RoomVersion): UserId[] {
  if (version.creatorInContent) return isUserId(pdu.content.creator) ? [pdu.content.creator] : [];
  if (!version.privilegedCreators || pdu.content.additional_creators === undefined) return [pdu.sender];
  return [...new Set([pdu.sender, ...arrayAt(pdu.content, "additional_creators").filter(isUserId)])];
}

export function powerLevels(state: StateLookup, version: RoomVersion): PowerLevels {
  const content = state("m.room.power_levels", "")?.pdu.content;
  const users = objectAt(content, "users");
  const levelAt = (object: JsonObject | undefined, key: string): number | undefined =>
    readLevel(valueAt(object, key), version);

  // An ordinary creator is special only until the room has power levels.
  const create = version.privilegedCreators || content === undefined ? state("m.room.create", "") : undefined;
  const creators = create === undefined ? [] : creatorsOf(create, version);
  const creatorLevel = version.privilegedCreators ? Infinity : 100;

  return {
    user(userId): number {
      if (creators.some((creator) => creator === userId)) return creatorLevel;
      return levelAt(users, userId) ?? levelAt(content, "users_default") ?? 0;
    },
    event(type, isState): number {
      const fallback = isState
        ? (levelAt(content, "state_default") ?? 50)
        : (levelAt(content, "events_default") ?? 0);
      return levelAt(objectAt(content, "events"), type) ?? fallback;
    },
    notification: (key): number => levelAt(objectAt(content, "notifications"), key) ?? 50,
    listedUsers: (): UserId[] => [...new Set([...creators, ...Object.keys(users ?? {}).filter(isUserId)])],
    ban: levelAt(content, "ban") ?? 50,
    kick: levelAt(content, "kick") ?? 50,
    invite: levelAt(content, "invite") ?? 0,
    redact: levelAt(content, "redact") ?? 50,
  };
}

/**
 * Whether a redaction that is in the room takes effect. A server is trusted with its own users' events, so
 * stopping one local user from redacting another is for the client API to do.
 * https://spec.matrix.org/v1.19/rooms/v12/#handling-redactions
 */
export function mayRedact(
  redaction: RoomEvent,
  target: RoomEvent,
  levels: PowerLevels,
  version: RoomVersion,
): boolean {
  if (redaction.roomId !== target.roomId || redactionTarget(redaction.pdu, version) !== target.eventId)
    return false;
  if (levels.user(redaction.pdu.sender) >= levels.redact) return true;
  return version.redactionAuthRule
    ? domainOf(redaction.eventId) === domainOf(target.eventId)
    : serverNameOf(redaction.pdu.sender) === serverNameOf(target.pdu.sender);
}
