import type { Database } from "./databases/database.ts";
import type { Executor } from "./query/connections.ts";
import { isTenantAway, TenantAwayError } from "./query/errors.ts";
import { bind, type BoundStatement, sql } from "./query/sql.ts";

const WRITES = /\b(?:INSERT|UPDATE|DELETE|MERGE)\b/i;

/**
 * Keeps a handle off a frozen copy of its tenant. Postgres itself refuses the write, so a process that has not
 * heard of a move cannot store something that the move would leave behind.
 */
export class Gate {
  readonly #database: Database;
  readonly #holdLive: BoundStatement;
  readonly #closing = new AbortController();
  readonly closed: AbortSignal = this.#closing.signal;

  constructor(tenantId: number, database: Database) {
    this.#database = database;
    this.#holdLive = bind(sql`SELECT hold_live($tenant)`, { tenantId });
  }

  close(): void {
    this.#closing.abort();
  }

  /** A commit needs no statement for this: it checks as it locks the log's head. */
  forCommits(execute: Executor): Executor {
    return async (statements) => {
      if (this.#database.isClosed) this.close();
      if (this.closed.aborted) throw new TenantAwayError();
      const outcome = await execute(statements);
      if (isTenantAway(outcome.error)) this.close();
      return outcome;
    };
  }

  forAnyStatement(execute: Executor): Executor {
    const watched = this.forCommits(execute);
    return async (statements) => {
      if (!statements.some(({ text }) => WRITES.test(text))) return watched(statements);
      const { results, error } = await watched([this.#holdLive, ...statements]);
      return { results: results.slice(1), error };
    };
  }
}
