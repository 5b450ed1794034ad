import { Semaphore, UnavailableError } from "@insula/runtime";
import type { Connections, Executor } from "./connections.ts";
import { PATIENCE_MS } from "./link.ts";

const SHARE = 0.75;
const MAX_WAITING = 10_000;

/**
 * One tenant's use of a pool that all tenants share. Its backlog waits here and not in the pool's queue, and it never
 * holds every connection, so another tenant's statement does not wait behind it.
 */
export class PoolShare {
  readonly #pool: Connections;
  readonly #slots: Semaphore;

  constructor(pool: Connections) {
    this.#pool = pool;
    this.#slots = new Semaphore(Math.max(1, Math.floor(pool.size * SHARE)), MAX_WAITING);
  }

  readonly execute: Executor = (statements) => this.#inTurn(() => this.#pool.execute(statements));

  transaction<T>(work: (execute: Executor) => Promise<T>): Promise<T> {
    return this.#inTurn(() => this.#pool.transaction(work));
  }

  #inTurn<T>(use: () => Promise<T>): Promise<T> {
    const askedAt = performance.now();
    return this.#slots.run(() => {
      // When Postgres is gone, the whole backlog must not go on to wait for it a few at a time.
      if (performance.now() - askedAt > PATIENCE_MS)
        throw new UnavailableError("No database connection came free");
      return use();
    });
  }
}
