// https://spec.matrix.org/v1.19/server-server-api/#validating-hashes-and-signatures-on-received-events
import { badJson, forbidden } from "../errors.ts";
import { domainOf, type EventId, isUserId, type RoomId, serverNameOf } from "../identifiers/ids.ts";
import type { ServerName } from "../identifiers/server-name.ts";
import { isJsonObject, type Json, objectAt, stringAt } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import { decodeBase64, encodeBase64 } from "../signing/base64.ts";
import { isEd25519KeyId, isValidSignature, type SigningKey } from "../signing/keys.ts";
import { addSignature } from "../signing/signed-json.ts";
import { type EncodedEvent, encodePdu } from "./building.ts";
import { PduEncoding } from "./encoding.ts";
import { assertPdu, checkSizeLimits, type FormatOptions } from "./format.ts";
import { identify } from "./identity.ts";
import type { Pdu } from "./pdu.ts";
import { redact } from "./redaction.ts";

/** Each key id costs a look-up and a verification, and an event has room for hundreds. */
const MAX_KEYS_PER_SIGNER = 8;
/** It is in the room's state, and its server does not publish it. */
export const POLICY_KEY_ID = "ed25519:policy_server";

/** A well-formed event from a peer. It has no `pdu`, so only `verifyEvent` makes a `RoomEvent` of it. */
export interface UnverifiedEvent {
  readonly eventId: EventId;
  readonly roomId: RoomId;
  /** What the peer says that the event is. Already redacted if its content hash was wrong. */
  readonly claimed: Pdu;
  readonly redacted: boolean;
  readonly json: string;
  readonly signedBytes: Uint8Array;
}

export interface RequiredSigner {
  serverName: ServerName;
  keyIds: string[];
}

export type KeyLookup = (
  serverName: ServerName,
  keyId: string,
) => { publicKey: string; validUntil: number; retired?: boolean } | undefined;

export function parseRemoteEvent(json: Json, version: RoomVersion, options?: FormatOptions): UnverifiedEvent {
  if (!isJsonObject(json)) throw badJson("An event must be a JSON object");
  const { unsigned: _unsigned, ...pdu } = json;
  assertPdu(pdu, version, options);
  const encoding = new PduEncoding(pdu, version);
  const text = encoding.json();
  checkSizeLimits(
    pdu,
    text,
    version,
    version.holdsOverlongKeys ? (key) => Array.from(key).length : undefined,
  );

  const signedBytes = encoding.signedBytes();
  const identity = { ...identify(pdu, signedBytes, version), signedBytes };
  const claimedHash = decodeBase64(pdu.hashes.sha256);
  if (claimedHash !== undefined && encodeBase64(claimedHash) === encoding.contentHash()) {
    return { ...identity, claimed: pdu, redacted: false, json: text };
  }
  // Redacting before the signers are chosen matters: a `third_party_invite` that no hash covers would
  // otherwise excuse the sender's signature, then vanish and leave an ordinary invite that nobody signed.
  const claimed = redact(pdu, version);
  return { ...identity, claimed, redacted: true, json: encodePdu(claimed, version) };
}

export function requiredSigners({ claimed }: UnverifiedEvent, version: RoomVersion): RequiredSigner[] {
  const { content } = claimed;
  const isMember = claimed.type === "m.room.member";
  const servers = new Set<ServerName>();

  const isThirdPartyInvite =
    isMember && content.membership === "invite" && content.third_party_invite !== undefined;
  if (!isThirdPartyInvite) servers.add(serverNameOf(claimed.sender));
  const eventIdDomain = domainOf(claimed.event_id ?? "");
  if (eventIdDomain !== undefined) servers.add(eventIdDomain);
  const authoriser = content.join_authorised_via_users_server;
  const isJoin = isMember && content.membership === "join";
  if (isJoin && version.restrictedJoins && isUserId(authoriser)) servers.add(serverNameOf(authoriser));

  return [...servers].map((serverName) => ({
    serverName,
    keyIds: Object.keys(objectAt(claimed.signatures, serverName) ?? {})
      .filter((keyId) => isEd25519KeyId(keyId) && keyId !== POLICY_KEY_ID)
      .slice(0, MAX_KEYS_PER_SIGNER),
  }));
}

/** Adds our signature to a restricted join that we vouch for, without which it would not verify. */
export function countersign(
  event: UnverifiedEvent,
  version: RoomVersion,
  serverName: ServerName,
  key: SigningKey,
): UnverifiedEvent {
  const signatures = addSignature(event.claimed.signatures, event.signedBytes, serverName, key);
  const claimed = { ...event.claimed, signatures };
  const json = encodePdu(claimed, version);
  checkSizeLimits(claimed, json, version);
  return { ...event, claimed, json };
}

/** Every required server must have signed with a key that we know, and all such signatures must be valid. */
export function verifyEvent(
  event: UnverifiedEvent,
  version: RoomVersion,
  keyFor: KeyLookup,
): EncodedEvent & { redacted: boolean } {
  const { eventId, roomId, claimed, json, redacted } = event;
  for (const { serverName, keyIds } of requiredSigners(event, version)) {
    let isSigned = false;
    for (const keyId of keyIds) {
      const key = keyFor(serverName, keyId);
      // Old room versions ignore how long a current key is said to last, but not when an old one expired.
      const canExpire = version.enforceKeyValidity || key?.retired === true;
      if (key === undefined || (canExpire && key.validUntil < claimed.origin_server_ts)) continue;
      const signature = stringAt(objectAt(claimed.signatures, serverName), keyId) ?? "";
      isSigned = isValidSignature(event.signedBytes, signature, key.publicKey);
      if (!isSigned) throw forbidden(`The signature of ${serverName} on event ${eventId} is not valid`);
    }
    if (!isSigned) throw forbidden(`Event ${eventId} is not signed by a known, valid key of ${serverName}`);
  }
  return { eventId, roomId, pdu: claimed, json, redacted };
}
