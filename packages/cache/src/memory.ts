import { type Clock, randomString } from "@insula/runtime";
import {
  bucketTtlMs,
  type Cache,
  type Head,
  HEAD_TTL_MS,
  keysOf,
  prefixOf,
  type Rate,
  type TenantCache,
  TIMERS_TTL_MS,
} from "./cache.ts";
import { ExpiringHashes } from "./expiring-hashes.ts";

interface MemoryOptions {
  clock: Clock;
  maxBytes?: number;
}

/** For one process that holds every service. */
export function createMemoryCache({ clock, maxBytes = 32 * 1024 * 1024 }: MemoryOptions): Cache {
  const hashes = new ExpiringHashes(clock, maxBytes);
  return {
    scoped: (tenantId) => new MemoryTenantCache(hashes, clock, tenantId),
    connected: true,
    close: async () => hashes.clear(),
  };
}

/** No method awaits, which makes each one atomic. */
class MemoryTenantCache implements TenantCache {
  readonly #hashes: ExpiringHashes;
  readonly #clock: Clock;
  readonly #prefix: string;
  readonly #key: ReturnType<typeof keysOf>;

  constructor(hashes: ExpiringHashes, clock: Clock, tenantId: string) {
    this.#hashes = hashes;
    this.#clock = clock;
    this.#prefix = prefixOf(tenantId);
    this.#key = keysOf(tenantId);
  }

  async raiseHead(position: number): Promise<void> {
    if (position <= this.#head().position) return;
    this.#hashes.write(this.#key("head"), "position", String(position), HEAD_TTL_MS);
  }

  async readHead(): Promise<Head> {
    return this.#head();
  }

  #head(): Head {
    const head = this.#hashes.read(this.#key("head"));
    let epoch = head.get("epoch");
    if (epoch === undefined) {
      epoch = randomString(12);
      this.#hashes.write(this.#key("head"), "epoch", epoch, HEAD_TTL_MS);
    }
    return { epoch, position: Number(head.get("position") ?? 0) };
  }

  async forgetHead(): Promise<void> {
    this.#hashes.remove(this.#key("head"));
  }

  async clear(): Promise<void> {
    this.#hashes.removeAll(this.#prefix);
  }

  async get(key: string): Promise<string | undefined> {
    return this.#hashes.read(this.#key("value", key)).get("value");
  }

  async set(key: string, value: string, ttlMs: number): Promise<void> {
    this.#hashes.write(this.#key("value", key), "value", value, ttlMs);
  }

  async setIfAbsent(key: string, value: string, ttlMs: number): Promise<boolean> {
    if (this.#hashes.read(this.#key("value", key)).size > 0) return false;
    this.#hashes.write(this.#key("value", key), "value", value, ttlMs);
    return true;
  }

  async delete(key: string): Promise<void> {
    this.#hashes.remove(this.#key("value", key));
    this.#hashes.remove(this.#key("hash", key));
  }

  async setField(key: string, field: string, value: string, ttlMs: number): Promise<void> {
    this.#hashes.write(this.#key("hash", key), field, value, ttlMs);
  }

  async deleteField(key: string, field: string): Promise<boolean> {
    return this.#hashes.removeField(this.#key("hash", key), field);
  }

  async fields(key: string): Promise<Map<string, string>> {
    return new Map(this.#hashes.read(this.#key("hash", key)));
  }

  fieldsOfMany(keys: readonly string[]): Promise<Map<string, string>[]> {
    return Promise.all(keys.map((key) => this.fields(key)));
  }

  async fieldNames(key: string): Promise<string[]> {
    return [...this.#hashes.read(this.#key("hash", key)).keys()];
  }

  async pickFields(key: string, names: readonly string[]): Promise<Map<string, string>> {
    return new Map([...this.#hashes.read(this.#key("hash", key))].filter(([name]) => names.includes(name)));
  }

  /** The same arithmetic as TAKE_TOKEN in redis-scripts.ts. */
  async takeToken(key: string, rate: Rate, count = 1): Promise<number> {
    const name = this.#key("bucket", key);
    const bucket = this.#hashes.read(name);
    const now = this.#clock.now();
    const ttlMs = bucketTtlMs(rate);
    const refill = (Math.max(0, now - Number(bucket.get("at") ?? now)) * rate.perSecond) / 1000;
    const tokens = Math.min(rate.burst, Number(bucket.get("tokens") ?? rate.burst) + refill);
    if (tokens < count - 1e-9) return Math.min(ttlMs, Math.ceil(((count - tokens) * 1000) / rate.perSecond));
    this.#hashes.write(name, "tokens", String(tokens - count), ttlMs);
    this.#hashes.write(name, "at", String(now), ttlMs);
    return 0;
  }

  async setTimer(queue: string, member: string, dueAt: number): Promise<void> {
    this.#hashes.write(this.#key("timers", queue), member, String(dueAt), TIMERS_TTL_MS);
  }

  async takeDueTimers(queue: string, now: number, limit: number): Promise<string[]> {
    const name = this.#key("timers", queue);
    const due = [...this.#hashes.read(name)]
      .filter(([, dueAt]) => Number(dueAt) <= now)
      .toSorted(([, a], [, b]) => Number(a) - Number(b))
      .slice(0, limit)
      .map(([member]) => member);
    for (const member of due) this.#hashes.removeField(name, member);
    return due;
  }
}
