import { notFound } from "@insula/protocol";
import { background, describeError, type Sealer, UnavailableError } from "@insula/runtime";
import type { Executor } from "../query/connections.ts";
import { isRefusal } from "../query/errors.ts";
import type { PipelineResult } from "../query/pipeline.ts";
import { Queries, typedRows } from "../query/queries.ts";
import { bind, type BoundStatement, sql } from "../query/sql.ts";
import { type Database, type DatabaseOptions, openDatabase } from "./database.ts";

/** The database that the settings name. It holds the list of tenants, and is where they go by default. */
export const MAIN = "main";

interface Registration {
  readonly name: string;
  readonly id: string;
  readonly sealed_url: Buffer;
}

const OTHERS = sql<Registration>`SELECT name, id, sealed_url FROM databases WHERE sealed_url IS NOT NULL`;

/** The databases that tenants are placed on. Each but the main one is opened when it is first needed. */
export class Databases {
  readonly main: Database;
  readonly directory: Queries;
  readonly options: DatabaseOptions & { readonly sealer: Sealer };
  readonly #open = new Map<string, { readonly sealedUrl: Buffer; readonly database: Promise<Database> }>();
  /** Those that failed to answer, and whether each is being asked again. */
  readonly #down = new Map<string, { probing: boolean }>();

  constructor(main: Database, options: Databases["options"]) {
    this.main = main;
    this.options = options;
    this.directory = new Queries(main.connections.execute, {});
  }

  async names(): Promise<string[]> {
    return [MAIN, ...(await this.directory.rows(OTHERS)).map(({ name }) => name)];
  }

  async get(name: string): Promise<Database> {
    if (name === MAIN) return this.main;
    const found = await this.directory.first(sql<Registration>`${OTHERS} AND name = ${name}`);
    if (found === undefined) throw notFound(`There is no database ${name}`);
    return this.#opened(found);
  }

  /**
   * Runs the statements in every database, and joins their rows. One that is down is left out until it answers
   * again, so that it holds up no other's tenants.
   */
  readonly executeEverywhere: Executor = async (statements) => {
    const { results, error } = await this.main.connections.execute([...statements, bind(OTHERS, {})]);
    if (error !== undefined) return { results, error };
    const others = typedRows(OTHERS, results.pop());
    for (const name of this.#open.keys())
      if (!others.some((other) => other.name === name)) this.#forget(name);
    const outcomes = await Promise.all(others.map((other) => this.#executeIfUp(other, statements)));
    return {
      results: results.map((rows, index) =>
        rows.concat(outcomes.flatMap((each) => each.results[index] ?? [])),
      ),
      error: outcomes.find((outcome) => outcome.error !== undefined)?.error,
    };
  };

  /** The main one, and the others that are open and answering. */
  async inUse(): Promise<Database[]> {
    const up = [...this.#open].filter(([name]) => !this.#down.has(name));
    const opened = await Promise.allSettled(up.map(([, { database }]) => database));
    return [this.main, ...opened.flatMap((each) => (each.status === "fulfilled" ? [each.value] : []))];
  }

  async close(): Promise<void> {
    const others = [...this.#open.values()].map(async ({ database }) => (await database).close());
    await Promise.allSettled(others);
    await this.main.close();
  }

  async #executeIfUp(other: Registration, statements: readonly BoundStatement[]): Promise<PipelineResult> {
    const down = this.#down.get(other.name);
    if (down === undefined) return (await this.#attempt(other, statements)) ?? { results: [] };
    if (!down.probing) {
      down.probing = true;
      background(this.options.logger, "try a database again", this.#attempt(other, [bind(sql`SELECT`, {})]));
    }
    return { results: [] };
  }

  async #attempt(
    other: Registration,
    statements: readonly BoundStatement[],
  ): Promise<PipelineResult | undefined> {
    const outcome = await this.#opened(other)
      .then(({ connections }) => connections.execute(statements))
      .catch((error: unknown) => ({ results: [], error }));
    if (outcome.error === undefined || isRefusal(outcome.error)) {
      this.#down.delete(other.name);
      return outcome;
    }
    if (!this.#down.has(other.name)) {
      this.options.logger.warn(
        { database: other.name, cause: describeError(outcome.error) },
        "a database is down",
      );
    }
    this.#down.set(other.name, { probing: false });
    return undefined;
  }

  #opened(registration: Registration): Promise<Database> {
    const { name, sealed_url: sealedUrl } = registration;
    const known = this.#open.get(name);
    if (known?.sealedUrl.equals(sealedUrl)) return known.database;
    this.#forget(name);
    const database = this.#connect(registration).catch((error: unknown) => {
      if (this.#open.get(name)?.database === database) this.#open.delete(name);
      throw new UnavailableError(`${describeError(error)} (the database ${name})`);
    });
    this.#open.set(name, { sealedUrl, database });
    return database;
  }

  async #connect({ id, sealed_url: sealedUrl }: Registration): Promise<Database> {
    const database = await openDatabase({
      ...this.options,
      url: this.options.sealer.open(sealedUrl).toString(),
    });
    if (database.id === id) return database;
    await database.close();
    throw new Error("Its URL now leads to another database");
  }

  #forget(name: string): void {
    const closed = this.#open.get(name)?.database.then((database) => database.close());
    this.#open.delete(name);
    if (closed !== undefined) background(this.options.logger, "close a database", closed);
  }
}
