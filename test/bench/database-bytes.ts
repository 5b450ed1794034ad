import { connectTo } from "../support/database.ts";

/**
 * The size of a database's tables and indexes, and how much write-ahead log it has ever written.
 * `compact` first rewrites the tables, so that dead rows and half-empty pages do not count.
 */
export async function databaseBytes(target, { compact = false } = {}) {
  const client = await connectTo(await target.databaseUrl());
  try {
    if (compact) await client.query("VACUUM FULL");
    const { rows } = await client.query(`
      SELECT sum(pg_total_relation_size(relid))::float8 AS tables, (pg_current_wal_insert_lsn() - '0/0')::float8 AS log
      FROM pg_stat_user_tables`);
    return rows[0];
  } finally {
    await client.end();
  }
}
