// The embedded Postgres has no pg_dump. These two texts, run by a superuser in an empty database, restore it.
import pg from "pg";
import { MIGRATION_TEXTS } from "../../packages/store/src/migrate.ts";
import { connectTo } from "../support/database.ts";

const TYPEORM_TABLE = `
  CREATE TABLE migrations (id serial PRIMARY KEY, "timestamp" bigint NOT NULL, name varchar NOT NULL);
`;

export function schemaText(names) {
  return TYPEORM_TABLE + names.map((name) => `\n-- ${name}${MIGRATION_TEXTS.get(name)}`).join("");
}

/** Gives the SQL, and the names of the tables that have no rows. */
export async function dumpRows(url) {
  const client = await connectTo(url);
  const types = { getTypeParser: () => (value) => value };
  const rowsOf = async (text) => (await client.query({ text, types, rowMode: "array" })).rows;
  try {
    const tables = await rowsOf(`
      SELECT quote_ident(table_name), string_agg(quote_ident(column_name), ', ' ORDER BY ordinal_position)
      FROM information_schema.columns WHERE table_schema = 'public' AND is_generated = 'NEVER' GROUP BY 1 ORDER BY 1`);
    const lines = [
      "-- Turns off foreign keys, so that the tables can come in any order.",
      "SET session_replication_role = replica;",
    ];
    const empty = [];
    const literal = (value) => (value === null ? "NULL" : pg.escapeLiteral(value).trim());
    for (const [name, columns] of tables) {
      const rows = (await rowsOf(`SELECT ${columns} FROM ${name}`)).map(
        (row) => `(${row.map(literal).join()})`,
      );
      lines.push(`DELETE FROM ${name};`);
      if (rows.length === 0) empty.push(name);
      else
        lines.push(`INSERT INTO ${name} (${columns}) OVERRIDING SYSTEM VALUE VALUES\n${rows.join(",\n")};`);
    }
    const counters = await rowsOf(
      "SELECT sequencename, last_value FROM pg_sequences WHERE last_value > 0 ORDER BY 1",
    );
    lines.push(...counters.map(([name, value]) => `SELECT setval('${name}', ${value});`));
    return { text: `${lines.join("\n")}\n`, empty };
  } finally {
    await client.end();
  }
}
