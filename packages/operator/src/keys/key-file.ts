import { decodeBase64, invalidParam } from "@insula/protocol";

export interface SecretKey {
  readonly keyId: string;
  readonly seed: Uint8Array;
}

const SEED_BYTES = 32;
const MAX_KEYS = 100;

/** Reads a key file as Synapse writes it: on each line the algorithm, the key's version and its seed in base64. */
export function parseKeyFile(text: string): [SecretKey, ...SecretKey[]] {
  const keys = new Map<string, SecretKey>();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (line.trim() === "") continue;
    const [algorithm, version = "", encoded = "", extra] = line.trim().split(/\s+/);
    const seed = decodeBase64(encoded);
    const keyId = `ed25519:${version}`;
    // No error quotes the line, which is a secret.
    const refuse = (problem: string): Error => invalidParam(`Line ${index + 1} of the key file ${problem}`);
    if (algorithm !== "ed25519" || encoded === "" || extra !== undefined) {
      throw refuse('must read "ed25519 VERSION SEED", as in the .signing.key file of Synapse');
    }
    if (!/^\w{1,64}$/.test(version)) throw refuse("has a version with more than A-Z, a-z, 0-9 and _");
    if (seed?.length !== SEED_BYTES) throw refuse(`must end in ${SEED_BYTES} bytes of base64`);
    if (keys.has(keyId)) throw refuse("repeats a version");
    keys.set(keyId, { keyId, seed });
  }
  const [first, ...others] = keys.values();
  if (first === undefined) throw invalidParam("The key file is empty");
  if (keys.size > MAX_KEYS) throw invalidParam(`A key file may hold at most ${MAX_KEYS} keys`);
  return [first, ...others];
}
