import { MatrixError } from "@insula/protocol";
import { describeError, type Lifecycle, UnavailableError } from "@insula/runtime";
import { MAIN_DATABASE, type Queries, sql, type Statement } from "@insula/store";
import type { Operator } from "../operator.ts";
import { settle } from "./settling.ts";
import { type Run, selectTasks, type Task } from "./task.ts";

type NewTask = Pick<Task, "tenant" | "kind" | "server_name"> &
  Partial<Pick<Task, "source" | "target">> & {
    /** For a deletion: the tenant's database will never answer again. */
    readonly sourceLost?: boolean;
  };

export interface StartedTask {
  readonly id: number;
  /** Rejects with what stopped the work, once its effects have been undone. */
  readonly ended: Promise<void>;
}

/** Advisory locks of tenants' own have the tenant's id first. */
const TASK_LOCK = -1;
const REPORT_EVERY_MS = 500;
const KEPT_MS = 30 * 24 * 60 * 60_000;

/** Records the task, and begins its work. However that ends, the task is then settled. */
export async function startTask(
  operator: Operator,
  { tenant, kind, server_name: name, source, target, sourceLost }: NewTask,
  work: (run: Run) => Promise<void>,
): Promise<StartedTask> {
  const { store, clock, lifecycle } = operator.platform;
  const session = await store.openSession();
  try {
    const fenced = session.queries;
    if (sourceLost) await waitForLock(fenced, tenant);
    else if (!(await takeLock(fenced, tenant)) || !(await settleAbandoned(operator, fenced, tenant)))
      throw busy(name);
    await fenced.run(
      ...(sourceLost ? giveUpDatabase({ tenant, source }, clock.now()) : []),
      sql`
      INSERT INTO operator_tasks (tenant, kind, server_name, source, target, started_at)
      VALUES (${tenant}, ${kind}, ${name}, ${source}, ${target}, ${clock.now()})`,
    );
    const task = await runningTask(fenced, tenant);
    if (task === undefined) throw new Error("A task was not stored");
    const ended = perform(operator, runOf(operator, fenced, task), work).finally(() => session.close());
    finishBeforeStopping(lifecycle, ended);
    return { id: task.id, ended };
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** Ends any task that is waiting for it, and puts the record on a database that answers, and serves no copy. */
function giveUpDatabase({ tenant, source }: Pick<NewTask, "tenant" | "source">, now: number): Statement[] {
  return [
    sql`
      UPDATE operator_tasks
      SET state = 'failed', error = 'Its database was lost', ended_at = ${now}, expires_at = ${now + KEPT_MS}
      WHERE tenant = ${tenant} AND state = 'running'`,
    sql`UPDATE tenants SET database = ${MAIN_DATABASE} WHERE id = ${tenant} AND database = ${source}`,
  ];
}

/** Settles the tenant's task if the process that ran it is gone. Says whether the tenant now has none. */
export async function recoverTask(operator: Operator, tenant: number): Promise<boolean> {
  const { store } = operator.platform;
  if ((await runningTask(store.directory, tenant)) === undefined) return true;
  const session = await store.openSession();
  try {
    return (
      (await tryLock(session.queries, tenant)) && (await settleAbandoned(operator, session.queries, tenant))
    );
  } finally {
    await session.close();
  }
}

/** Refuses a tenant that a task is working on. There need be no such tenant. */
export async function requireIdle(operator: Operator, serverName: string): Promise<void> {
  const record = await operator.platform.store.tenants.find({ serverName });
  if (record !== undefined && !(await recoverTask(operator, record.id))) throw busy(serverName);
}

function busy(serverName: string): MatrixError {
  return new MatrixError(
    409,
    "M_UNKNOWN",
    `${serverName} is being moved, imported or deleted: see the tasks`,
  );
}

async function perform(operator: Operator, run: Run, work: (run: Run) => Promise<void>): Promise<void> {
  try {
    await work(run);
  } catch (error) {
    await conclude(operator, run, describeError(error)).catch((err: unknown) =>
      operator.platform.logger.warn({ err, task: run.task.id }, "a task that failed will be undone later"),
    );
    throw error;
  }
  await conclude(operator, run);
}

async function settleAbandoned(operator: Operator, fenced: Queries, tenant: number): Promise<boolean> {
  const task = await runningTask(fenced, tenant);
  return task === undefined || conclude(operator, runOf(operator, fenced, task), task.error ?? undefined);
}

/** Says whether the task has ended. If not, or if this throws, the media service takes it up. */
async function conclude(operator: Operator, run: Run, failure?: string): Promise<boolean> {
  const { fenced, task } = run;
  await fenced.run(sql`UPDATE operator_tasks SET error = ${failure} WHERE id = ${task.id}`);
  const state = await settle(operator, run);
  if (state === "running") return false;
  const now = operator.platform.clock.now();
  await fenced.run(sql`
    UPDATE operator_tasks SET state = ${state}, ended_at = ${now}, expires_at = ${now + KEPT_MS},
      done = CASE WHEN ${state === "done"} THEN coalesce(total, done) ELSE done END,
      error = ${state === "done" ? null : (failure ?? "The process that ran it was stopped")}
    WHERE id = ${task.id}`);
  return true;
}

function runOf({ platform, onProgress }: Operator, fenced: Queries, task: Task): Run {
  let stored = { step: "", at: 0 };
  return {
    task,
    fenced,
    async report(step, done = 0, total) {
      if (platform.lifecycle.signal.aborted)
        throw new UnavailableError("The process that ran it was stopped");
      onProgress?.(step, done, total);
      const at = platform.clock.now();
      if (step === stored.step && at - stored.at < REPORT_EVERY_MS) return;
      stored = { step, at };
      await fenced.run(
        sql`UPDATE operator_tasks SET step = ${step}, done = ${done}, total = ${total} WHERE id = ${task.id}`,
      );
    },
  };
}

/** The lock of a tenant that has no task is held only for a moment, by a process that is finding that out. */
async function takeLock(fenced: Queries, tenant: number): Promise<boolean> {
  if (await tryLock(fenced, tenant)) return true;
  if ((await runningTask(fenced, tenant)) !== undefined) return false;
  await waitForLock(fenced, tenant);
  return true;
}

async function waitForLock(fenced: Queries, tenant: number): Promise<void> {
  await fenced.run(
    sql`SELECT set_config('lock_timeout', '10s', true)`,
    sql`SELECT pg_advisory_lock(${TASK_LOCK}, ${tenant})`,
  );
}

async function tryLock(fenced: Queries, tenant: number): Promise<boolean> {
  return (await fenced.first(sql`SELECT WHERE pg_try_advisory_lock(${TASK_LOCK}, ${tenant})`)) !== undefined;
}

function runningTask(queries: Queries, tenant: number): Promise<Task | undefined> {
  return queries.first(selectTasks(sql`tenant = ${tenant} AND state = 'running'`));
}

const unfinished = new WeakMap<Lifecycle, Set<Promise<unknown>>>();

/** A process that is told to stop first undoes what its tasks have half done. */
function finishBeforeStopping(lifecycle: Lifecycle, ended: Promise<void>): void {
  const tasks = unfinished.get(lifecycle) ?? new Set();
  if (!unfinished.has(lifecycle)) lifecycle.onStop("the operator's tasks", () => Promise.all(tasks));
  unfinished.set(lifecycle, tasks);
  const over: Promise<unknown> = Promise.allSettled([ended]).then(() => tasks.delete(over));
  tasks.add(over);
}
