import { queryBoolean, queryCount, Reply } from "@insula/http";
import { invalidParam, notFound } from "@insula/protocol";
import { MAIN_DATABASE, sql, type TenantRecord } from "@insula/store";
import { unlessUnavailable } from "@insula/tenants";
import { z } from "zod";
import { Limit, operation, TenantParams } from "../api/operation.ts";
import { recordAction } from "../audit/record.ts";
import { type Operator, recordOf } from "../operator.ts";
import { moveRows } from "./move.ts";
import { type StartedTask, startTask } from "./running.ts";
import { selectTasks, TaskView } from "./task.ts";

const wait = queryBoolean.default(false).describe("Answer only once the task has ended");

const longWork = {
  params: TenantParams,
  reply: TaskView,
  also: { 202: "The task is running" },
  respond: (task: TaskView) => Reply.json(task, task.state === "running" ? 202 : 200),
};

export const moveTenant = operation({
  ...longWork,
  method: "POST",
  path: "/tenants/:serverName/move",
  summary: "Move the tenant's rows to another database. It answers 503 while they are copied",
  query: z.object({ wait }),
  body: z.strictObject({ database: z.string() }),
  async run(operator, { params: { serverName }, query, body: { database: target } }) {
    await operator.platform.store.databases.get(target);
    const { id, database: source } = await recordOf(operator, serverName);
    const task = { kind: "move", tenant: id, server_name: serverName, source, target } as const;
    const started = await startTask(operator, task, async (run) => {
      await recordAction(operator, "tenant.move", serverName, { from: source, to: target });
      await moveRows(operator, run, target);
    });
    return follow(operator, started, query.wait);
  },
});

export const deleteTenant = operation({
  ...longWork,
  method: "DELETE",
  path: "/tenants/:serverName",
  summary: "Delete the tenant for good: its rows, keys, cache entries and media",
  query: z.object({
    confirm: z.string().optional().describe("Required: the server name again"),
    database_lost: queryBoolean
      .optional()
      .describe("If its database does not answer, leave the rows there and delete the rest"),
    wait,
  }),
  async run(operator, { params: { serverName }, query }) {
    const record = await recordOf(operator, serverName);
    const { id, database: source } = record;
    if (query.confirm !== serverName) {
      throw invalidParam(`A deletion cannot be undone: to go on, add ?confirm=${serverName}`);
    }
    const sourceLost = query.database_lost === true && (await isOutOfReach(operator, record));
    // Settling does the deleting, so that any process can finish it.
    const task = { kind: "delete", tenant: id, server_name: serverName, source, sourceLost } as const;
    const started = await startTask(operator, task, () =>
      recordAction(operator, "tenant.delete", serverName, sourceLost ? { rows_left_on: source } : {}),
    );
    return follow(operator, started, query.wait);
  },
});

async function isOutOfReach({ platform }: Operator, record: TenantRecord): Promise<boolean> {
  if (record.database === MAIN_DATABASE) return false;
  return (await unlessUnavailable(platform.store.copyOf(record).then((copy) => copy.isLive()))) === undefined;
}

export async function follow(
  operator: Operator,
  { id, ended }: StartedTask,
  toEnd: boolean,
): Promise<TaskView> {
  if (toEnd) await ended;
  else ended.catch((err: unknown) => operator.platform.logger.warn({ err, task: id }, "a task failed"));
  return getTask.run(operator, { params: { id } });
}

export const getTask = operation({
  method: "GET",
  path: "/tasks/:id",
  summary: "Show how a move, an import or a deletion is going",
  params: z.object({ id: queryCount(2 ** 31 - 1) }),
  reply: TaskView,
  async run({ platform }, { params: { id } }) {
    const task = await platform.store.directory.first(selectTasks(sql`id = ${id}`));
    if (task === undefined) throw notFound(`There is no task ${id}`);
    return TaskView.parse(task);
  },
});

export const listTasks = operation({
  method: "GET",
  path: "/tasks",
  summary: "List the moves, imports and deletions of the last 30 days: those that are running first",
  query: z.object({ server_name: z.string().optional(), limit: Limit }),
  reply: z.object({ tasks: z.array(TaskView) }),
  async run({ platform }, { query }) {
    const tasks = await platform.store.directory.rows(
      selectTasks(sql`
        server_name = coalesce(${query.server_name}, server_name)
        ORDER BY state <> 'running', id DESC LIMIT ${query.limit}`),
    );
    return { tasks: TaskView.array().parse(tasks) };
  },
});
