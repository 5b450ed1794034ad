// https://spec.matrix.org/v1.19/appendices/#signing-json
import { MatrixError } from "../errors.ts";
import { canonicalJson } from "../json/canonical.ts";
import { isJsonObject, type Json, type JsonObject, objectAt, stringAt } from "../json/values.ts";
import { encodeBase64 } from "./base64.ts";
import { isEd25519KeyId, isValidSignature, type SigningKey } from "./keys.ts";

/**
 * A request's signature wraps its whole body, in which one event may be nested too deeply and has to fail
 * alone. So this only protects the stack, and lies past what Python's encoder can write.
 */
export const MAX_SIGNED_DEPTH = 2000;

/** By signer, then by key id. */
export type Signatures = Record<string, Record<string, string>>;

export function isSignatures(value: unknown): value is Signatures {
  return (
    isJsonObject(value) &&
    Object.values(value).every(
      (byKey) =>
        isJsonObject(byKey) && Object.values(byKey).every((signature) => typeof signature === "string"),
    )
  );
}

/** A copy of `signatures` with one more, over `bytes`. */
export function addSignature(
  signatures: Signatures,
  bytes: Uint8Array,
  signer: string,
  key: SigningKey,
): Signatures {
  const earlier = Object.hasOwn(signatures, signer) ? signatures[signer] : undefined;
  return { ...signatures, [signer]: { ...earlier, [key.keyId]: encodeBase64(key.sign(bytes)) } };
}

/** Numbers are lenient because a signed request may carry events of old room versions. */
const AS_SIGNED = { lenientNumbers: true, maxDepth: MAX_SIGNED_DEPTH };

/** For what is accepted now and sent to another server later. Throws if no signed request could carry it. */
export function checkSignable(value: Json): void {
  canonicalJson(value, AS_SIGNED);
}

function signedBytes(object: JsonObject): Uint8Array {
  const covered = { ...object, signatures: undefined, unsigned: undefined };
  return Buffer.from(canonicalJson(covered, AS_SIGNED));
}

export function signJson<T extends JsonObject>(
  object: T,
  signer: string,
  key: SigningKey,
): T & { signatures: Signatures } {
  const earlier = isSignatures(object.signatures) ? object.signatures : {};
  return { ...object, signatures: addSignature(earlier, signedBytes(object), signer, key) };
}

export function verifyJson(object: JsonObject, signer: string, keyId: string, publicKey: string): boolean {
  const signature = stringAt(objectAt(objectAt(object, "signatures"), signer), keyId);
  if (signature === undefined || !isEd25519KeyId(keyId)) return false;
  try {
    return isValidSignature(signedBytes(object), signature, publicKey);
  } catch (error) {
    // What has no canonical form cannot have been signed.
    if (error instanceof MatrixError) return false;
    throw error;
  }
}
