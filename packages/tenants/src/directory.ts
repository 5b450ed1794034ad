import { type Call, topic } from "@insula/bus";
import type { ServerName } from "@insula/protocol";
import { background } from "@insula/runtime";
import { TenantAwayError, type TenantRecord } from "@insula/store";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { startCursorIfBridged } from "./application-services/cursor.ts";
import { changesTopic, unlessUnavailable } from "./change-feed.ts";
import { newSigningKey, sealSettings, type TenantDefaults } from "./identity.ts";
import { announceJob, jobStatement, scheduleJob } from "./jobs/queue.ts";
import { OpenTenants } from "./open-tenants.ts";
import type { Platform } from "./platform.ts";
import { MEDIA_EXPIRY_JOB, MEDIA_EXPIRY_KEYS } from "./settings/media.ts";
import { RETENTION_REVIEW_JOB } from "./settings/retention.ts";
import { TenantSettings, type TenantSettingsInput } from "./settings/schema.ts";
import { type Tenant, TENANT_CHANGE } from "./tenant.ts";

export interface TenantSpec {
  readonly serverName: ServerName;
  /** Besides the server name. */
  readonly hosts?: readonly string[];
  readonly settings?: TenantSettingsInput;
  /** Where a new tenant is placed. */
  readonly database?: string;
}

export interface DirectoryOptions {
  readonly defaults: TenantDefaults;
  /** The tenant that answers for any host that names no other. */
  readonly fallback?: ServerName;
}

const hostsChanged = topic("hosts", z.object({}));

const POLL_MS = 3000;
const SWEEP_MS = 5 * 60_000;
/** How long a host may stay with a tenant that does not list it, if the bus loses the news of one that does. */
const INEXACT_HOST_MS = 5000;

/** Finds tenants, and follows those that this process is serving. Whatever it hands out has caught up. */
export class TenantDirectory {
  readonly #platform: Platform;
  readonly #options: DirectoryOptions;
  readonly #open: OpenTenants;
  readonly #hosts = new LRUCache<string, { id: number; exact: boolean }>({ max: 10_000 });

  private constructor(platform: Platform, options: DirectoryOptions) {
    this.#platform = platform;
    this.#options = options;
    this.#open = new OpenTenants(platform, options.defaults);
  }

  static async start(platform: Platform, options: DirectoryOptions): Promise<TenantDirectory> {
    const { bus, clock, lifecycle, store } = platform;
    const directory = new TenantDirectory(platform, options);
    lifecycle.onStop("tenants", await bus.subscribe("all", hostsChanged, () => directory.#hosts.clear()));
    lifecycle.every(POLL_MS, "poll the change log", async () =>
      background(platform.logger, "look for tenants", Promise.all(await directory.#open.poll())),
    );
    lifecycle.every(SWEEP_MS, "sweep", () => store.sweep(clock.now()));
    return directory;
  }

  /** `header` is a Host header. One with a port also matches a tenant that lists the host without it. */
  async byHost(header: string): Promise<Tenant | undefined> {
    const host = header.toLowerCase();
    const known = this.#hosts.get(host);
    if (known !== undefined) {
      const tenant = await this.byId(known.id).catch(ignoreAway);
      if (tenant !== undefined && (!known.exact || tenant.hosts.includes(host))) return tenant;
      this.#hosts.delete(host);
    }
    const { fallback } = this.#options;
    const id = await this.#platform.store.tenants.idForHost([
      host,
      host.replace(/:\d+$/, ""),
      ...(fallback === undefined ? [] : [fallback.toLowerCase()]),
    ]);
    if (id === undefined) return undefined;
    const tenant = await this.byId(id);
    const exact = tenant.hosts.includes(host);
    this.#hosts.set(host, { id, exact }, { ttl: exact ? 0 : INEXACT_HOST_MS });
    return tenant;
  }

  async byName(serverName: string): Promise<Tenant | undefined> {
    const record = await this.#platform.store.tenants.find({ serverName });
    return record && this.byId(record.id);
  }

  /** A `TenantAwayError` while the tenant is being moved or imported, and once it has been deleted. */
  async byId(id: number): Promise<Tenant> {
    try {
      return await this.#open.caughtUp(id);
    } catch (error) {
      // The handle was on a database that the tenant has left.
      return ignoreAway(error) ?? this.#open.caughtUp(id);
    }
  }

  async list(): Promise<{ serverName: string; hosts: string[] }[]> {
    const records = await this.#platform.store.tenants.list();
    return records.map(({ serverName, hosts }) => ({ serverName, hosts: hosts.map(({ host }) => host) }));
  }

  /** The settings that hold for a tenant that gives these, unless this version does not know them all. */
  withDefaults(serverName: string, given: Record<string, unknown>): TenantSettings | undefined {
    return TenantSettings.safeParse({ ...this.#options.defaults(serverName), ...given }).data;
  }

  /** Creates the tenant, or replaces its hosts and settings. Says whether it is new. */
  apply(spec: TenantSpec): Promise<boolean> {
    return this.#save(spec, true);
  }

  /** Creates the tenant if it is missing, and otherwise leaves it as it is. Says whether it is new. */
  ensure(spec: TenantSpec): Promise<boolean> {
    return this.#save(spec, false);
  }

  /** Call after changing a tenant's record. Every replica goes by the new one from its next request on. */
  async announceChange(id: number): Promise<void> {
    await (await this.byId(id)).commit({ changes: [{ kind: TENANT_CHANGE }], statements: [] });
    this.announceHosts();
  }

  /** Stops all writes to the tenant's rows, and has every replica let go of it, until its copy is thawed. */
  async freeze(record: TenantRecord): Promise<void> {
    const { store, cache, bus } = this.#platform;
    const head = await (await store.copyOf(record)).freeze({ kind: TENANT_CHANGE });
    if (head === undefined) return;
    await unlessUnavailable(cache.scoped(String(record.id)).raiseHead(head));
    bus.publish(String(record.id), changesTopic, { head, changes: [] });
  }

  /** Call after a record has come or gone by other means than `apply`. */
  announceHosts(): void {
    this.#hosts.clear();
    this.#platform.bus.publish("all", hostsChanged, {});
  }

  /** Learns now of what was written by a process that is not on the bus. */
  async refresh(): Promise<void> {
    this.#hosts.clear();
    await Promise.all(await this.#open.poll());
  }

  /** Answers a call from other services, for any tenant, until the process stops. */
  async serve<Request, Reply>(
    call: Call<Request, Reply>,
    handle: (tenant: Tenant, request: Request) => Promise<Reply>,
  ): Promise<void> {
    const { bus, lifecycle } = this.#platform;
    const stop = await bus.serve(call, async (request, scope) =>
      handle(await this.byId(Number(scope)), request),
    );
    lifecycle.onStop(call.name, stop);
  }

  async #save(
    { serverName, hosts = [], settings = {}, database }: TenantSpec,
    replace: boolean,
  ): Promise<boolean> {
    const { store, sealer } = this.#platform;
    const { keyId, seed } = newSigningKey();
    const draft = {
      serverName,
      database,
      hosts: [...new Set([serverName, ...hosts].map((host) => host.toLowerCase()))],
      sealedSettings: sealSettings(settings, sealer),
      signingKey: { keyId, sealedSeed: sealer.seal(seed) },
    };
    const { id, created } = await store.tenants.save(draft, replace);
    if (!created && !replace) return false;
    const tenant = await this.byId(id);
    const expiries = created
      ? []
      : MEDIA_EXPIRY_KEYS.map((key) => jobStatement(tenant, MEDIA_EXPIRY_JOB, { key, payload: null }));
    const before = tenant.feed.position;
    await tenant.commit({ changes: [{ kind: TENANT_CHANGE }], statements: expiries });
    await startCursorIfBridged(tenant, before);
    if (!created) announceJob(tenant, MEDIA_EXPIRY_JOB);
    if (!created && settings?.retention)
      await scheduleJob(tenant, RETENTION_REVIEW_JOB, { key: "", payload: "" });
    this.announceHosts();
    return created;
  }
}

function ignoreAway(error: unknown): undefined {
  if (!(error instanceof TenantAwayError)) throw error;
}
