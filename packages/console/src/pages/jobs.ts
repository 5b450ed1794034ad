import type * as z from "zod/mini";
import { ask } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { count } from "../format.ts";
import { live } from "../parts/lists.ts";
import { table } from "../parts/table.ts";
import { badge, moment, section, tenantLink, twoLines } from "../parts/text.ts";
import { Jobs, type Task, Tasks } from "../replies.ts";

const LIMIT = 100;

/** Those of one tenant, or of all. */
export function jobs(serverName?: string): Promise<HTMLElement> {
  const query = { server_name: serverName, limit: LIMIT };
  return live(async () => {
    const [{ tasks }, { jobs: rows }] = await Promise.all([
      ask("/tasks", Tasks, { query }),
      ask("/jobs", Jobs, { query }),
    ]);
    const taskTable = table(
      {
        label: "Moves, imports and deletions",
        empty: "None.",
        columns: [
          { title: "Task", cell: (task) => `${task.kind} ${task.server_name}` },
          { title: "State", cell: (task) => badge(task.state) },
          { title: "Progress", cell: progressOf },
          { title: "Started", cell: (task) => moment(task.started_at) },
        ],
      },
      tasks,
    );
    const jobTable = table(
      {
        label: "Background jobs",
        empty: "Nothing is running or waiting.",
        columns: [
          {
            title: "Job",
            cell: (job) => twoLines(job.kind, [job.key, job.progress].filter(Boolean).join(" · ")),
          },
          serverName === undefined && { title: "Tenant", cell: (job) => tenantLink(job.server_name) },
          { title: "State", cell: (job) => badge(job.state) },
          { title: "Attempts", numeric: true, cell: (job) => count(job.attempts) },
          { title: "Due", cell: (job) => (job.run_at === 0 ? "at once" : moment(job.run_at)) },
        ],
      },
      rows,
    );
    const cut = rows.length === LIMIT ? ` Only the first ${LIMIT} are shown.` : "";
    return h(
      "div",
      {},
      tasks.length > 0 && section("Moves, imports and deletions", "Those of the last 30 days.", taskTable),
      section(
        "Background jobs",
        `Running ones come first. The list keeps itself up to date.${cut}`,
        jobTable,
      ),
    );
  });
}

function progressOf({ state, step, done, total, error }: z.output<typeof Task>): Child {
  if (state !== "running") return error ?? "finished";
  // Without a value, the bar says only that something is happening.
  return twoLines(
    h("progress", { value: total ? done / total : undefined, "aria-label": step }),
    `${step}: ${count(done)}`,
  );
}
