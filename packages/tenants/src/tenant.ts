import { setMaxListeners } from "node:events";
import type { TenantCache } from "@insula/cache";
import { type ServerName, serverNameOf, type SigningKey } from "@insula/protocol";
import { type Clock, type Logger, type Sealer, sharedLookup } from "@insula/runtime";
import type { GroupCommit, Receipt, TenantDb, TenantRecord, Write } from "@insula/store";
import { ChangeFeed } from "./change-feed.ts";
import type { OldKey, TenantIdentity } from "./identity.ts";
import type { Platform } from "./platform.ts";
import type { TenantSettings } from "./settings/schema.ts";
import { TenantBus } from "./tenant-bus.ts";

/** The tenant's hosts, settings or keys changed. */
export const TENANT_CHANGE = "tenant";

interface Parts {
  readonly id: number;
  readonly db: TenantDb;
  readonly cache: TenantCache;
  readonly bus: TenantBus;
  readonly logger: Logger;
  readonly feed: ChangeFeed;
  readonly identity: TenantIdentity;
  readonly loadIdentity: () => Promise<TenantIdentity>;
}

/** Everything that code may touch on behalf of one server name. Nothing reached from here names another. */
export class Tenant {
  readonly id: number;
  readonly serverName: ServerName;
  readonly db: TenantDb;
  readonly cache: TenantCache;
  readonly bus: TenantBus;
  readonly feed: ChangeFeed;
  readonly logger: Logger;
  readonly clock: Clock;
  readonly sealer: Sealer;
  /** Aborted when the process begins to stop, or the tenant leaves the database that this handle is on. */
  readonly stopping: AbortSignal;
  /** What all of the process's local caches may hold together. */
  readonly cacheBytes: number;
  readonly #log: GroupCommit;
  readonly #loadIdentity: () => Promise<TenantIdentity>;
  #identity: TenantIdentity;
  #identityWanted = 0;
  #identityLoaded = 0;

  private constructor(platform: Platform, parts: Parts) {
    this.id = parts.id;
    this.serverName = parts.identity.serverName;
    this.db = parts.db;
    this.cache = parts.cache;
    this.bus = parts.bus;
    this.feed = parts.feed;
    this.logger = parts.logger;
    this.clock = platform.clock;
    this.sealer = platform.sealer;
    this.stopping = AbortSignal.any([platform.lifecycle.signal, parts.db.closed]);
    setMaxListeners(0, this.stopping);
    this.cacheBytes = platform.settings.cacheMegabytes * 1024 * 1024;
    this.#identity = parts.identity;
    this.#loadIdentity = parts.loadIdentity;
    this.#log = parts.db.groupCommit((changes, head) => parts.feed.announce(changes, head));
  }

  static async open(
    platform: Platform,
    record: TenantRecord,
    loadIdentity: () => Promise<TenantIdentity>,
  ): Promise<Tenant> {
    const { id } = record;
    const sources = {
      db: await platform.store.forTenant(record),
      cache: platform.cache.scoped(String(id)),
      bus: new TenantBus(platform.bus, id),
      logger: platform.logger.child({ tenant: id }),
    };
    try {
      const feed = await ChangeFeed.follow(sources);
      const followedFrom = feed.position;
      const identity = await loadIdentity();
      const tenant = new Tenant(platform, { ...sources, id, feed, identity, loadIdentity });
      if (feed.position !== followedFrom) tenant.#identityWanted++;
      feed.listen({
        onChanges(changes) {
          if (changes.some(({ kind }) => kind === TENANT_CHANGE)) tenant.#identityWanted++;
        },
        onReset: () => tenant.#identityWanted++,
      });
      return tenant;
    } catch (error) {
      sources.bus.close();
      throw error;
    }
  }

  get settings(): TenantSettings {
    return this.#identity.settings;
  }

  get hosts(): readonly string[] {
    return this.#identity.hosts;
  }

  get signingKey(): SigningKey {
    return this.#identity.signingKey;
  }

  get oldKeys(): readonly OldKey[] {
    return this.#identity.oldKeys;
  }

  /** Set while the tenant is suspended: what its users are told. */
  get suspension(): string | undefined {
    return this.#identity.suspension;
  }

  /** With no trailing slash. */
  get publicUrl(): string {
    return this.settings.public_url ?? `https://${this.serverName}`;
  }

  /** Whether a user id or a room alias is this tenant's own. */
  owns(id: Parameters<typeof serverNameOf>[0]): boolean {
    return serverNameOf(id) === this.serverName;
  }

  /** Resolves once the write is durable, and visible to the next request on any replica. */
  commit(write: Write): Promise<Receipt> {
    return this.#log.commit(write);
  }

  /**
   * Brings every local cache up to date with acknowledged writes. The directory does this before it hands a
   * tenant out; call it again after waiting for another process to write.
   */
  async catchUp(): Promise<void> {
    await this.feed.catchUp();
    if (this.#identityLoaded < this.#identityWanted) await this.#reloadIdentity();
  }

  readonly #reloadIdentity = sharedLookup(async (): Promise<void> => {
    const wanted = this.#identityWanted;
    this.#identity = await this.#loadIdentity();
    this.#identityLoaded = wanted;
  });
}

/** State that a feature keeps in memory for each tenant. It is dropped with the tenant when that goes idle. */
export function perTenant<T extends object>(create: (tenant: Tenant) => T): (tenant: Tenant) => T {
  const states = new WeakMap<Tenant, T>();
  return (tenant) => {
    let state = states.get(tenant);
    if (state === undefined) states.set(tenant, (state = create(tenant)));
    return state;
  };
}
