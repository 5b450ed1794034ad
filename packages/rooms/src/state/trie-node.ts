import { hash } from "node:crypto";

/** A key is 32 hex digits, and its first digits choose the path to its leaf. The value is an event's nid. */
export type Entry = readonly [key: string, nid: number];

/**
 * A subtree of at most `LEAF_SIZE` entries is one leaf, sorted by key, and any other is a branch. So the shape
 * depends on the entries alone, and equal states have equal roots.
 */
export type TrieNode =
  | { readonly entries: readonly Entry[]; readonly children?: undefined }
  | { readonly entries?: undefined; readonly children: readonly string[] };

export const LEAF_SIZE = 16;
export const FAN_OUT = 16;
/** The name of a subtree with no entries. It is not stored. */
export const EMPTY = "";

const DIGEST_BYTES = 16;
const NID_BYTES = 6;
const ENTRY_BYTES = DIGEST_BYTES + NID_BYTES;
const LEAF = 0;
const BRANCH = 1;
const NO_CHILD = Buffer.alloc(DIGEST_BYTES).toString("base64url");

export function trieKey(name: string): string {
  return hash("sha256", name, "hex").slice(0, 2 * DIGEST_BYTES);
}

export function digitOf(key: string, depth: number): number {
  return Number.parseInt(key.charAt(depth), FAN_OUT);
}

export function nameOf(encoded: Buffer): string {
  return hash("sha256", encoded, "buffer").toString("base64url", 0, DIGEST_BYTES);
}

/** A tag byte, then each entry's key and big-endian nid, or each child's name (zeros if it is empty). */
export function encodeNode({ entries, children }: TrieNode): Buffer {
  if (children !== undefined) {
    const bytes = Buffer.alloc(1 + FAN_OUT * DIGEST_BYTES).fill(BRANCH, 0, 1);
    children.forEach((child, index) => bytes.write(child, 1 + index * DIGEST_BYTES, "base64url"));
    return bytes;
  }
  const bytes = Buffer.alloc(1 + entries.length * ENTRY_BYTES).fill(LEAF, 0, 1);
  entries.forEach(([key, nid], index) => {
    const at = 1 + index * ENTRY_BYTES;
    bytes.write(key, at, "hex");
    bytes.writeUIntBE(nid, at + DIGEST_BYTES, NID_BYTES);
  });
  return bytes;
}

export function decodeNode(bytes: Buffer): TrieNode {
  if (bytes[0] === BRANCH) {
    const children = Array.from({ length: FAN_OUT }, (_, index) => {
      const name = bytes.toString("base64url", 1 + index * DIGEST_BYTES, 1 + (index + 1) * DIGEST_BYTES);
      return name === NO_CHILD ? EMPTY : name;
    });
    return { children };
  }
  const entries = Array.from({ length: (bytes.length - 1) / ENTRY_BYTES }, (_, index): Entry => {
    const at = 1 + index * ENTRY_BYTES;
    return [bytes.toString("hex", at, at + DIGEST_BYTES), bytes.readUIntBE(at + DIGEST_BYTES, NID_BYTES)];
  });
  return { entries };
}
