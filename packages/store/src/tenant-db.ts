import { sharedLookup } from "@insula/runtime";
import type { Database } from "./databases/database.ts";
import { Gate } from "./gate.ts";
import { type Announcer, GroupCommit } from "./log/group-commit.ts";
import type { Executor } from "./query/connections.ts";
import { PoolShare } from "./query/pool-share.ts";
import { Queries } from "./query/queries.ts";
import { sql } from "./query/sql.ts";
import { Turns } from "./turns.ts";

const ID_BLOCK = 1024;

/** The database as one tenant sees it. */
export class TenantDb extends Queries {
  readonly #tenantId: number;
  readonly #connections: PoolShare;
  readonly #locks: PoolShare;
  /** Commits go one at a time, and do not wait behind the tenant's reads. */
  readonly #commit: Executor;
  readonly #gate: Gate;
  readonly #turns = new Turns();
  #nextId = 0;
  #endOfIds = 0;

  constructor(tenantId: number, database: Database) {
    const gate = new Gate(tenantId, database);
    const connections = new PoolShare(database.connections);
    super(gate.forAnyStatement(connections.execute), { tenantId });
    this.#tenantId = tenantId;
    this.#connections = connections;
    this.#locks = new PoolShare(database.locks);
    this.#commit = database.connections.execute;
    this.#gate = gate;
  }

  /** Aborted once the tenant is known to have left this database. Every statement then fails. */
  get closed(): AbortSignal {
    return this.#gate.closed;
  }

  close(): void {
    this.#gate.close();
  }

  /**
   * For a read followed by a write that depends on it. Transactions of one name run one at a time, in all processes.
   * Inside, use only `tx`, and make no network call.
   */
  transaction<T>(name: string, work: (tx: Queries) => Promise<T>): Promise<T> {
    return this.#locked(this.#connections, name, work);
  }

  /**
   * Runs `work` while no other process runs work under the same name. The lock is lost silently if its
   * connection is, so it reduces conflicts but does not replace a `guard`. Locks must not nest.
   */
  withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.#locked(this.#locks, name, work);
  }

  /** An integer that is unique in the tenant, known before the row that uses it is written. Not ordered. */
  async nextId(): Promise<number> {
    while (this.#nextId === this.#endOfIds) await this.#reserveIds();
    return this.#nextId++;
  }

  groupCommit(announce: Announcer): GroupCommit {
    return new GroupCommit(this.#gate.forCommits(this.#commit), this.#tenantId, announce);
  }

  /** However many wait for one name, they take one connection from the pool that every tenant shares. */
  #locked<T>(pool: PoolShare, name: string, work: (tx: Queries) => Promise<T>): Promise<T> {
    return this.#turns.take(name, () =>
      pool.transaction(async (execute) => {
        const tx = new Queries(this.#gate.forAnyStatement(execute), { tenantId: this.#tenantId });
        await tx.run(sql`SELECT pg_advisory_xact_lock($tenant, hashtext(${name}))`);
        return work(tx);
      }),
    );
  }

  readonly #reserveIds = sharedLookup(async (): Promise<void> => {
    if (this.#nextId < this.#endOfIds) return;
    const block = await this.first(sql<{ next_id: number }>`
      UPDATE id_counters SET next_id = next_id + ${ID_BLOCK} WHERE tenant_id = $tenant RETURNING next_id`);
    if (block === undefined) throw new Error(`Tenant ${this.#tenantId} no longer exists`);
    this.#endOfIds = block.next_id;
    this.#nextId = block.next_id - ID_BLOCK;
  });
}
