// Long work that an administrator starts and then asks after. A job runs it in steps, and its row holds its progress.
import { MatrixError, notFound } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { DuplicateError, mergeWrites, readLog, sql, type Statement, type Write } from "@insula/store";
import { announceJob, handleJob, type JobHandler, jobKind, jobStatement, type Tenant } from "@insula/tenants";
import { z } from "zod";

const KEPT_MS = 7 * 24 * 60 * 60_000;
const NOTHING: Write = { changes: [], statements: [] };

export interface Task<State> {
  readonly id: string;
  readonly status: "active" | "complete" | "failed";
  readonly error: string | undefined;
  readonly startedAt: number;
  readonly state: State;
}

export interface Step<State> {
  readonly state: State;
  readonly isDone?: boolean;
  readonly waitMs?: number;
}

interface Definition<State> {
  readonly name: string;
  /** What was asked for, and how far it has come. */
  readonly state: z.ZodType<State>;
  /** It may be run again. A `MatrixError` fails the task, and any other error is retried. */
  readonly step: (tenant: Tenant, task: Task<State>) => Promise<Step<State>>;
  /** Committed with the task's end, whether or not it failed. */
  readonly atEnd?: (state: State) => Write;
}

type Row = Omit<Task<string>, "error"> & { readonly error: string | null };

/** For a step that must store its progress together with what it does. */
export function saveState(id: string, state: unknown): Statement {
  return sql`UPDATE admin_tasks SET state = ${JSON.stringify(state)} WHERE tenant_id = $tenant AND task_id = ${id}`;
}

export class TaskKind<State> {
  readonly job: JobHandler;
  readonly #definition: Definition<State>;
  readonly #kind: ReturnType<typeof jobKind<null>>;

  constructor(definition: Definition<State>) {
    this.#definition = definition;
    this.#kind = jobKind(definition.name, z.null());
    this.job = handleJob(this.#kind, ({ tenant, key }) => this.#advance(tenant, key));
  }

  /** A room or a user is the subject of one task of a kind at a time. */
  async start(tenant: Tenant, subject: string, state: State, alongside = NOTHING): Promise<string> {
    const id = randomString(16);
    const statements = [
      sql`
        INSERT INTO admin_tasks (tenant_id, task_id, kind, subject, status, started_at, state)
        VALUES ($tenant, ${id}, ${this.#kind.name}, ${subject}, 'active', ${tenant.clock.now()}, ${JSON.stringify(state)})`,
      jobStatement(tenant, this.#kind, { key: id, payload: null }),
    ];
    try {
      await tenant.commit(mergeWrites([{ changes: [], statements }, alongside]));
    } catch (error) {
      if (!(error instanceof DuplicateError)) throw error;
      throw new MatrixError(
        400,
        "M_UNKNOWN",
        `That is being done for ${subject} already: wait until it ends`,
      );
    }
    announceJob(tenant, this.#kind);
    return id;
  }

  async get(tenant: Tenant, id: string): Promise<Task<State>> {
    const [task] = await this.#select(tenant, sql`task_id = ${id}`);
    if (task === undefined) throw notFound("There is no such task, or it ended more than a week ago");
    return task;
  }

  /** The newest come first. */
  about(tenant: Tenant, subject: string): Promise<Task<State>[]> {
    return this.#select(tenant, sql`subject = ${subject}`);
  }

  async #select(tenant: Tenant, condition: Statement): Promise<Task<State>[]> {
    const rows = await tenant.db.rows(sql<Row>`
      SELECT task_id AS id, status, error, started_at AS "startedAt", state FROM admin_tasks
      WHERE tenant_id = $tenant AND kind = ${this.#kind.name} AND ${condition} ORDER BY started_at DESC LIMIT 100`);
    // Whoever is told that a task has ended must find that on every replica, and its row may be ahead of them.
    if (rows.some(({ status }) => status !== "active")) await tenant.commit(NOTHING);
    return rows.map((row) => ({
      ...row,
      error: row.error ?? undefined,
      state: this.#definition.state.parse(JSON.parse(row.state)),
    }));
  }

  async #advance(tenant: Tenant, id: string): Promise<{ payload: null; at: number } | undefined> {
    const [task] = await this.#select(tenant, sql`task_id = ${id} AND status = 'active'`);
    if (task === undefined) return undefined;
    // The last step may have run on another replica, which died before it announced what it wrote.
    await tenant.feed.reach((await readLog(tenant.db, 0, 0)).head);
    try {
      const { state, isDone = false, waitMs = 0 } = await this.#definition.step(tenant, task);
      await tenant.db.run(saveState(id, state));
      if (!isDone) return { payload: null, at: tenant.clock.now() + waitMs };
      await this.#end(tenant, task);
    } catch (error) {
      if (!(error instanceof MatrixError)) throw error;
      await this.#end(tenant, task, error.message);
    }
    return undefined;
  }

  async #end(tenant: Tenant, { id, state }: Task<State>, error?: string): Promise<void> {
    const end = sql`
      UPDATE admin_tasks SET status = ${error === undefined ? "complete" : "failed"}, error = ${error},
        expires_at = ${tenant.clock.now() + KEPT_MS}
      WHERE tenant_id = $tenant AND task_id = ${id}`;
    await tenant.commit(
      mergeWrites([{ changes: [], statements: [end] }, this.#definition.atEnd?.(state) ?? NOTHING]),
    );
  }
}
