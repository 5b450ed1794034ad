import type { Session } from "../databases/session.ts";
import { sql } from "../query/sql.ts";

/** The tables that are no part of a tenant's data, and why. A test fails on any other that lacks the tenant key. */
export const DEPLOYMENT_TABLES: ReadonlyMap<string, string> = new Map([
  ["databases", "Says where tenants can be placed."],
  ["deployment", "One row about the database itself."],
  ["migrations", "The schema's version."],
  ["operator_actions", "The record of a deletion must outlive the tenant."],
  ["operator_tasks", "The progress of a move or a deletion must outlive the rows that it removes."],
  [
    "signing_keys",
    "Part of a tenant's record: it stays in the main database, and goes in an archive's manifest.",
  ],
  ["tenant_hosts", "Part of a tenant's record, and read before the tenant is known."],
  ["tenants", "The tenants' records."],
]);

export interface Table {
  readonly name: string;
  /** In order, with their types. Without `tenant_id`, and without those that Postgres computes. */
  readonly columns: ReadonlyMap<string, string>;
  /** The columns whose values come from a sequence that all tenants share. */
  readonly counted: readonly string[];
}

interface Row {
  readonly name: string;
  readonly columns: string[];
  readonly types: string[];
  readonly counted: string[];
  readonly parents: string[];
}

/** Every table of tenants' data, each after those that it refers to. The log's head is the first. */
export async function tenantTables({ queries }: Session): Promise<Table[]> {
  const rows = await queries.rows(sql<Row>`
    SELECT relname::text AS name, a.*, ARRAY(
      SELECT p.relname::text FROM pg_constraint f JOIN pg_class p ON p.oid = f.confrelid
      WHERE f.conrelid = c.oid AND p.oid <> c.oid
    ) AS parents
    FROM pg_class c, LATERAL (
      SELECT coalesce(array_agg(attname::text ORDER BY attnum), '{}') AS columns,
        coalesce(array_agg(format_type(atttypid, atttypmod) ORDER BY attnum), '{}') AS types,
        coalesce(array_agg(attname::text) FILTER (
          WHERE pg_get_serial_sequence(attrelid::regclass::text, attname) IS NOT NULL), '{}') AS counted
      FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' AND attname <> 'tenant_id'
    ) a
    WHERE relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = current_schema()::regnamespace
      AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attname = 'tenant_id')
      AND relname <> ALL (${[...DEPLOYMENT_TABLES.keys()]}::text[])
    ORDER BY relname <> 'log_heads', relname`);
  const waiting = new Map(rows.map((row) => [row.name, row]));
  const tables: Table[] = [];
  while (waiting.size > 0) {
    const next = [...waiting.values()].find(({ parents }) => !parents.some((parent) => waiting.has(parent)));
    if (next === undefined)
      throw new Error(`These tables refer to each other: ${[...waiting.keys()].join()}`);
    const { name, columns, types, counted } = next;
    waiting.delete(name);
    tables.push({ name, counted, columns: new Map(columns.map((column, at) => [column, types[at] ?? ""])) });
  }
  return tables;
}
