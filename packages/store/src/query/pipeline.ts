import { createHash } from "node:crypto";
import type pg from "pg";
import type { BoundStatement } from "./sql.ts";
import { type Decoder, decoderFor } from "./values.ts";

export type Rows = Record<string, unknown>[];

/** `results` has one entry for each statement that ran, so after an error its length says which one failed. */
export interface PipelineResult {
  readonly results: Rows[];
  readonly error?: unknown;
}

/** Statements come from templates in the source, so their number is bounded. */
const names = new Map<string, string>();
const preparedOn = new WeakMap<pg.Connection, Set<string>>();

/** From the text, so that a pooler that mixes up sessions causes an error, and never runs another statement. */
function nameOf(text: string): string {
  let name = names.get(text);
  if (name === undefined)
    names.set(text, (name = createHash("sha256").update(text).digest("base64url").slice(0, 16)));
  return name;
}

/**
 * Runs prepared statements in order, as one transaction, in one round trip: the extended protocol commits
 * everything before a Sync message together. Locks are therefore never held while Postgres waits for us.
 * https://www.postgresql.org/docs/current/protocol-flow.html#PROTOCOL-FLOW-PIPELINING
 */
export function runPipeline(
  client: pg.ClientBase,
  statements: readonly BoundStatement[],
): Promise<PipelineResult> {
  return new Promise((resolve) => client.query(new Pipeline(statements, resolve)));
}

/** The driver calls the `handle` methods with each message from the server. */
class Pipeline implements pg.Submittable {
  readonly #statements: readonly BoundStatement[];
  readonly #finish: (result: PipelineResult) => void;
  readonly #results: Rows[] = [];
  readonly #newlyPrepared = new Set<string>();
  #prepared = new Set<string>();
  #columns: { name: string; decode: Decoder }[] = [];
  #rows: Rows = [];

  constructor(statements: readonly BoundStatement[], finish: (result: PipelineResult) => void) {
    this.#statements = statements;
    this.#finish = finish;
  }

  submit(connection: pg.Connection): void {
    this.#prepared = preparedOn.get(connection) ?? this.#prepared;
    preparedOn.set(connection, this.#prepared);
    connection.stream.cork();
    for (const { text, values } of this.#statements) {
      const name = nameOf(text);
      if (!this.#prepared.has(name) && !this.#newlyPrepared.has(name)) {
        // A pipeline that failed may have got as far as preparing it.
        connection.close({ type: "S", name }, true);
        connection.parse({ name, text, types: [] }, true);
        this.#newlyPrepared.add(name);
      }
      connection.bind({ statement: name, values }, true);
      connection.describe({ type: "P" }, true);
      connection.execute({}, true);
    }
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.#columns = fields.map(({ name, dataTypeID }) => ({ name, decode: decoderFor(dataTypeID) }));
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const row: Record<string, unknown> = {};
    for (const [index, { name, decode }] of this.#columns.entries()) {
      const text = fields[index];
      row[name] = typeof text === "string" ? decode(text) : null;
    }
    this.#rows.push(row);
  }

  handleCommandComplete(): void {
    this.#results.push(this.#rows);
    this.#rows = [];
  }

  handleError(error: unknown): void {
    this.#finish({ results: this.#results, error });
  }

  handleReadyForQuery(): void {
    for (const name of this.#newlyPrepared) this.#prepared.add(name);
    this.#finish({ results: this.#results });
  }
}
