import { parseJson } from "@insula/protocol";
import { sql } from "@insula/store";
import { z } from "zod";
import { Next, operation, pageOf, paging, TenantParams, Time } from "../api/operation.ts";
import { tenantOf } from "../operator.ts";

const Entries = z.object({
  entries: z.array(
    z.object({
      at: Time,
      server_name: z.string().nullable(),
      actor: z.string(),
      action: z.string(),
      details: z.unknown(),
    }),
  ),
  next: Next,
});

interface Row {
  readonly id: number;
  readonly at: number;
  readonly server_name: string | null;
  readonly actor: string;
  readonly action: string;
  readonly details: string;
}

const NEWEST = `${Number.MAX_SAFE_INTEGER}_${Number.MAX_SAFE_INTEGER}`;

const Page = z.object({
  ...paging,
  from: z
    .string()
    .regex(/^\d{1,16}_\d{1,16}$/, "must be the `next` of the page before")
    .optional(),
});

export const listOperatorActions = operation({
  method: "GET",
  path: "/audit",
  summary: "List what operators have done, newest first",
  query: Page.extend({ server_name: z.string().optional().describe("It may be that of a deleted tenant") }),
  reply: Entries,
  async run({ platform }, { query: { from = NEWEST, limit, server_name: name } }) {
    const rows = await platform.store.directory.rows(sql<Row>`
      SELECT id, at, server_name, actor, action, details FROM operator_actions
      WHERE id < ${from.split("_")[1]} ${name === undefined ? sql`` : sql`AND server_name = ${name}`}
      ORDER BY id DESC LIMIT ${limit + 1}`);
    return entriesOf(rows, limit);
  },
});

export const listAdminActions = operation({
  method: "GET",
  path: "/tenants/:serverName/audit",
  summary: "List what the tenant's own administrators have done, newest first",
  params: TenantParams,
  query: Page,
  reply: Entries,
  async run(operator, { params, query: { from = NEWEST, limit } }) {
    const tenant = await tenantOf(operator, params.serverName);
    const [at, id] = from.split("_");
    const rows = await tenant.db.rows(sql<Row>`
      SELECT id, at, ${tenant.serverName}::text AS server_name, actor, action, details FROM admin_actions
      WHERE tenant_id = $tenant AND (at, id) < (${at}, ${id}) ORDER BY at DESC, id DESC LIMIT ${limit + 1}`);
    return entriesOf(rows, limit);
  },
});

function entriesOf(found: readonly Row[], limit: number): z.output<typeof Entries> {
  const { rows, next } = pageOf(found, limit, ({ at, id }) => `${at}_${id}`);
  return { entries: rows.map(({ id, ...row }) => ({ ...row, details: parseJson(row.details) })), next };
}
