import { badJson, tooLarge } from "../errors.ts";
import { domainOf, isEventId, isRoomId, isUserId } from "../identifiers/ids.ts";
import { parseJson } from "../json/parse.ts";
import { byteLength } from "../json/schemas.ts";
import { isJsonObject, type Json, type JsonObject, objectAt, RawNumber, stringAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import { isSignatures } from "../signing/signed-json.ts";
import type { Pdu, UnsignedPdu } from "./pdu.ts";

export const MAX_EVENT_BYTES = 65_536;
export const MAX_PREV_EVENTS = 20;
const MAX_AUTH_EVENTS = 10;
export const MAX_KEY_BYTES = 255;
/** In any room version: a user id, an underscore and a suffix. */
export const MAX_STATE_KEY_BYTES = 2 * MAX_KEY_BYTES + 1;
const DEPTH_DIGITS = /^\d{1,19}$/;

export interface FormatOptions {
  /** History may be older than the limits on `prev_events` and `auth_events`. */
  readonly isBackfilled?: boolean;
}

function need(isMet: boolean, what: string): void {
  if (!isMet) throw badJson(`The event needs ${what}`);
}

/** Checks what every room version's event format demands, but for the event's id, hashes and signatures. */
export function assertUnsignedPdu(
  event: JsonObject,
  version: RoomVersion,
  { isBackfilled = false }: FormatOptions = {},
): asserts event is UnsignedPdu {
  const [maxPrev, maxAuth] = isBackfilled ? [Infinity, Infinity] : [MAX_PREV_EVENTS, MAX_AUTH_EVENTS];
  need(typeof event.type === "string", "a type that is a string");
  need(event.state_key === undefined || typeof event.state_key === "string", "a state_key that is a string");
  need(isUserId(event.sender), "a sender that is a valid user ID");
  need(isJsonObject(event.content), "content that is an object");
  need(Number.isSafeInteger(event.origin_server_ts), "an origin_server_ts that is an integer");
  need(isDepth(event.depth, version), `a depth that is an integer from 0 to ${version.maxDepth}`);
  need(areReferences(event.prev_events, maxPrev, version), "a list of at most 20 valid prev_events");
  need(areReferences(event.auth_events, maxAuth, version), "a list of at most 10 valid auth_events");
  need(event.event_id === undefined || isEventId(event.event_id), "a valid event_id");
  need(event.unsigned === undefined || isJsonObject(event.unsigned), "unsigned data that is an object");

  const namesItsRoom =
    version.roomIdFromCreateEvent && event.type === "m.room.create" && event.state_key === "";
  need(isRoomId(event.room_id) || (namesItsRoom && event.room_id === undefined), "a valid room_id");
}

export function assertPdu(
  event: JsonObject,
  version: RoomVersion,
  options?: FormatOptions,
): asserts event is Pdu {
  assertUnsignedPdu(event, version, options);
  need(stringAt(objectAt(event, "hashes"), "sha256") !== undefined, "a sha256 hash");
  need(isSignatures(event.signatures), "signatures, by server and key ID");
  if (version.eventIdInEvent) need(domainOf(event.event_id ?? "") !== undefined, "an event_id with a domain");
  else need(event.event_id === undefined, "to have no event_id in this room version");
}

function isDepth(depth: Json | undefined, version: RoomVersion): boolean {
  if (depth instanceof RawNumber)
    return DEPTH_DIGITS.test(depth.source) && BigInt(depth.source) <= version.maxDepth;
  return typeof depth === "number" && Number.isSafeInteger(depth) && depth >= 0;
}

function areReferences(list: Json | undefined, limit: number, version: RoomVersion): boolean {
  return (
    Array.isArray(list) &&
    list.length <= limit &&
    list.every(version.eventIdInEvent ? isIdAndHashes : isEventId)
  );
}

function isIdAndHashes(pair: Json): boolean {
  return Array.isArray(pair) && pair.length === 2 && isEventId(pair[0]) && isJsonObject(pair[1]);
}

/** https://spec.matrix.org/v1.19/client-server-api/#size-limits */
export function checkSizeLimits(pdu: Pdu, json: string, version: RoomVersion, lengthOf = byteLength): void {
  const refusal = checkKeyLengths(pdu, version, lengthOf);
  if (refusal !== undefined) throw tooLarge(refusal.reason);
  if (byteLength(json) > MAX_EVENT_BYTES) throw tooLarge(`An event may be at most ${MAX_EVENT_BYTES} bytes`);
}

export function checkKeyLengths(
  pdu: Pdu,
  version: RoomVersion,
  lengthOf = byteLength,
): { reason: string } | undefined {
  if (lengthOf(pdu.type) > MAX_KEY_BYTES)
    return { reason: `An event type may be at most ${MAX_KEY_BYTES} bytes` };
  const limit = maxStateKeyBytes(version);
  if (lengthOf(pdu.state_key ?? "") <= limit) return undefined;
  return { reason: `A state key may be at most ${limit} bytes` };
}

export function maxStateKeyBytes(version: RoomVersion | undefined): number {
  return version?.ownedState === true ? MAX_STATE_KEY_BYTES : MAX_KEY_BYTES;
}

/** Reads back the `json` of an event that was built or verified here. Never use it on a peer's text. */
export function parseStoredPdu(json: string): Pdu {
  const pdu = parseJson(json);
  if (!wasStoredAsPdu(pdu)) throw new Error("The stored text is not an event");
  return pdu;
}

/** The whole format was checked before the event was stored, so this only catches a mixed-up column. */
function wasStoredAsPdu(value: Json): value is Pdu {
  return isJsonObject(value) && typeof value.type === "string" && isJsonObject(value.content);
}
