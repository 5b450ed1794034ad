import pg from "pg";
import type { Database } from "../databases/database.ts";
import { inSession } from "../databases/session.ts";
import type { Change } from "../log/change.ts";
import { Queries } from "../query/queries.ts";
import { sql } from "../query/sql.ts";
import { tenantTables } from "./catalogue.ts";
import { loadBatches } from "./load.ts";
import { type Batch, countRows, type Snapshot, takeSnapshot } from "./snapshot.ts";

const ROWS_AT_ONCE = 5000;

/** All of one tenant's rows in one database, whichever tables there are. Only one copy is ever not frozen. */
export class TenantCopy {
  readonly #id: number;
  readonly #url: string;
  readonly #db: Queries;

  constructor({ url, connections }: Database, id: number) {
    this.#id = id;
    this.#url = url;
    this.#db = new Queries(connections.execute, { tenantId: id });
  }

  async isLive(): Promise<boolean> {
    return (
      (await this.#db.first(sql`SELECT FROM log_heads WHERE tenant_id = $tenant AND NOT frozen`)) !==
      undefined
    );
  }

  /**
   * Waits for the writes in flight, and refuses all later ones. Logs one last change, so that replicas come to
   * ask, and gives its position. Undefined if there is no such copy.
   */
  async freeze({ kind }: Change): Promise<number | undefined> {
    const head = await this.#db.first(sql<{ position: number }>`
      WITH head AS (
        UPDATE log_heads SET frozen = true, position = position + 1
        FROM pg_advisory_xact_lock(0, $tenant) WHERE tenant_id = $tenant RETURNING position
      )
      INSERT INTO changes (tenant_id, position, kind) SELECT $tenant, position, ${kind} FROM head RETURNING position`);
    return head?.position;
  }

  /** The jobs that were running could not say that they had stopped, so they are freed too. */
  async thaw(): Promise<void> {
    await this.#db.run(sql`
      WITH thawed AS (UPDATE log_heads SET frozen = false WHERE tenant_id = $tenant AND frozen RETURNING 1)
      UPDATE jobs SET lease = NULL, leased_until = 0 FROM thawed WHERE tenant_id = $tenant AND lease IS NOT NULL`);
  }

  read<T>(use: (snapshot: Snapshot | undefined) => Promise<T>): Promise<T> {
    return inSession(this.#url, async (session) => use(await takeSnapshot(session, this.#id)));
  }

  /** Rows of an earlier `schema` are migrated on their way in. Without one, they must fit this database's. */
  load(batches: AsyncIterable<Batch>, schema?: readonly string[]): Promise<void> {
    return inSession(this.#url, (session) => loadBatches(session, this.#id, batches, schema));
  }

  /** Deletes the rows a few at a time, and the log's head last. Refuses a copy that is being served. */
  async purge(onProgress: (done: number, total: number) => Promise<void>): Promise<void> {
    if (await this.isLive())
      throw new Error(`The rows of tenant ${this.#id} are in use, so they were not deleted`);
    await inSession(this.#url, async (session) => {
      const counts = await countRows(session, (await tenantTables(session)).toReversed(), this.#id);
      const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
      let done = 0;
      for (const [name, count] of counts) {
        const table = pg.escapeIdentifier(name);
        for (let deleted = count; deleted > 0;) {
          const [row] = await session.text(
            `WITH gone AS (
               DELETE FROM ${table} WHERE tenant_id = $1
                 AND ctid = ANY (ARRAY(SELECT ctid FROM ${table} WHERE tenant_id = $1 LIMIT ${ROWS_AT_ONCE}))
               RETURNING 1
             ) SELECT count(*) FROM gone`,
            [this.#id],
          );
          deleted = Number(row?.[0]);
          await onProgress((done += deleted), total);
        }
      }
    });
  }
}
