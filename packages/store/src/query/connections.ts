import { beforeScrape, gauge, type Logger } from "@insula/runtime";
import pg from "pg";
import { isRefusal, translateError } from "./errors.ts";
import { type PipelineResult, runPipeline } from "./pipeline.ts";
import type { BoundStatement } from "./sql.ts";

/** Somewhere to run statements: any connection of a pool, or the one that holds a transaction open. */
export type Executor = (statements: readonly BoundStatement[]) => Promise<PipelineResult>;

/** How long a statement may wait for a connection. */
export const PATIENCE_MS = 10_000;
const STATEMENT_TIMEOUT_MS = 30_000;
/** A server that is still there has given up on the statement by then, and said so. */
const SILENCE_MS = STATEMENT_TIMEOUT_MS + 10_000;

const pools = new Set<pg.Pool>();
const pooled = gauge("database_connections", "Connections in this process's pools", ["state"]);
const queued = gauge("database_waiting_queries", "Queries that are waiting for a connection");

beforeScrape(() => {
  const total = (count: (pool: pg.Pool) => number): number =>
    [...pools].reduce((sum, pool) => sum + count(pool), 0);
  const idle = total((pool) => pool.idleCount);
  pooled.set({ state: "idle" }, idle);
  pooled.set({ state: "busy" }, total((pool) => pool.totalCount) - idle);
  queued.set(total((pool) => pool.waitingCount));
});

function ignoreError(): void {
  // A connection that breaks while it is checked out also fails the statement that is running, or the next one.
}

export class Connections {
  readonly size: number;
  readonly #pool: pg.Pool;
  readonly #silenceMs: number;

  constructor(url: string, size: number, logger: Logger, silenceMs = SILENCE_MS) {
    this.size = size;
    this.#silenceMs = silenceMs;
    this.#pool = new pg.Pool({
      connectionString: url,
      max: size,
      application_name: "insula",
      keepAlive: true,
      connectionTimeoutMillis: PATIENCE_MS,
      idleTimeoutMillis: 60_000,
      statement_timeout: STATEMENT_TIMEOUT_MS,
      // Ends the locks of a process that froze inside a transaction.
      idle_in_transaction_session_timeout: STATEMENT_TIMEOUT_MS,
    });
    pools.add(this.#pool);
    this.#pool.on("connect", (client) => client.on("error", ignoreError));
    this.#pool.on("error", ({ message }) =>
      logger.warn({ cause: message }, "Lost an idle database connection"),
    );
  }

  readonly execute: Executor = async (statements) => {
    const client = await this.#connect();
    const outcome = await this.#run(client, statements);
    client.release(outcome.error !== undefined && !isRefusal(outcome.error));
    return outcome;
  };

  async transaction<T>(work: (execute: Executor) => Promise<T>): Promise<T> {
    const client = await this.#connect();
    const command = async (text: string): Promise<unknown> =>
      (await this.#run(client, [{ text, values: [] }])).error;
    let broken = false;
    try {
      const notBegun = await command("BEGIN");
      if (notBegun !== undefined) throw translateError(notBegun);
      const result = await work((statements) => this.#run(client, statements));
      const notCommitted = await command("COMMIT");
      if (notCommitted !== undefined) throw translateError(notCommitted);
      return result;
    } catch (error) {
      broken = (await command("ROLLBACK")) !== undefined;
      throw error;
    } finally {
      client.release(broken);
    }
  }

  close(): Promise<void> {
    pools.delete(this.#pool);
    return this.#pool.end();
  }

  /** A server that vanishes in a failover closes nothing, and a tenant's every write would wait for this one. */
  async #run(client: pg.PoolClient, statements: readonly BoundStatement[]): Promise<PipelineResult> {
    const hangUp = (): unknown => client.connection.stream.destroy(new Error("it did not answer"));
    const timer = setTimeout(hangUp, this.#silenceMs);
    try {
      return await runPipeline(client, statements);
    } finally {
      clearTimeout(timer);
    }
  }

  async #connect(): Promise<pg.PoolClient> {
    try {
      return await this.#pool.connect();
    } catch (error) {
      throw translateError(error);
    }
  }
}
