import { type Sealer, StartupError } from "@insula/runtime";
import { type DatabaseOptions, openDatabase } from "./databases/database.ts";
import { Databases } from "./databases/databases.ts";
import { Session } from "./databases/session.ts";
import type { TenantRecord } from "./directory/entities.ts";
import { TenantRecords } from "./directory/tenant-records.ts";
import { Queries } from "./query/queries.ts";
import { sql } from "./query/sql.ts";
import { translated } from "./query/typeorm-errors.ts";
import { sweep } from "./sweep.ts";
import { TenantCopy } from "./tenant-data/tenant-copy.ts";
import { TenantDb } from "./tenant-db.ts";

type Placement = Pick<TenantRecord, "id" | "database">;

export interface Store {
  readonly deploymentId: string;
  /** The migrations that opening the store applied. */
  readonly migrated: readonly string[];
  readonly tenants: TenantRecords;
  readonly databases: Databases;
  /** For the tables of the deployment itself, which are not any one tenant's. */
  readonly directory: Queries;
  /**
   * For workers that ask which tenants have work. It asks every database, and joins their rows. Everything else goes
   * through `forTenant`.
   */
  readonly acrossTenants: Queries;
  forTenant(placement: Placement): Promise<TenantDb>;
  copyOf(placement: Placement): Promise<TenantCopy>;
  /** On the main database. The caller closes it. */
  openSession(): Promise<Session>;
  /** Rejects if the main database does not answer. It does not wait behind other statements. */
  ping(): Promise<void>;
  sweep(now: number): Promise<void>;
  close(): Promise<void>;
}

/** Connects to the main database, and brings its schema up to date. */
export async function openStore(options: DatabaseOptions & { readonly sealer: Sealer }): Promise<Store> {
  const main = await openDatabase(options);
  if (main.home !== null) {
    await main.close();
    throw new StartupError(
      "This database holds tenants for another: give the URL of the deployment's main one",
    );
  }
  const databases = new Databases(main, options);
  return {
    deploymentId: main.id,
    migrated: main.migrated,
    tenants: new TenantRecords(databases),
    databases,
    directory: databases.directory,
    acrossTenants: new Queries(databases.executeEverywhere, {}),
    forTenant: async ({ id, database }) => new TenantDb(id, await databases.get(database)),
    copyOf: async ({ id, database }) => new TenantCopy(await databases.get(database), id),
    openSession: () => Session.open(main.url),
    ping: () => new Queries(main.probes.execute, {}).run(sql`SELECT 1`),
    async sweep(now) {
      for (const { source } of await databases.inUse()) await translated(sweep(source, now));
    },
    close: () => databases.close(),
  };
}
