import { StartupError } from "@insula/runtime";
import { type DataSource, MigrationExecutor, type MigrationInterface, type QueryRunner } from "typeorm";
import type { Session } from "./databases/session.ts";
import { MIGRATIONS } from "./migrations/index.ts";

const MIGRATION_LOCK = 1;
/** A migration whose name starts so only adds tables or indexes, and older versions may run on its result. */
const ADDITIVE = "add-";

/**
 * The SQL of each migration, in the order in which they are applied. A schema is named by a list of these keys, since
 * migrations are not all added in the order of their numbers.
 */
export const MIGRATION_TEXTS: ReadonlyMap<string, string> = new Map(
  MIGRATIONS.toSorted(([a], [b]) => a - b).map(([number, name, text]) => [`${number}-${name}`, text]),
);

/** Names the schema that the database has. It may have "add-" migrations that this version does not know. */
export async function schemaOf(session: Session): Promise<string[]> {
  const rows = await session.text(
    "SELECT timestamp || '-' || left(name, -14) FROM migrations ORDER BY timestamp",
  );
  return rows.map(([name]) => name ?? "");
}

export const migrationClasses = MIGRATIONS.map(
  ([number, name, text]) =>
    class implements MigrationInterface {
      // TypeORM orders migrations by the last 13 digits of their names.
      readonly name = `${name}-${String(number).padStart(13, "0")}`;
      async up(runner: QueryRunner): Promise<void> {
        await runner.query(text);
      }
      down(): Promise<void> {
        return Promise.reject(new Error("Migrations only go forward: restore a back-up instead"));
      }
    },
);

/** Applies what is missing, in one transaction and one process at a time. Returns the names applied. */
export function migrate(source: DataSource, additiveOnly = false): Promise<string[]> {
  return source.transaction(async (manager) => {
    await manager.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
    const executor = new MigrationExecutor(source, manager.queryRunner);
    const known = new Set(source.migrations.map(({ name }) => name));
    const executed = await executor.getExecutedMigrations();
    const unknown = executed.find(({ name }) => !known.has(name) && !name.startsWith(ADDITIVE));
    if (unknown !== undefined) {
      throw new StartupError(
        `The database was migrated by a newer Insula (${unknown.name}): upgrade this one`,
      );
    }
    // Nothing can be running on an empty database.
    if (additiveOnly && executed.length > 0) {
      const breaking = (await executor.getPendingMigrations()).find(({ name }) => !name.startsWith(ADDITIVE));
      if (breaking !== undefined) {
        throw new StartupError(
          `Older replicas cannot run on the migration ${breaking.name}: stop them, and then migrate without --additive-only (in the chart, set allowBreakingMigration)`,
        );
      }
    }
    return (await executor.executePendingMigrations()).map(({ name }) => name);
  });
}
