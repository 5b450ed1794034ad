import { invalidParam } from "@insula/protocol";
import pg from "pg";
import type { Session } from "../databases/session.ts";
import { type Table, tenantTables } from "./catalogue.ts";
import type { Batch } from "./snapshot.ts";

/** Stores all of the batches or none, as a frozen copy of the tenant. */
export async function loadBatches(
  session: Session,
  id: number,
  batches: AsyncIterable<Batch>,
): Promise<void> {
  const tables = new Map((await tenantTables(session)).map((table) => [table.name, table]));
  await session.text("BEGIN");
  for await (const batch of batches) {
    const table = tables.get(batch.table);
    if (table === undefined) throw invalidParam(`There is no table of tenants' data named ${batch.table}`);
    await insert(session, id, table, batch);
  }
  const head = await session.text("UPDATE log_heads SET frozen = true WHERE tenant_id = $1 RETURNING 1", [
    id,
  ]);
  if (head.length === 0) throw invalidParam("The tenant's rows lack the head of its log");
  for (const table of tables.values()) await advanceSequences(session, id, table);
  await session.text("COMMIT");
}

async function insert(session: Session, id: number, table: Table, { columns, rows }: Batch): Promise<void> {
  const fits =
    columns.length === table.columns.size &&
    [...table.columns.keys()].every((each) => columns.includes(each));
  if (!fits || rows.some((row) => row.length !== columns.length)) {
    throw invalidParam(`The rows of ${table.name} do not have the columns of that table`);
  }
  const names = columns.map(pg.escapeIdentifier);
  const typed = columns.map((column, index) => `${names[index]}::${table.columns.get(column)}`);
  await session.text(
    `INSERT INTO ${pg.escapeIdentifier(table.name)} (tenant_id, ${names.join()}) OVERRIDING SYSTEM VALUE
     SELECT $1, ${typed.join()} FROM unnest(${names.map((_, index) => `$${index + 2}::text[]`).join()}) t (${names.join()})`,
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
