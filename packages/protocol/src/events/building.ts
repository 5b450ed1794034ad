import { EventId, type RoomId } from "../identifiers/ids.ts";
import type { ServerName } from "../identifiers/server-name.ts";
import { type JsonObject, MAX_JSON_DEPTH, RawNumber } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import type { SigningKey } from "../signing/keys.ts";
import { addSignature } from "../signing/signed-json.ts";
import { PduEncoding, referenceHash } from "./encoding.ts";
import { assertUnsignedPdu, checkSizeLimits } from "./format.ts";
import { identify } from "./identity.ts";
import {
  type EventReference,
  type EventTemplate,
  exactDepthOf,
  type Pdu,
  type RoomEvent,
  type UnsignedPdu,
} from "./pdu.ts";

/** In a transaction an event's members lie inside three levels: `{"pdus": [{`. */
const MAX_OWN_MEMBER_DEPTH = MAX_JSON_DEPTH - 3;

/** An event with the canonical text that is stored and sent. */
export type EncodedEvent = RoomEvent & { json: string };

export interface PduTemplateArgs {
  version: RoomVersion;
  /** Undefined only for a create event from which the room takes its id. */
  roomId: RoomId | undefined;
  template: EventTemplate;
  prevEvents: readonly RoomEvent[];
  authEvents: readonly RoomEvent[];
  timestamp: number;
}

export interface BuildEventArgs extends PduTemplateArgs {
  serverName: ServerName;
  key: SigningKey;
  /** The event id's localpart, in room versions where the sender chooses it. */
  randomId: string;
}

export function buildEvent(args: BuildEventArgs): EncodedEvent {
  return finishPdu(pduTemplate(args), args.version, args.serverName, args.key, args.randomId);
}

/** An event placed in the room's graph but not yet hashed or signed, as `make_join` gives it out. */
export function pduTemplate(args: PduTemplateArgs): UnsignedPdu {
  const { version, roomId, template } = args;
  const cite = ({ eventId, pdu }: RoomEvent): EventReference =>
    version.eventIdInEvent ? [eventId, { sha256: referenceHash(pdu, version) }] : eventId;
  const pdu: UnsignedPdu = {
    auth_events: args.authEvents.map(cite),
    content: template.content,
    depth: depthAfter(args.prevEvents, version),
    origin_server_ts: args.timestamp,
    prev_events: args.prevEvents.map(cite),
    sender: template.sender,
    type: template.type,
  };
  if (roomId !== undefined) pdu.room_id = roomId;
  if (template.stateKey !== undefined) pdu.state_key = template.stateKey;
  if (template.redacts !== undefined) {
    if (version.redactsInContent) pdu.content = { ...template.content, redacts: template.redacts };
    else pdu.redacts = template.redacts;
  }
  return pdu;
}

function depthAfter(prevEvents: readonly RoomEvent[], version: RoomVersion): number | RawNumber {
  let deepest = 0n;
  for (const { pdu } of prevEvents) {
    const depth = exactDepthOf(pdu);
    if (depth > deepest) deepest = depth;
  }
  const next = deepest < version.maxDepth ? deepest + 1n : version.maxDepth;
  return next <= Number.MAX_SAFE_INTEGER ? Number(next) : new RawNumber(String(next));
}

/**
 * Hashes and signs an event as ours, dropping any id, hashes and signatures that it came with. Its format is
 * checked here; that a peer's template says what we asked for is the caller's to check.
 */
export function finishPdu(
  template: JsonObject,
  version: RoomVersion,
  serverName: ServerName,
  key: SigningKey,
  randomId: string,
): EncodedEvent {
  const { event_id: _eventId, unsigned: _unsigned, ...fields } = template;
  assertUnsignedPdu(fields, version);
  const pdu: Pdu = { ...fields, hashes: { sha256: "" }, signatures: {} };
  if (version.eventIdInEvent) pdu.event_id = EventId.parse(`$${randomId}:${serverName}`);

  const encoding = new PduEncoding(pdu, version, MAX_OWN_MEMBER_DEPTH);
  pdu.hashes.sha256 = encoding.contentHash();
  encoding.replace("hashes", pdu.hashes);
  const signedBytes = encoding.signedBytes();
  pdu.signatures = addSignature({}, signedBytes, serverName, key);
  encoding.replace("signatures", pdu.signatures);

  const json = encoding.json();
  checkSizeLimits(pdu, json, version);
  const { eventId, roomId } = identify(pdu, signedBytes, version);
  return { eventId, roomId, pdu, json };
}

/** A copy of the event with our signature beside those that it has. */
export function signPdu(pdu: Pdu, version: RoomVersion, serverName: ServerName, key: SigningKey): Pdu {
  const signedBytes = new PduEncoding(pdu, version).signedBytes();
  return { ...pdu, signatures: addSignature(pdu.signatures, signedBytes, serverName, key) };
}

/** The canonical text of an event that has been redacted or signed again since it was built or verified. */
export function encodePdu(pdu: Pdu, version: RoomVersion): string {
  return new PduEncoding(pdu, version).json();
}
