import type { Clock } from "@insula/runtime";
import { LRUCache } from "lru-cache";

interface Entry {
  fields: Map<string, string>;
  bytes: number;
  expiresAt: number;
}

/** Rough costs of the objects that hold an entry and a field. */
const ENTRY_BYTES = 300;
const FIELD_BYTES = 80;

const NO_FIELDS: ReadonlyMap<string, string> = new Map();

/** Hashes with a time to live, in bounded memory: the least recently used make room. */
export class ExpiringHashes {
  readonly #clock: Clock;
  readonly #entries: LRUCache<string, Entry>;

  constructor(clock: Clock, maxBytes: number) {
    this.#clock = clock;
    this.#entries = new LRUCache({ maxSize: maxBytes, sizeCalculation: (entry) => entry.bytes });
  }

  read(key: string): ReadonlyMap<string, string> {
    return this.#live(key)?.fields ?? NO_FIELDS;
  }

  write(key: string, field: string, value: string, ttlMs: number): void {
    const { fields, bytes } = this.#live(key) ?? {
      fields: new Map<string, string>(),
      bytes: ENTRY_BYTES + 2 * key.length,
    };
    const growth = sizeOf(field, value) - sizeOf(field, fields.get(field));
    fields.set(field, value);
    // A new object each time: the LRU measures an entry only when it is replaced.
    this.#entries.set(key, { fields, bytes: bytes + growth, expiresAt: this.#clock.now() + ttlMs });
  }

  removeField(key: string, field: string): boolean {
    const entry = this.#live(key);
    const value = entry?.fields.get(field);
    if (!entry?.fields.delete(field)) return false;
    if (entry.fields.size === 0) this.remove(key);
    else this.#entries.set(key, { ...entry, bytes: entry.bytes - sizeOf(field, value) });
    return true;
  }

  remove(key: string): void {
    this.#entries.delete(key);
  }

  removeAll(prefix: string): void {
    for (const key of Array.from(this.#entries.keys())) if (key.startsWith(prefix)) this.remove(key);
  }

  clear(): void {
    this.#entries.clear();
  }

  #live(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (!entry || entry.expiresAt > this.#clock.now()) return entry;
    this.remove(key);
    return undefined;
  }
}

function sizeOf(field: string, value: string | undefined): number {
  return value === undefined ? 0 : FIELD_BYTES + 2 * (field.length + value.length);
}
