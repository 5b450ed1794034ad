import pg from "pg";
import type { Session } from "../databases/session.ts";
import { schemaOf } from "../migrate.ts";
import { type Table, tenantTables } from "./catalogue.ts";

/** Rows of one table, without their tenant's id. Each value is as Postgres writes it. */
export interface Batch {
  readonly table: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | null)[])[];
}

/** A tenant's rows as they were at one moment. */
export interface Snapshot {
  readonly frozen: boolean;
  /** The migrations that made its tables. */
  readonly schema: readonly string[];
  /** Of every table, in the order of `batches`. */
  readonly counts: ReadonlyMap<string, number>;
  readonly batches: AsyncIterable<Batch>;
}

const BATCH_BYTES = 2 * 1024 * 1024;
const FIRST_BATCH_ROWS = 16;
const MAX_BATCH_ROWS = 2000;

export async function countRows(
  session: Session,
  tables: readonly Table[],
  id: number,
): Promise<Map<string, number>> {
  const counts = tables.map(
    ({ name }) => `(SELECT count(*) FROM ${pg.escapeIdentifier(name)} WHERE tenant_id = $1)`,
  );
  const [row = []] = await session.text(`SELECT ${counts.join()}`, [id]);
  return new Map(tables.map(({ name }, index) => [name, Number(row[index])]));
}

/** Holds the session until it is closed. Undefined if the database does not have the tenant. */
export async function takeSnapshot(session: Session, id: number): Promise<Snapshot | undefined> {
  await session.text("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  const [head] = await session.text("SELECT frozen FROM log_heads WHERE tenant_id = $1", [id]);
  if (head === undefined) return undefined;
  const tables = await tenantTables(session);
  const counts = await countRows(session, tables, id);
  const filled = tables.filter(({ name }) => counts.get(name) !== 0);
  const schema = await schemaOf(session);
  return { frozen: head[0] === "t", schema, counts, batches: readBatches(session, filled, id) };
}

async function* readBatches(session: Session, tables: readonly Table[], id: number): AsyncGenerator<Batch> {
  for (const table of tables) {
    const columns = [...table.columns.keys()];
    const select = `SELECT ${columns.map(pg.escapeIdentifier).join()} FROM ${pg.escapeIdentifier(table.name)}`;
    await session.text(`DECLARE batches NO SCROLL CURSOR FOR ${select} WHERE tenant_id = $1`, [id]);
    for (let wanted = FIRST_BATCH_ROWS; wanted > 0;) {
      const rows = await session.text(`FETCH ${wanted} FROM batches`);
      if (rows.length > 0) yield { table: table.name, columns, rows };
      const bytes = rows.flat().reduce((sum, value) => sum + (value?.length ?? 0), 1);
      const fitting = Math.ceil((rows.length * BATCH_BYTES) / bytes);
      wanted = rows.length < wanted ? 0 : Math.min(fitting, wanted * 8, MAX_BATCH_ROWS);
    }
    await session.text("CLOSE batches");
  }
}
