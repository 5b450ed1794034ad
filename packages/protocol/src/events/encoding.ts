// https://spec.matrix.org/v1.19/server-server-api/#signing-events
import { hash } from "node:crypto";
import { canonicalJson, canonicalKeys, type CanonicalOptions } from "../json/canonical.ts";
import { type Json, MAX_JSON_DEPTH } from "../json/values.ts";
import type { RoomVersion } from "../room-versions.ts";
import { encodeBase64 } from "../signing/base64.ts";
import type { UnsignedPdu } from "./pdu.ts";
import { redactedContent } from "./redaction.ts";

/** What can be read back from storage. Synapse's users can go past the limit on our own events, though not this. */
const MAX_MEMBER_DEPTH = MAX_JSON_DEPTH - 1;

/**
 * An event's members, each in canonical JSON. The texts that are hashed, signed and stored are different
 * selections of the same members, so nothing is encoded twice. `unsigned` is in none of them.
 */
export class PduEncoding {
  readonly #members = new Map<string, string>();
  readonly #options: CanonicalOptions;
  readonly #keptKeys: ReadonlySet<string>;
  readonly #redactedContent: string;

  constructor(pdu: UnsignedPdu, version: RoomVersion, maxDepth = MAX_MEMBER_DEPTH) {
    this.#options = { lenientNumbers: !version.strictJson, maxDepth };
    this.#keptKeys = version.redaction.keys;
    for (const key of canonicalKeys(pdu)) {
      const value = pdu[key];
      if (value !== undefined && key !== "unsigned") this.#members.set(key, this.#encode(key, value));
    }
    this.#redactedContent = this.#encode("content", redactedContent(pdu, version));
  }

  /** The event must have had this member from the start, which fixed its place in the order. */
  replace(key: "hashes" | "signatures", value: Json): void {
    this.#members.set(key, this.#encode(key, value));
  }

  contentHash(): string {
    const text = this.#join((key, member) => (key === "hashes" || key === "signatures" ? undefined : member));
    return encodeBase64(sha256(text));
  }

  /** What signatures and the reference hash cover: the redacted event without its signatures. */
  signedBytes(): Uint8Array {
    const text = this.#join((key, member) => {
      if (key === "content") return this.#redactedContent;
      return key !== "signatures" && this.#keptKeys.has(key) ? member : undefined;
    });
    return Buffer.from(text);
  }

  json(): string {
    return this.#join((_key, member) => member);
  }

  #encode(key: string, value: Json): string {
    return `${canonicalJson(key)}:${canonicalJson(value, this.#options)}`;
  }

  #join(select: (key: string, member: string) => string | undefined): string {
    const selected: string[] = [];
    for (const [key, member] of this.#members) {
      const text = select(key, member);
      if (text !== undefined) selected.push(text);
    }
    return `{${selected.join(",")}}`;
  }
}

export function sha256(data: string | Uint8Array): Uint8Array {
  return hash("sha256", data, "buffer");
}

/** In unpadded base64, as `hashes.sha256` holds it. */
export function contentHash(pdu: UnsignedPdu, version: RoomVersion): string {
  return new PduEncoding(pdu, version).contentHash();
}

/** In unpadded base64. */
export function referenceHash(pdu: UnsignedPdu, version: RoomVersion): string {
  return encodeBase64(sha256(new PduEncoding(pdu, version).signedBytes()));
}
