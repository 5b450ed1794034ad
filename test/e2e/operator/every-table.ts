import { connectTo } from "../../support/database.ts";

/** Later than anything expires, and than any job is due. */
const LATE = 2 ** 52;

const VALUES = {
  text: "x \\ \" ' , {}",
  boolean: false,
  smallint: 7,
  integer: 7,
  bigint: LATE,
  bytea: Buffer.from([0, 92, 255]),
  ARRAY: "{7,NULL}",
  tsvector: "a:1 b:2",
  "double precision": 0.1,
};

async function tablesOf(client) {
  const { rows } = await client.query(`
    SELECT table_name AS name, json_object_agg(column_name, data_type ORDER BY ordinal_position) AS columns
    FROM information_schema.columns WHERE table_schema = 'public' AND is_generated = 'NEVER' AND is_identity = 'NO'
    GROUP BY table_name`);
  return rows;
}

/** Gives the tenant a row in each of the tables. Columns of one type all get one value, so references hold. */
export async function fillTables(url, id, names, sealer) {
  const client = await connectTo(url);
  try {
    await client.query("SET session_replication_role = replica");
    const { rows: choices } = await client.query(`
      SELECT conrelid::regclass || '.' || attname AS place, substring(pg_get_constraintdef(c.oid) FROM '''(.*?)''') AS first
      FROM pg_constraint c JOIN pg_attribute ON attrelid = conrelid AND conkey = ARRAY[attnum] WHERE contype = 'c'`);
    for (const { name, columns } of (await tablesOf(client)).filter((table) => names.includes(table.name))) {
      const values = Object.entries(columns).map(([column, type]) => {
        if (!(type in VALUES)) throw new Error(`Give every-table.ts a value of the type ${String(type)}`);
        if (column === "tenant_id") return id;
        const choice = choices.find(({ place }) => place === `${name}.${column}`)?.first;
        if (choice) return choice;
        return column.startsWith("sealed") ? sealer.seal(Buffer.from("a secret")) : VALUES[type];
      });
      const quoted = Object.keys(columns).map((column) => `"${column}"`);
      const placeholders = values.map((_, index) => `$${index + 1}`);
      await client.query(
        `INSERT INTO ${name} (${quoted.join()}) VALUES (${placeholders.join()}) ON CONFLICT DO NOTHING`,
        values,
      );
    }
  } finally {
    await client.end();
  }
}
