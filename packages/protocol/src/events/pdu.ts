import { type EventId, isEventId, type RoomId, type UserId } from "../identifiers/ids.ts";
import { type Json, type JsonObject, RawNumber, stringAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import type { Signatures } from "../signing/signed-json.ts";

/** An event's id or, in room versions 1 and 2, a pair of its id and its hashes. */
export type EventReference = EventId | [EventId, JsonObject];

/** An event before it is hashed and signed. Keys that the spec does not name are kept: hashes cover them. */
export interface UnsignedPdu extends JsonObject {
  type: string;
  sender: UserId;
  content: JsonObject;
  state_key?: string;
  room_id?: RoomId;
  origin_server_ts: number;
  /** Read it with `depthOf`. */
  depth: number | RawNumber;
  prev_events: EventReference[];
  auth_events: EventReference[];
  /** Read it with `redactionTarget`. */
  redacts?: Json;
  event_id?: EventId;
  unsigned?: JsonObject;
}

/** https://spec.matrix.org/v1.19/server-server-api/#pdus */
export interface Pdu extends UnsignedPdu {
  hashes: JsonObject & { sha256: string };
  signatures: Signatures;
}

/** An event that we built, or whose signatures we checked. */
export interface RoomEvent {
  eventId: EventId;
  roomId: RoomId;
  pdu: Pdu;
}

/** What the sender of an event decides. The room supplies the rest. */
export interface EventTemplate {
  type: string;
  stateKey?: string;
  sender: UserId;
  content: JsonObject;
  redacts?: EventId;
}

export const MEMBERSHIPS = ["join", "invite", "knock", "leave", "ban"] as const;
export type Membership = (typeof MEMBERSHIPS)[number];

export function membershipOf(event: RoomEvent | undefined): Membership | undefined {
  if (event?.pdu.type !== "m.room.member") return undefined;
  const membership = stringAt(event.pdu.content, "membership");
  return MEMBERSHIPS.find((known) => known === membership);
}

/** Old room versions allow depths that a number cannot hold. Those all read as 2^53 - 1. */
export function depthOf(pdu: UnsignedPdu): number {
  return Math.min(pdu.depth.valueOf(), Number.MAX_SAFE_INTEGER);
}

export function exactDepthOf({ depth }: UnsignedPdu): bigint {
  return BigInt(depth instanceof RawNumber ? depth.source : depth);
}

const referencedId = (reference: EventReference): EventId =>
  Array.isArray(reference) ? reference[0] : reference;

export function prevEventIds(pdu: UnsignedPdu): EventId[] {
  return pdu.prev_events.map(referencedId);
}

export function authEventIds(pdu: UnsignedPdu): EventId[] {
  return pdu.auth_events.map(referencedId);
}

export function redactionTarget(pdu: UnsignedPdu, version: RoomVersion): EventId | undefined {
  if (pdu.type !== "m.room.redaction") return undefined;
  const target = version.redactsInContent ? pdu.content.redacts : pdu.redacts;
  return isEventId(target) ? target : undefined;
}

export function templateOf(pdu: UnsignedPdu, version: RoomVersion): EventTemplate {
  const { type, state_key: stateKey, sender, content } = pdu;
  return { type, stateKey, sender, content, redacts: redactionTarget(pdu, version) };
}

/** One `Map` key for a piece of state. A type may hold any character, so its length marks where it ends. */
export function stateKeyOf(type: string, stateKey: string): string {
  return `${type.length}:${type}${stateKey}`;
}

/** The inverse of `stateKeyOf`. */
export function splitStateKey(key: string): [type: string, stateKey: string] {
  const typeStart = key.indexOf(":") + 1;
  const typeEnd = typeStart + Number.parseInt(key, 10);
  return [key.slice(typeStart, typeEnd), key.slice(typeEnd)];
}
