import { notFound } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { openSettings, unknownSettings } from "@insula/tenants";
import { z } from "zod";
import { Next, operation, pageOf, paging, TenantParams } from "../api/operation.ts";
import type { Operator } from "../operator.ts";
import { billedFigures } from "../usage/figures.ts";
import { TenantDetails, TenantSummary } from "./schemas.ts";

const DURING = { move: "moving", import: "importing", delete: "deleting" } as const;

interface Row {
  readonly id: number;
  readonly server_name: string;
  readonly hosts: string[];
  readonly database: string;
  readonly task: keyof typeof DURING | null;
  readonly suspension: string | null;
  readonly created_at: number;
  readonly sealed_settings: Buffer;
}

export const listTenants = operation({
  method: "GET",
  path: "/tenants",
  summary: "List the tenants, by server name",
  query: z.object({ ...paging, search: z.string().optional().describe("Part of a server name or a host") }),
  reply: z.object({ tenants: z.array(TenantSummary), next: Next }),
  async run(operator, { query: { from = "", limit, search = "" } }) {
    const part = search.toLowerCase();
    // A tenant that is being deleted has no hosts.
    const matching = sql`
      server_name > ${from} AND (strpos(lower(server_name), ${part}) > 0 OR EXISTS (
        SELECT FROM tenant_hosts WHERE tenant_id = id AND strpos(host, ${part}) > 0))`;
    const page = pageOf(await findRows(operator, matching, limit + 1), limit, (row) => row.server_name);
    return { tenants: await summarise(operator, page.rows), next: page.next };
  },
});

export const getTenant = operation({
  method: "GET",
  path: "/tenants/:serverName",
  summary: "Show a tenant and its settings",
  params: TenantParams,
  reply: TenantDetails,
  async run(operator, { params: { serverName } }) {
    const rows = await findRows(operator, sql`server_name = ${serverName}`, 1);
    const [summary] = await summarise(operator, rows);
    if (rows[0] === undefined || summary === undefined) throw notFound(`There is no tenant ${serverName}`);
    const settings = openSettings(rows[0].sealed_settings, operator.platform.sealer);
    const effective = operator.tenants.withDefaults(serverName, settings);
    if (effective === undefined) return { ...summary, settings, unknown_settings: unknownSettings(settings) };
    return { ...summary, settings, effective_settings: effective };
  },
});

function findRows({ platform }: Operator, condition: Statement, limit: number): Promise<Row[]> {
  return platform.store.directory.rows(sql<Row>`
    SELECT id, server_name, database, suspension, created_at, sealed_settings,
      (SELECT kind FROM operator_tasks WHERE tenant = tenants.id AND state = 'running') AS task,
      ARRAY(SELECT host FROM tenant_hosts WHERE tenant_id = id AND host <> lower(server_name) ORDER BY host) AS hosts
    FROM tenants WHERE ${condition} ORDER BY server_name LIMIT ${limit}`);
}

async function summarise(operator: Operator, rows: Row[]): Promise<z.output<typeof TenantSummary>[]> {
  const usage = await billedFigures(
    operator.platform,
    rows.map(({ id }) => id),
  );
  return rows.map(({ id, server_name, hosts, database, task, suspension, created_at }) => ({
    server_name,
    hosts,
    status: (task && DURING[task]) ?? (suspension === null ? "active" : "suspended"),
    database,
    suspension: suspension ?? undefined,
    created_at,
    usage: usage.get(id),
  }));
}
