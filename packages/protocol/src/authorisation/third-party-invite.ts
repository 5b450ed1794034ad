import type { Pdu } from "../events/pdu.ts";
import { arrayAt, isJsonObject, type JsonObject, objectAt, stringAt } from "../json/values.ts";
import { verifyJson } from "../signing/signed-json.ts";
import type { StateLookup } from "./power-levels.ts";
import { ALLOW, refuse, type Verdict } from "./rule.ts";

/**
 * Every signature is tried with every key, and two events have room for minutes of that. A real invite has
 * one signature and up to three keys.
 */
const MAX_TRIED = 8;

/** Rules 5.4.1.2 to 5.4.1.8. */
export function authoriseThirdPartyInvite(pdu: Pdu, state: StateLookup): Verdict {
  const signed = objectAt(objectAt(pdu.content, "third_party_invite"), "signed");
  const token = stringAt(signed, "token");
  // 5.4.1.2, 5.4.1.3
  if (signed?.mxid === undefined || token === undefined) {
    return refuse("A third-party invite must have a signed mxid and token");
  }
  // 5.4.1.4
  if (signed.mxid !== pdu.state_key) return refuse("The third-party invite is for another user");
  // 5.4.1.5
  const pending = state("m.room.third_party_invite", token);
  if (pending === undefined) return refuse("The room has no third-party invite with that token");
  // 5.4.1.6
  if (pending.pdu.sender !== pdu.sender) return refuse("The third-party invite was made by another user");
  // 5.4.1.7, 5.4.1.8
  const isSigned = keysThatSigned(signed, pending.pdu.content).length > 0;
  return isSigned ? ALLOW : refuse("The third-party invite is not signed by its identity server");
}

export interface InviteKey {
  readonly publicKey: string;
  /** A key without one is valid for good. */
  readonly validityUrl: string | undefined;
}

/** The keys of an `m.room.third_party_invite` that have signed `signed`, each once. */
export function keysThatSigned(signed: JsonObject, content: JsonObject): InviteKey[] {
  const signers = signersOf(signed).slice(0, MAX_TRIED);
  return keysOf(content)
    .slice(0, MAX_TRIED)
    .filter(({ publicKey }, index, keys) => keys.findIndex((key) => key.publicKey === publicKey) === index)
    .filter(({ publicKey }) =>
      signers.some(({ signer, keyId }) => verifyJson(signed, signer, keyId, publicKey)),
    );
}

function keysOf(content: JsonObject): InviteKey[] {
  return [content, ...arrayAt(content, "public_keys").filter(isJsonObject)].flatMap((holder) => {
    const publicKey = stringAt(holder, "public_key");
    return publicKey === undefined ? [] : { publicKey, validityUrl: stringAt(holder, "key_validity_url") };
  });
}

function signersOf(signed: JsonObject): { signer: string; keyId: string }[] {
  const signatures = objectAt(signed, "signatures") ?? {};
  return Object.keys(signatures).flatMap((signer) =>
    Object.keys(objectAt(signatures, signer) ?? {}).map((keyId) => ({ signer, keyId })),
  );
}
