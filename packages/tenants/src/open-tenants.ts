import { gauge } from "@insula/runtime";
import { sql, TenantAwayError, type TenantRecord } from "@insula/store";
import { unlessUnavailable } from "./change-feed.ts";
import { identityOf, type TenantDefaults } from "./identity.ts";
import type { Platform } from "./platform.ts";
import { Tenant } from "./tenant.ts";

const changesBehind = gauge(
  "change_log_lag",
  "Committed changes that this process had not heard of when it last asked Postgres, in all its tenants",
);

/** Longer than any long-poll. A handle that outlives this still works, but hears of changes only by asking. */
const IDLE_MS = 10 * 60_000;

/** The handles of the tenants that this process is serving. Each is opened at its first use, and let go when idle. */
export class OpenTenants {
  readonly #platform: Platform;
  readonly #defaults: TenantDefaults;
  readonly #open = new Map<number, { readonly tenant: Promise<Tenant>; lastUsed: number }>();

  constructor(platform: Platform, defaults: TenantDefaults) {
    this.#platform = platform;
    this.#defaults = defaults;
  }

  async caughtUp(id: number): Promise<Tenant> {
    let entry = this.#open.get(id);
    if (entry === undefined) this.#open.set(id, (entry = { tenant: this.#openTenant(id), lastUsed: 0 }));
    entry.lastUsed = this.#platform.clock.now();
    const tenant = await entry.tenant;
    await tenant.catchUp();
    return tenant;
  }

  async #openTenant(id: number): Promise<Tenant> {
    const { store, sealer } = this.#platform;
    const find = async (): Promise<TenantRecord> => {
      const record = await store.tenants.find({ id });
      if (record === undefined) throw new TenantAwayError();
      return record;
    };
    try {
      const tenant = await Tenant.open(this.#platform, await find(), async () =>
        identityOf(await find(), sealer, this.#defaults),
      );
      if (tenant.db.closed.aborted) {
        tenant.bus.close();
        throw new TenantAwayError();
      }
      const entry = this.#open.get(id);
      tenant.db.closed.addEventListener("abort", () => {
        if (this.#open.get(id) === entry) this.#open.delete(id);
        tenant.bus.close();
      });
      return tenant;
    } catch (error) {
      this.#open.delete(id);
      throw error;
    }
  }

  /**
   * One query, however many tenants are open, and none when all are idle. Gives the searches for those that it did
   * not find, which a database that is down must not be allowed to hold up.
   */
  async poll(): Promise<Promise<void>[]> {
    const { store, clock } = this.#platform;
    const open = new Map(this.#open);
    if (open.size === 0) return [];
    const rows = await unlessUnavailable(
      store.acrossTenants.rows(sql<{ tenant_id: number; position: number }>`
        SELECT tenant_id, position FROM log_heads WHERE tenant_id = ANY (${[...open.keys()]}::integer[]) AND NOT frozen`),
    );
    if (rows === undefined) return [];
    const searches: Promise<void>[] = [];
    const heads = new Map(rows.map((row) => [row.tenant_id, row.position]));
    let behind = 0;
    for (const [id, entry] of open) {
      const head = heads.get(id);
      if (head === undefined) {
        // If it has left its database, the feed finds that out by asking.
        searches.push(unlessUnavailable(entry.tenant.then(({ feed }) => feed.reach(Infinity))));
        continue;
      }
      const tenant = await unlessUnavailable(entry.tenant);
      if (tenant === undefined) continue;
      behind += Math.max(0, head - tenant.feed.position);
      await unlessUnavailable(tenant.feed.reach(head));
      if (clock.now() - entry.lastUsed < IDLE_MS || this.#open.get(id) !== entry) continue;
      this.#open.delete(id);
      tenant.bus.close();
    }
    changesBehind.set(behind);
    return searches;
  }
}
