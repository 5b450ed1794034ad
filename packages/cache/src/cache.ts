import { DAY_MS } from "@insula/runtime";

/** State that replicas share and that may be lost at any moment. */
export interface Cache {
  scoped(tenantId: string): TenantCache;
  readonly connected: boolean;
  close(): Promise<void>;
}

export interface Head {
  /**
   * Changes whenever the position may have been lost, rolled back or left unraised. A reader that sees a new
   * epoch must ask Postgres.
   */
  epoch: string;
  /** 0 when unknown. */
  position: number;
}

export interface Rate {
  perSecond: number;
  burst: number;
}

/**
 * Every key expires. Values, hashes, buckets and timer queues are named apart, so one name may serve as each.
 * While the cache is down, every method rejects with UnavailableError within about a second.
 */
export interface TenantCache {
  /** Never lowers the position. */
  raiseHead(position: number): Promise<void>;
  readHead(): Promise<Head>;
  /** Starts a new epoch. */
  forgetHead(): Promise<void>;
  /** Removes every key of the tenant. It looks at all tenants' keys, so it is for a deletion only. */
  clear(): Promise<void>;

  get(key: string): Promise<string | undefined>;
  set(key: string, value: string, ttlMs: number): Promise<void>;
  setIfAbsent(key: string, value: string, ttlMs: number): Promise<boolean>;
  /** Removes the value and the hash of that name. */
  delete(key: string): Promise<void>;

  /** `ttlMs` restarts the life of the whole hash. */
  setField(key: string, field: string, value: string, ttlMs: number): Promise<void>;
  /** Whether the field was there. */
  deleteField(key: string, field: string): Promise<boolean>;
  fields(key: string): Promise<Map<string, string>>;
  fieldsOfMany(keys: readonly string[]): Promise<Map<string, string>[]>;
  /** In no order. */
  fieldNames(key: string): Promise<string[]>;
  /** Those of these fields that are there. */
  pickFields(key: string, names: readonly string[]): Promise<Map<string, string>>;

  /** A token bucket: 0 when `count` tokens (or one) were taken, or else the milliseconds until there are enough. */
  takeToken(key: string, rate: Rate, count?: number): Promise<number>;

  /** Replaces the member's earlier timer. A queue is forgotten a week after its last `setTimer`. */
  setTimer(queue: string, member: string, dueAt: number): Promise<void>;
  /** Removes and returns the members due by `now`, earliest first. Each goes to one caller. */
  takeDueTimers(queue: string, now: number, limit: number): Promise<string[]>;
}

export const HEAD_TTL_MS = DAY_MS;
export const TIMERS_TTL_MS = 7 * DAY_MS;

/** Once a bucket has had time to fill, it is the same as a missing one. No one waits longer than this. */
export function bucketTtlMs({ perSecond, burst }: Rate): number {
  return Math.min(Math.ceil((Math.max(burst, 1) * 1000) / perSecond), 7 * DAY_MS);
}

export type KeyKind = "head" | "value" | "hash" | "bucket" | "timers";

/** The tenant id is escaped, so that no key of one tenant can spell a key of another. */
export function keysOf(tenantId: string): (kind: KeyKind, key?: string) => string {
  const prefix = prefixOf(tenantId);
  return (kind, key = "") => `${prefix}${kind}:${key}`;
}

export function prefixOf(tenantId: string): string {
  return `${encodeURIComponent(tenantId)}:`;
}
