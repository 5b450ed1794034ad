import {
  type EncodedEvent,
  type JsonObject,
  objectAt,
  parseRemoteEvent,
  redact,
  type RoomVersion,
  type ServerName,
  verifyJson,
} from "@insula/protocol";
import type { Federation } from "../context.ts";
import { unlessRefused } from "../events/refusals.ts";
import { keysOf } from "../keys/ring.ts";

const MAX_KEYS = 8;

/** Our event with the signature that `signer` put on its copy, if that is valid. Nothing else is taken from it. */
export async function withSignatureOf(
  federation: Federation,
  signer: ServerName,
  { version, event }: { readonly version: RoomVersion; readonly event: EncodedEvent },
  theirCopy: JsonObject,
): Promise<EncodedEvent | undefined> {
  const theirs = objectAt(objectAt(theirCopy, "signatures"), signer) ?? {};
  const signatures = {
    ...event.pdu.signatures,
    [signer]: { ...theirs, ...objectAt(event.pdu.signatures, signer) },
  };
  const signed = unlessRefused(() => parseRemoteEvent({ ...event.pdu, signatures }, version));
  if (signed === undefined) return undefined;

  const keyIds = Object.keys(theirs).slice(0, MAX_KEYS);
  const keys = await keysOf(federation, signer, { keyIds, validAt: event.pdu.origin_server_ts });
  const covered = redact(signed.claimed, version);
  const isValid = keyIds.some((keyId) =>
    verifyJson(covered, signer, keyId, keys.get(keyId)?.publicKey ?? ""),
  );
  return isValid ? { ...event, pdu: signed.claimed, json: signed.json } : undefined;
}
