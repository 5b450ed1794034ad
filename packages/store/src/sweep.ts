import type { DataSource } from "typeorm";

/** How many changes each tenant keeps, for replicas that fall behind. */
const CHANGES_KEPT = 10_000;
const ROWS_AT_ONCE = 5000;
const MAX_ROUNDS = 100;

/** Deletes expired rows and old changes, for all tenants. Any number of processes may do so at once. */
export async function sweep(source: DataSource, now: number): Promise<void> {
  const expiring = await source.query<{ name: string }[]>(`
    SELECT quote_ident(table_name) AS name FROM information_schema.columns
    WHERE table_schema = current_schema() AND column_name = 'expires_at'`);
  for (const { name } of expiring) {
    await deleteInRounds(source, name, `SELECT ctid FROM ${name} t WHERE expires_at < $1`, now);
  }
  await deleteInRounds(
    source,
    "changes",
    `SELECT t.ctid FROM log_heads h JOIN changes t ON t.tenant_id = h.tenant_id AND t.position <= least(
       h.position - $1, (SELECT min(position) FROM log_cursors c WHERE c.tenant_id = h.tenant_id))
     WHERE h.position > $1`,
    CHANGES_KEPT,
  );
}

async function deleteInRounds(
  source: DataSource,
  table: string,
  select: string,
  bound: number,
): Promise<void> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [, deleted] = await source.query<[unknown, number]>(
      `DELETE FROM ${table} WHERE ctid = ANY (ARRAY(${select} LIMIT ${ROWS_AT_ONCE} FOR UPDATE OF t SKIP LOCKED))`,
      [bound],
    );
    if (deleted < ROWS_AT_ONCE) return;
  }
}
