import pg from "pg";
import { askRunningServer } from "../../packages/cli/src/data-folder/lock.ts";

/** Where the deployment keeps its data, in either kind of stack. */
export async function storageOf({ env }) {
  if (env.INSULA_DATABASE_URL === undefined) return askRunningServer(env.INSULA_DATA_DIR);
  return { databaseUrl: env.INSULA_DATABASE_URL, secretKey: env.INSULA_SECRET_KEY };
}

export async function connectTo(url) {
  const client = new pg.Client(url);
  await client.connect();
  return client;
}

/** For what no endpoint shows. It gives the rows of all tenants of the main database. */
export async function queryDatabase({ deployment }, text, values) {
  const client = await connectTo((await storageOf(deployment)).databaseUrl);
  return (await client.query(text, values).finally(() => client.end())).rows;
}

/** Makes an empty database on the deployment's Postgres, and gives its URL. */
export async function createDatabase(deployment, name) {
  await queryDatabase({ deployment }, `CREATE DATABASE ${name}`);
  return Object.assign(new URL((await storageOf(deployment)).databaseUrl), { pathname: `/${name}` }).href;
}

export async function tenantIdOf(server) {
  return (await queryDatabase(server, "SELECT id FROM tenants WHERE server_name = $1", [server.name]))[0].id;
}

/** The tenant's rows in each table that has any, without its id. It does not use Insula's own list of tables. */
export async function rowsOfTenant(url, id) {
  const client = await connectTo(url);
  try {
    const { rows: tables } = await client.query(`
      SELECT table_name FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'tenant_id'`);
    const selects = tables.map(
      ({ table_name: name }) => `
      SELECT '${name}' AS name, jsonb_agg(to_jsonb(t) - 'tenant_id' ORDER BY (to_jsonb(t) - 'tenant_id')::text) AS rows
      FROM ${name} t WHERE tenant_id = $1 HAVING count(*) > 0`,
    );
    const { rows } = await client.query(selects.join(" UNION ALL "), [id]);
    return Object.fromEntries(rows.map((table) => [table.name, table.rows]));
  } finally {
    await client.end();
  }
}
