import { describeError, type Logger, randomString, UnreachableError } from "@insula/runtime";
import { z } from "zod";
import {
  bucketTtlMs,
  type Cache,
  type Head,
  HEAD_TTL_MS,
  type KeyKind,
  keysOf,
  prefixOf,
  type Rate,
  type TenantCache,
  TIMERS_TTL_MS,
} from "./cache.ts";
import { RedisConnection } from "./redis-connection.ts";
import * as scripts from "./redis-scripts.ts";

interface RedisOptions {
  url: string;
  /** Keeps deployments apart that share a server. */
  namespace: string;
  logger: Logger;
}

export async function connectRedisCache({ url, namespace, logger }: RedisOptions): Promise<Cache> {
  const prefix = `insula:${encodeURIComponent(namespace)}:`;
  // While a process was cut off, it could not raise heads, and Redis may have gone back to an old snapshot.
  // The generation is part of every epoch, so dropping it sends the readers in every process to Postgres.
  const generationKey = `${prefix}generation`;
  const connection = new RedisConnection({ url, logger, afterReconnect: ["DEL", generationKey] });
  try {
    await connection.open();
  } catch (cause) {
    const problem = `Cannot connect to Redis at ${new URL(url).host} (${describeError(cause)})`;
    throw new UnreachableError(`${problem}: check INSULA_REDIS_URL`, { cause });
  }
  return {
    scoped(tenantId: string): TenantCache {
      const keyOf = keysOf(tenantId);
      return new RedisTenantCache(
        connection,
        (kind, key) => prefix + keyOf(kind, key),
        generationKey,
        prefix + prefixOf(tenantId),
      );
    },
    get connected(): boolean {
      return connection.connected;
    },
    close: async () => connection.close(),
  };
}

const OptionalText = z.string().nullable();
const OptionalTexts = z.array(OptionalText);
const Count = z.number();
const Texts = z.array(z.string());
const Hashes = z.array(Texts);
const Scanned = z.tuple([z.string(), Texts]);
const StoredHead = z.tuple([z.string(), z.string()]);

class RedisTenantCache implements TenantCache {
  readonly #redis: RedisConnection;
  readonly #key: (kind: KeyKind, key?: string) => string;
  readonly #generationKey: string;
  readonly #prefix: string;

  constructor(
    redis: RedisConnection,
    key: (kind: KeyKind, key?: string) => string,
    generationKey: string,
    prefix: string,
  ) {
    this.#prefix = prefix;
    this.#redis = redis;
    this.#key = key;
    this.#generationKey = generationKey;
  }

  async raiseHead(position: number): Promise<void> {
    try {
      await this.#run(scripts.RAISE_HEAD, [this.#key("head")], position, HEAD_TTL_MS);
    } catch (error) {
      // No one may trust the head that was left behind. A full Redis still deletes. One that has restarted may be
      // serving readers already. One that is still down gets a new generation from whoever reconnects first.
      await Promise.allSettled([
        this.forgetHead().catch(() => this.#redis.redial().then(() => this.forgetHead())),
      ]);
      throw error;
    }
  }

  async readHead(): Promise<Head> {
    const keys = [this.#key("head"), this.#generationKey];
    const reply = await this.#run(scripts.READ_HEAD, keys, randomString(8), HEAD_TTL_MS);
    const [epoch, position] = StoredHead.parse(reply);
    return { epoch, position: Number(position) };
  }

  async forgetHead(): Promise<void> {
    await this.#redis.send(["DEL", this.#key("head")]);
  }

  async clear(): Promise<void> {
    // Percent-encoding leaves only one of the characters that a pattern gives a meaning.
    const pattern = `${this.#prefix.replaceAll("*", "\\*")}*`;
    let cursor = "0";
    do {
      const [next, keys] = Scanned.parse(
        await this.#redis.send(["SCAN", cursor, "MATCH", pattern, "COUNT", "1000"]),
      );
      if (keys.length > 0) await this.#redis.send(["UNLINK", ...keys]);
      cursor = next;
    } while (cursor !== "0");
  }

  async get(key: string): Promise<string | undefined> {
    return OptionalText.parse(await this.#redis.send(["GET", this.#key("value", key)])) ?? undefined;
  }

  async set(key: string, value: string, ttlMs: number): Promise<void> {
    await this.#redis.send(["SET", this.#key("value", key), value, "PX", wholeMs(ttlMs)]);
  }

  async setIfAbsent(key: string, value: string, ttlMs: number): Promise<boolean> {
    return (
      (await this.#redis.send(["SET", this.#key("value", key), value, "PX", wholeMs(ttlMs), "NX"])) !== null
    );
  }

  async delete(key: string): Promise<void> {
    await this.#redis.send(["DEL", this.#key("value", key), this.#key("hash", key)]);
  }

  async setField(key: string, field: string, value: string, ttlMs: number): Promise<void> {
    await this.#run(scripts.SET_FIELD, [this.#key("hash", key)], field, value, wholeMs(ttlMs));
  }

  async deleteField(key: string, field: string): Promise<boolean> {
    return (await this.#redis.send(["HDEL", this.#key("hash", key), field])) === 1;
  }

  async fields(key: string): Promise<Map<string, string>> {
    return toMap(Texts.parse(await this.#redis.send(["HGETALL", this.#key("hash", key)])));
  }

  async fieldsOfMany(keys: readonly string[]): Promise<Map<string, string>[]> {
    if (keys.length === 0) return [];
    const hashKeys = keys.map((key) => this.#key("hash", key));
    return Hashes.parse(await this.#run(scripts.READ_HASHES, hashKeys)).map(toMap);
  }

  async fieldNames(key: string): Promise<string[]> {
    return Texts.parse(await this.#redis.send(["HKEYS", this.#key("hash", key)]));
  }

  async pickFields(key: string, names: readonly string[]): Promise<Map<string, string>> {
    if (names.length === 0) return new Map();
    const values = OptionalTexts.parse(await this.#redis.send(["HMGET", this.#key("hash", key), ...names]));
    return new Map(
      names.flatMap((name, index) => {
        const value = values[index];
        return value == null ? [] : [[name, value] as const];
      }),
    );
  }

  async takeToken(key: string, rate: Rate, count = 1): Promise<number> {
    const keys = [this.#key("bucket", key)];
    return Count.parse(
      await this.#run(scripts.TAKE_TOKEN, keys, rate.perSecond, rate.burst, bucketTtlMs(rate), count),
    );
  }

  async setTimer(queue: string, member: string, dueAt: number): Promise<void> {
    await this.#run(scripts.SET_TIMER, [this.#key("timers", queue)], dueAt, member, TIMERS_TTL_MS);
  }

  async takeDueTimers(queue: string, now: number, limit: number): Promise<string[]> {
    return Texts.parse(await this.#run(scripts.TAKE_DUE_TIMERS, [this.#key("timers", queue)], now, limit));
  }

  #run(script: string, keys: string[], ...values: (string | number)[]): Promise<unknown> {
    return this.#redis.send(["EVAL", script, String(keys.length), ...keys, ...values.map(String)]);
  }
}

/** Redis refuses a time to live that is fractional or not positive. */
function wholeMs(ttlMs: number): string {
  return String(Math.max(1, Math.ceil(ttlMs)));
}

function toMap(fieldsAndValues: string[]): Map<string, string> {
  const map = new Map<string, string>();
  for (let i = 0; i < fieldsAndValues.length; i += 2) {
    map.set(fieldsAndValues[i] ?? "", fieldsAndValues[i + 1] ?? "");
  }
  return map;
}
