import { invalidParam } from "@insula/protocol";
import pg from "pg";
import type { Session } from "../databases/session.ts";
import { MIGRATION_TEXTS } from "../migrate.ts";
import { type Table, tenantTables } from "./catalogue.ts";
import type { Batch } from "./snapshot.ts";

/** An import gives a tenant a new id. These columns hold the id too, so each has the SQL that puts in the new one. */
const WITH_TENANT_ID: ReadonlyMap<string, (value: string) => string> = new Map([
  [
    "search_entries.terms",
    (terms) => `ARRAY(SELECT ($1::integer::bigint << 32) | (term & 4294967295) FROM unnest(${terms}) term)`,
  ],
]);

/** Stores all of the batches or none, as a frozen copy of the tenant. */
export async function loadBatches(
  session: Session,
  id: number,
  batches: AsyncIterable<Batch>,
  schema: readonly string[] = [...MIGRATION_TEXTS.keys()],
): Promise<void> {
  const isCurrent = [...MIGRATION_TEXTS.keys()].every((name) => schema.includes(name));
  const fill = (): Promise<void> => insertAll(session, id, batches);
  await session.text("BEGIN");
  await (isCurrent ? fill() : fillFromEarlierSchema(session, id, schema, fill));
  const head = await session.text("UPDATE log_heads SET frozen = true WHERE tenant_id = $1 RETURNING 1", [
    id,
  ]);
  if (head.length === 0) throw invalidParam("The tenant's rows lack the head of its log");
  await session.text("COMMIT");
}

async function insertAll(session: Session, id: number, batches: AsyncIterable<Batch>): Promise<void> {
  const tables = new Map((await tenantTables(session)).map((table) => [table.name, table]));
  for await (const batch of batches) {
    const table = tables.get(batch.table);
    if (table === undefined) throw invalidParam(`There is no table of tenants' data named ${batch.table}`);
    await insert(session, id, table, batch);
  }
  for (const table of tables.values()) await advanceSequences(session, id, table);
}

/**
 * Builds the earlier schema beside the real one, fills it, migrates it and copies from it. It is made and dropped
 * within the caller's transaction, so no other connection sees it, and no crash can leave it behind.
 */
async function fillFromEarlierSchema(
  session: Session,
  id: number,
  schema: readonly string[],
  fill: () => Promise<void>,
): Promise<void> {
  const [[usualPath, mayCreate] = []] = await session.text(
    "SELECT current_setting('search_path'), has_database_privilege(current_database(), 'CREATE')",
  );
  if (mayCreate !== "t") {
    throw invalidParam(
      "To import an archive of an earlier version, Insula's role needs the CREATE privilege on the database",
    );
  }
  const scratch = `insula_import_${id}`;
  await session.text(`CREATE SCHEMA ${scratch}`);
  // With nothing else on the path, a migration cannot reach a real table.
  await session.text(`SET LOCAL search_path = ${scratch}`);
  for (const [name, text] of MIGRATION_TEXTS) if (schema.includes(name)) await session.text(text);
  await fill();
  for (const [name, text] of MIGRATION_TEXTS) if (!schema.includes(name)) await session.text(text);
  const tables = await tenantTables(session);

  await session.text("SELECT set_config('search_path', $1, true)", [usualPath]);
  for (const table of tables) {
    const name = pg.escapeIdentifier(table.name);
    const columns = ["tenant_id", ...table.columns.keys()].map(pg.escapeIdentifier).join();
    await session.text(
      `INSERT INTO ${name} (${columns}) OVERRIDING SYSTEM VALUE
       SELECT ${columns} FROM ${scratch}.${name} WHERE tenant_id = $1`,
      [id],
    );
    await advanceSequences(session, id, table);
  }
  await session.text(`DROP SCHEMA ${scratch} CASCADE`);
}

async function insert(session: Session, id: number, table: Table, { columns, rows }: Batch): Promise<void> {
  const fits =
    columns.length === table.columns.size &&
    [...table.columns.keys()].every((each) => columns.includes(each));
  if (!fits || rows.some((row) => row.length !== columns.length)) {
    throw invalidParam(`The rows of ${table.name} do not have the columns of that table`);
  }
  const names = columns.map(pg.escapeIdentifier);
  const typed = columns.map((column, index) => {
    const value = `${names[index]}::${table.columns.get(column)}`;
    return WITH_TENANT_ID.get(`${table.name}.${column}`)?.(value) ?? value;
  });
  await session.text(
    `INSERT INTO ${pg.escapeIdentifier(table.name)} (tenant_id, ${names.join()}) OVERRIDING SYSTEM VALUE
     SELECT $1::integer, ${typed.join()} FROM unnest(${names.map((_, index) => `$${index + 2}::text[]`).join()}) t (${names.join()})`,
    [id, ...columns.map((_, index) => rows.map((row) => row[index]))],
  );
}

/** What the tenant queues from now on must come after what it had queued. */
async function advanceSequences(session: Session, id: number, { name, counted }: Table): Promise<void> {
  const table = pg.escapeIdentifier(name);
  for (const column of counted) {
    await session.text(
      `SELECT setval(counter, highest)
       FROM (SELECT max(${pg.escapeIdentifier(column)}) AS highest FROM ${table} WHERE tenant_id = $1) h,
         pg_get_serial_sequence($2, $3) counter
       WHERE highest > coalesce(pg_sequence_last_value(counter::regclass), 0)`,
      [id, table, column],
    );
  }
}
