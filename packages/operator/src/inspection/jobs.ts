import { sql } from "@insula/store";
import { z } from "zod";
import { operation, Time } from "../api/operation.ts";
import { withServerNames } from "../operator.ts";
import { inScope, Scope } from "./scope.ts";

const STATES = ["running", "retrying", "due", "scheduled"] as const;
const MAX_PROGRESS_BYTES = 500;

const Job = z.object({
  server_name: z.string(),
  kind: z.string(),
  key: z.string().describe("What the job is about, such as a user, a room or a server"),
  state: z.enum(STATES).describe("A job is retrying when its last attempt failed"),
  attempts: z.int(),
  run_at: Time.describe("When it is due. 0 is at once"),
  progress: z.string().nullable().describe("Where it has got to, as JSON whose meaning depends on the kind"),
});

export const listJobs = operation({
  method: "GET",
  path: "/jobs",
  summary: "List the tenants' background jobs: those that are running first",
  query: Scope.extend({ state: z.enum(STATES).optional() }),
  reply: z.object({ jobs: z.array(Job) }),
  async run(operator, { query }) {
    const { store, clock } = operator.platform;
    const rows = await store.acrossTenants.rows(sql<
      Omit<z.output<typeof Job>, "server_name"> & { tenant_id: number }
    >`
      SELECT tenant_id, kind, key, state, attempts, run_at,
        CASE WHEN octet_length(payload) <= ${MAX_PROGRESS_BYTES} THEN nullif(payload, 'null') END AS progress
      FROM jobs, LATERAL (
        SELECT CASE WHEN leased_until > ${clock.now()} THEN 'running' WHEN attempts > 0 THEN 'retrying'
          WHEN run_at <= ${clock.now()} THEN 'due' ELSE 'scheduled' END AS state
      ) s
      WHERE ${await inScope(operator, query.server_name)} AND state = coalesce(${query.state}, state)
      ORDER BY array_position(${STATES}::text[], state), run_at LIMIT ${query.limit}`);
    rows.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || a.run_at - b.run_at);
    return { jobs: await withServerNames(operator, rows.slice(0, query.limit)) };
  },
});
