// https://spec.matrix.org/v1.19/server-server-api/#resolving-server-names
import type { SrvRecord } from "node:dns";
import type { Egress } from "@insula/http";
import { isServerName, parseServerName, type ServerName } from "@insula/protocol";
import { type Clock, randomBytes } from "@insula/runtime";
import { LRUCache } from "lru-cache";
import { fetchDelegation } from "./well-known.ts";

export interface ServerLocation {
  /** The scheme, host and port to connect to. */
  readonly origin: string;
  /** The Host header, which is also the name that the certificate must have. */
  readonly host: string;
}

interface Lookups {
  readonly egress: Pick<Egress, "request">;
  /** Gives none if there are none, or if DNS does not answer. */
  readonly resolveSrv: (name: string) => Promise<SrvRecord[]>;
  readonly clock: Pick<Clock, "now">;
}

interface Kept<T> {
  readonly value: T;
  readonly until: number;
  /** How many look-ups in a row have found nothing. */
  readonly misses: number;
}

const DEFAULT_PORT = 8448;
const MAX_HOSTS = 20_000;
const FIRST_MISS_MS = 60_000;
const MAX_MISS_MS = 60 * 60_000;
/** A delegation outlasts this many failures of its web server, which take about an hour. */
const FAILURES_OUTLASTED = 6;
/** The resolver does not tell a record's own lifetime. */
const SRV_KEEP_MS = 5 * 60_000;

/** Answers are shared by concurrent callers, and kept until they say. */
class Memo<T> {
  readonly #kept = new LRUCache<string, Kept<T>>({ max: MAX_HOSTS });
  readonly #loading = new Map<string, Promise<Kept<T>>>();

  async get(key: string, now: number, load: (last: Kept<T> | undefined) => Promise<Kept<T>>): Promise<T> {
    const last = this.#kept.get(key);
    if (last !== undefined && now < last.until) return last.value;
    const loading = this.#loading.get(key) ?? load(last).finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    const fresh = await loading;
    this.#kept.set(key, fresh);
    return fresh.value;
  }
}

export class Discovery {
  readonly #lookups: Lookups;
  readonly #delegations = new Memo<ServerName | undefined>();
  readonly #records = new Memo<SrvRecord[]>();

  constructor(lookups: Lookups) {
    this.#lookups = lookups;
  }

  /** A delegated name goes through the same steps as a server name, except that it cannot delegate again. */
  async locate(serverName: ServerName): Promise<ServerLocation> {
    const name = isExplicit(serverName) ? serverName : ((await this.#delegationOf(serverName)) ?? serverName);
    const { host, port = DEFAULT_PORT } = parseServerName(name);
    const record = isExplicit(name) ? undefined : choose(await this.#recordsOf(host));
    return { origin: `https://${record?.name ?? host}:${record?.port ?? port}`, host: name };
  }

  #delegationOf(host: string): Promise<ServerName | undefined> {
    const now = this.#lookups.clock.now();
    return this.#delegations.get(host, now, async (last) => {
      const found = await fetchDelegation(this.#lookups.egress, host, now);
      if (typeof found === "object") return { value: found.server, until: now + found.keepMs, misses: 0 };
      const misses = last?.misses ?? 0;
      const value = found === "failed" && misses < FAILURES_OUTLASTED ? last?.value : undefined;
      return { value, until: now + Math.min(FIRST_MISS_MS * 2 ** misses, MAX_MISS_MS), misses: misses + 1 };
    });
  }

  #recordsOf(host: string): Promise<SrvRecord[]> {
    const { resolveSrv, clock } = this.#lookups;
    const usable = async (service: string): Promise<SrvRecord[]> =>
      (await resolveSrv(`${service}._tcp.${host}`)).filter(({ name }) => name !== "." && isServerName(name));
    return this.#records.get(host, clock.now(), async () => {
      const records = await usable("_matrix-fed");
      const value = records.length > 0 ? records : await usable("_matrix");
      return { value, until: clock.now() + SRV_KEEP_MS, misses: 0 };
    });
  }
}

function isExplicit(name: ServerName): boolean {
  const { port, isIpLiteral } = parseServerName(name);
  return isIpLiteral || port !== undefined;
}

/** One of those of the lowest priority, drawn by weight. https://www.rfc-editor.org/rfc/rfc2782 */
function choose(records: readonly SrvRecord[]): SrvRecord | undefined {
  const best = records.reduce((lowest, { priority }) => Math.min(lowest, priority), Infinity);
  const candidates = records.filter(({ priority }) => priority === best);
  // A weight of 0 still has a small chance.
  const total = candidates.reduce((sum, { weight }) => sum + weight + 1, 0);
  let draw = Buffer.from(randomBytes(4)).readUInt32BE() % total;
  return candidates.find(({ weight }) => (draw -= weight + 1) < 0);
}
