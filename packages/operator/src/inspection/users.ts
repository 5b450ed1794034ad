import { sql } from "@insula/store";
import { z } from "zod";
import { Next, operation, pageOf, paging, TenantParams, Time } from "../api/operation.ts";
import { tenantOf } from "../operator.ts";

const User = z.object({
  user_id: z.string(),
  display_name: z.string().nullable(),
  admin: z.boolean(),
  guest: z.boolean(),
  service: z.boolean().describe("No person's account, such as the sender of server notices"),
  locked: z.boolean(),
  suspended: z.boolean(),
  deactivated: z.boolean(),
  devices: z.int(),
  created_at: Time,
  last_seen_at: Time.nullable(),
});

type Row = Omit<z.output<typeof User>, "display_name"> & { profile: string | null };

const DisplayName = z.object({ displayname: z.string().nullable() }).catch({ displayname: null });

export const listUsers = operation({
  method: "GET",
  path: "/tenants/:serverName/users",
  summary: "List the tenant's accounts, by id",
  params: TenantParams,
  query: z.object({
    ...paging,
    search: z.string().optional().describe("Part of a user name or a display name"),
  }),
  reply: z.object({ users: z.array(User), next: Next }),
  async run(operator, { params, query: { from = "", limit, search = "" } }) {
    const tenant = await tenantOf(operator, params.serverName);
    const term = search.toLowerCase();
    const found = await tenant.db.rows(sql<Row>`
      SELECT user_id, admin, guest, service, locked, suspended, deactivated, created_at, p.json AS profile, seen.*
      FROM users u LEFT JOIN profiles p USING (tenant_id, user_id), LATERAL (
        SELECT count(*) AS devices, max(last_seen_at) AS last_seen_at FROM devices d
        WHERE d.tenant_id = $tenant AND d.user_id = u.user_id
      ) seen
      WHERE tenant_id = $tenant AND user_id > ${from}
        AND (strpos(split_part(user_id, ':', 1), ${term}) > 0 OR user_id = ${search} OR strpos(search_name, ${term}) > 0)
      ORDER BY user_id LIMIT ${limit + 1}`);
    const { rows, next } = pageOf(found, limit, (row) => row.user_id);
    const users = rows.map(({ profile, ...user }) => ({
      ...user,
      display_name: DisplayName.parse(JSON.parse(profile ?? "null")).displayname,
    }));
    return { users, next };
  },
});
