import { counter } from "@insula/runtime";
import type { Executor } from "./connections.ts";
import { translateError } from "./errors.ts";
import type { Rows } from "./pipeline.ts";
import { bind, type Scope, type Statement } from "./sql.ts";

const statementsRun = counter(
  "database_statements_total",
  "Statements run outside the change log's commits, for one tenant or across all",
  ["scope"],
);

/** The one place where a statement's declared row type is taken on trust. */
export function typedRows<Row>(_statement: Statement<Row>, rows: Rows | undefined): Row[] {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion
  return (rows ?? []) as Row[];
}

/** Runs statements that need no place in the change log. */
export class Queries {
  readonly #execute: Executor;
  readonly #scope: Scope;

  constructor(execute: Executor, scope: Scope) {
    this.#execute = execute;
    this.#scope = scope;
  }

  async rows<Row>(statement: Statement<Row>): Promise<Row[]> {
    const [rows] = await this.#pipeline([statement]);
    return typedRows(statement, rows);
  }

  async first<Row>(statement: Statement<Row>): Promise<Row | undefined> {
    return (await this.rows(statement))[0];
  }

  /** All or nothing, in one round trip. */
  async run(...statements: readonly Statement[]): Promise<void> {
    await this.#pipeline(statements);
  }

  async #pipeline(statements: readonly Statement[]): Promise<Rows[]> {
    statementsRun.inc({ scope: this.#scope.tenantId === undefined ? "all" : "tenant" }, statements.length);
    const { results, error } = await this.#execute(statements.map((each) => bind(each, this.#scope)));
    if (error !== undefined) throw translateError(error);
    return results;
  }
}
