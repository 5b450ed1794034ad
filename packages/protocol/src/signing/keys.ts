import sodium from "libsodium-wrappers";
import { decodeBase64, encodeBase64 } from "./base64.ts";

await sodium.ready;

export interface SigningKey {
  /** The algorithm and the key's version, as in `ed25519:abc`. */
  keyId: string;
  /** In unpadded base64. */
  publicKey: string;
  sign(bytes: Uint8Array): Uint8Array;
}

export function signingKeyFromSeed(keyId: string, seed: Uint8Array): SigningKey {
  const { publicKey, privateKey } = sodium.crypto_sign_seed_keypair(seed);
  return {
    keyId,
    publicKey: encodeBase64(publicKey),
    sign: (bytes): Uint8Array => sodium.crypto_sign_detached(bytes, privateKey),
  };
}

export function isEd25519KeyId(keyId: string): boolean {
  return keyId.startsWith("ed25519:");
}

/** The signature and the key are base64 from a stranger: anything malformed is simply not valid. */
export function isValidSignature(bytes: Uint8Array, signature: string, publicKey: string): boolean {
  const signatureBytes = decodeBase64(signature);
  const keyBytes = decodeBase64(publicKey);
  return (
    signatureBytes?.length === sodium.crypto_sign_BYTES &&
    keyBytes?.length === sodium.crypto_sign_PUBLICKEYBYTES &&
    sodium.crypto_sign_verify_detached(signatureBytes, bytes, keyBytes)
  );
}
