import { beforeScrape, counter, gauge } from "@insula/runtime";
import type { LoggedChange } from "@insula/store";
import { LRUCache } from "lru-cache";
import { perTenant, type Tenant } from "./tenant.ts";

interface LocalCacheOptions<Value extends object> {
  /** Its part of the process's cache memory, shared by all tenants. If the parts pass 1 in all, each is scaled down. */
  readonly share: number;
  /** For what every sync reads: the bytes that it may use beyond its share, for each client. */
  readonly perClient?: number;
  /** Roughly the bytes that a value keeps alive. */
  readonly sizeOf: (value: Value) => number;
  /** Drops what the change has outdated. Leave it out for values that never change. */
  readonly onChange?: (change: LoggedChange, cache: LocalCache<Value>) => void;
}

type Key = string | number;

const ENTRY_OVERHEAD = 150;
let generations = 0;
let clients = 0;
let allShares = 0;

const stores: { readonly calculatedSize: number }[] = [];
/** Since the last scrape. Plain numbers, because a look-up costs less than a labelled counter does. */
const recent = { hit: 0, miss: 0 };
const lookups = counter("local_cache_lookups_total", "Look-ups in this process's caches", ["result"]);
const cachedBytes = gauge("local_cache_bytes", "The estimated size of this process's caches");

beforeScrape(() => {
  lookups.inc({ result: "hit" }, recent.hit);
  lookups.inc({ result: "miss" }, recent.miss);
  recent.hit = recent.miss = 0;
  cachedBytes.set(stores.reduce((sum, { calculatedSize }) => sum + calculatedSize, 0));
});

/**
 * Counts the clients that keep coming back to this process, as they arrive and go. They come round in turn, so a
 * cache that is only a little too small for them all would miss every time.
 */
export function countClients(change: number): void {
  clients += change;
}

/** Declares a cache in this process's memory that the change log keeps right. Absence is never cached. */
export function localCache<Value extends object>(
  options: LocalCacheOptions<Value>,
): (tenant: Tenant) => LocalCache<Value> {
  let shared: LRUCache<string, Value> | undefined;
  allShares += options.share;
  return perTenant((tenant) => {
    const bytes = Math.ceil((tenant.cacheBytes * options.share) / Math.max(1, allShares));
    shared ??= new LRUCache({
      maxSize: Number.MAX_SAFE_INTEGER,
      maxEntrySize: bytes,
      sizeCalculation: (value, key) => Math.ceil(options.sizeOf(value)) + key.length + ENTRY_OVERHEAD,
    });
    if (!stores.includes(shared)) stores.push(shared);
    const cache = new LocalCache(shared, () => bytes + clients * (options.perClient ?? 0));
    tenant.feed.listen({
      onChanges(changes) {
        for (const change of changes) options.onChange?.(change, cache);
      },
      onReset: () => cache.clear(),
    });
    return cache;
  });
}

export class LocalCache<Value extends object> {
  readonly #shared: LRUCache<string, Value>;
  readonly #maxBytes: () => number;
  /** A load that is missing from here when it ends was outdated meanwhile, and is not kept. */
  readonly #loading = new Map<Key, Promise<Value | undefined>>();
  #prefix = `${generations++}:`;

  constructor(shared: LRUCache<string, Value>, maxBytes: () => number) {
    this.#shared = shared;
    this.#maxBytes = maxBytes;
  }

  peek(key: Key): Value | undefined {
    const value = this.#shared.get(this.#prefix + key);
    recent[value === undefined ? "miss" : "hit"]++;
    return value;
  }

  /** Concurrent callers share one load. */
  get(key: Key, load: () => Promise<Value>): Promise<Value>;
  get(key: Key, load: () => Promise<Value | undefined>): Promise<Value | undefined>;
  async get(key: Key, load: () => Promise<Value | undefined>): Promise<Value | undefined> {
    const cached = this.peek(key);
    if (cached !== undefined) return cached;
    // A load that began before this call may have missed a row that has been written since.
    return (await this.#loading.get(key)) ?? this.#track(key, load());
  }

  /** Loads all that are missing with one call. What `load` does not find is left out. */
  async getMany<K extends Key>(
    keys: Iterable<K>,
    load: (missing: K[]) => Promise<ReadonlyMap<K, Value>>,
  ): Promise<Map<K, Value>> {
    const found = new Map<K, Value>();
    const wanted = new Set<K>();
    for (const key of keys) {
      const cached = this.peek(key);
      if (cached === undefined) wanted.add(key);
      else found.set(key, cached);
    }
    if (wanted.size === 0) return found;

    const missing = [...wanted].filter((key) => !this.#loading.has(key));
    const loaded = missing.length === 0 ? undefined : load(missing);
    const overlooked: K[] = [];
    await Promise.all(
      [...wanted].map(async (key) => {
        const earlier = this.#loading.get(key);
        const value = await (earlier ??
          this.#track(
            key,
            loaded?.then((all) => all.get(key)),
          ));
        if (value !== undefined) found.set(key, value);
        else if (earlier !== undefined) overlooked.push(key);
      }),
    );
    if (overlooked.length > 0) for (const [key, value] of await load(overlooked)) found.set(key, value);
    return found;
  }

  set(key: Key, value: Value): void {
    this.#loading.delete(key);
    this.#shared.set(this.#prefix + key, value);
    while (this.#shared.calculatedSize > this.#maxBytes()) this.#shared.pop();
  }

  /** For a value that has grown in place, since a value is measured only as it enters. */
  remeasure(key: Key): void {
    const value = this.peek(key);
    if (value === undefined) return;
    this.#shared.delete(this.#prefix + key);
    this.#shared.set(this.#prefix + key, value);
  }

  delete(key: Key): void {
    this.#loading.delete(key);
    this.#shared.delete(this.#prefix + key);
  }

  /** The old entries can no longer be reached, and are evicted in time. */
  clear(): void {
    this.#loading.clear();
    this.#prefix = `${generations++}:`;
  }

  async #track(key: Key, loading: Promise<Value | undefined> | undefined): Promise<Value | undefined> {
    if (loading === undefined) return undefined;
    this.#loading.set(key, loading);
    try {
      const value = await loading;
      if (value !== undefined && this.#loading.get(key) === loading) this.set(key, value);
      return value;
    } finally {
      if (this.#loading.get(key) === loading) this.#loading.delete(key);
    }
  }
}
