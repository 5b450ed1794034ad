import pg from "pg";
import { translateError } from "../query/errors.ts";
import { clientOptions, connectClient } from "../query/link.ts";
import { runPipeline } from "../query/pipeline.ts";
import { Queries } from "../query/queries.ts";

/** A connection outside the pools, with no time limits: for long work, and for locks that end with the process. */
export class Session {
  /** For statements that name no tenant. */
  readonly queries: Queries;
  /** Resolves when the connection is closed or lost, and its locks with it. */
  readonly ended: Promise<void>;
  readonly #client: pg.Client;

  private constructor(client: pg.Client) {
    this.#client = client;
    this.ended = new Promise((resolve) => client.once("end", resolve));
    this.queries = new Queries((statements) => runPipeline(client, statements), {});
  }

  static async open(url: string): Promise<Session> {
    const client = new pg.Client(clientOptions(url));
    const session = new Session(client);
    try {
      await connectClient(client).catch((error: unknown) => Promise.reject(translateError(error)));
      await session.text(`
        SELECT set_config('statement_timeout', '0', false), set_config('idle_in_transaction_session_timeout', '0', false),
          set_config('idle_session_timeout', '0', false), set_config('bytea_output', 'hex', false)`);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  /** Runs SQL that was put together from the catalogue. Gives each value as Postgres writes it. */
  async text(text: string, values: unknown[] = []): Promise<(string | null)[][]> {
    const types = { getTypeParser: () => (value: string) => value };
    try {
      return (await this.#client.query<(string | null)[]>({ text, values, types, rowMode: "array" })).rows;
    } catch (error) {
      throw translateError(error);
    }
  }

  /** Undoes a transaction that is still open. */
  close(): Promise<void> {
    return this.#client.end();
  }
}

export async function inSession<T>(url: string, work: (session: Session) => Promise<T>): Promise<T> {
  const session = await Session.open(url);
  return work(session).finally(() => session.close());
}
