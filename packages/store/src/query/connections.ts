import { beforeScrape, gauge, type Logger } from "@insula/runtime";
import pg from "pg";
import { isReusable, translateError } from "./errors.ts";
import { hangUpIfSilent, poolOptions, STATEMENT_TIMEOUT_MS } from "./link.ts";
import { type PipelineResult, runPipeline } from "./pipeline.ts";
import type { BoundStatement } from "./sql.ts";

/** Somewhere to run statements: any connection of a pool, or the one that holds a transaction open. */
export type Executor = (statements: readonly BoundStatement[]) => Promise<PipelineResult>;

const pools = new Set<pg.Pool>();
const pooled = gauge("database_connections", "Connections in this process's pools", ["state"]);
const queued = gauge("database_waiting_statements", "Statements that are waiting for a connection");

beforeScrape(() => {
  const total = (count: (pool: pg.Pool) => number): number =>
    [...pools].reduce((sum, pool) => sum + count(pool), 0);
  const idle = total((pool) => pool.idleCount);
  pooled.set({ state: "idle" }, idle);
  pooled.set({ state: "busy" }, total((pool) => pool.totalCount) - idle);
  queued.set(total((pool) => pool.waitingCount));
});

export class Connections {
  readonly size: number;
  readonly #pool: pg.Pool;
  readonly #silenceMs: number;

  constructor(url: string, size: number, logger: Logger, silenceMs: number) {
    this.size = size;
    this.#silenceMs = silenceMs;
    this.#pool = new pg.Pool({
      ...poolOptions(url),
      max: size,
      idleTimeoutMillis: 60_000,
      statement_timeout: STATEMENT_TIMEOUT_MS,
      // Ends the locks of a process that froze inside a transaction.
      idle_in_transaction_session_timeout: STATEMENT_TIMEOUT_MS,
    });
    pools.add(this.#pool);
    this.#pool.on("error", ({ message }) =>
      logger.warn({ cause: message }, "Lost an idle database connection"),
    );
  }

  readonly execute: Executor = async (statements) => {
    const client = await this.#connect();
    const outcome = await this.#run(client, statements);
    client.release(outcome.error !== undefined && !isReusable(outcome.error));
    return outcome;
  };

  async transaction<T>(work: (execute: Executor) => Promise<T>): Promise<T> {
    const client = await this.#connect();
    let failure: unknown;
    const execute: Executor = async (statements) => {
      const outcome = await this.#run(client, statements);
      failure ??= outcome.error;
      return outcome;
    };
    // After any failure Postgres takes COMMIT for ROLLBACK, and reports no error.
    const command = async (text: string): Promise<void> => {
      await execute([{ text, values: [] }]);
      if (failure !== undefined) throw translateError(failure);
    };
    let broken = false;
    try {
      await command("BEGIN");
      const result = await work(execute);
      await command("COMMIT");
      return result;
    } catch (error) {
      broken =
        (failure !== undefined && !isReusable(failure)) ||
        (await this.#run(client, [{ text: "ROLLBACK", values: [] }])).error !== undefined;
      throw error;
    } finally {
      client.release(broken);
    }
  }

  close(): Promise<void> {
    pools.delete(this.#pool);
    return this.#pool.end();
  }

  #run(client: pg.PoolClient, statements: readonly BoundStatement[]): Promise<PipelineResult> {
    return runPipeline(client, statements).finally(hangUpIfSilent(client, this.#silenceMs));
  }

  async #connect(): Promise<pg.PoolClient> {
    try {
      return await this.#pool.connect();
    } catch (error) {
      throw translateError(error);
    }
  }
}
