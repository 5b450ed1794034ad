import { type Queries, sql, type Statement } from "@insula/store";
import { z } from "zod";
import { Time } from "../api/operation.ts";

export const TaskView = z.object({
  id: z.int(),
  kind: z.enum(["move", "import", "delete"]),
  server_name: z.string(),
  state: z.enum(["running", "done", "failed"]),
  step: z.string().describe("What it is doing, or did last"),
  done: z.int().describe("The rows or files of this step so far"),
  total: z.int().nullable().describe("Null if it is not known"),
  source: z.string().nullable().describe("The database that the tenant was on"),
  target: z.string().nullable().describe("The database that it is to be on"),
  error: z.string().nullable(),
  started_at: Time,
  ended_at: Time.nullable(),
});

export type TaskView = z.output<typeof TaskView>;

/** Long work on a whole tenant. A tenant has one at a time. */
export interface Task extends TaskView {
  readonly tenant: number;
}

/** What the work of a task is given. */
export interface Run {
  readonly task: Task;
  /** On the connection that holds the task's lock, so nothing is stored by a process that has lost it. */
  readonly fenced: Queries;
  /** Throws when the work must stop. */
  readonly report: (step: string, done?: number, total?: number) => Promise<void>;
}

export function selectTasks(condition: Statement): Statement<Task> {
  return sql`
    SELECT id, tenant, kind, server_name, state, step, done, total, source, target, error, started_at, ended_at
    FROM operator_tasks WHERE ${condition}`;
}
