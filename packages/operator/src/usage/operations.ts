import { dayOf } from "@insula/accounts/quotas";
import { queryCount } from "@insula/http";
import { DAY_MS } from "@insula/runtime";
import { sql } from "@insula/store";
import { z } from "zod";
import { operation, TenantParams } from "../api/operation.ts";
import { tenantOf } from "../operator.ts";
import { currentFigures, Figures } from "./figures.ts";

const MAX_DAYS = 3660;

export const getUsage = operation({
  method: "GET",
  path: "/tenants/:serverName/usage",
  summary: "Show what the tenant uses now, and what it used at the end of each day",
  params: TenantParams,
  query: z.object({ days: queryCount(MAX_DAYS).default(30).describe("Today included. The default is 30") }),
  reply: z.object({
    current: Figures,
    quotas: z.object({ users: z.int(), monthly_active_users: z.int(), media_bytes: z.int() }).partial(),
    days: z
      .array(Figures.extend({ day: z.iso.date() }))
      .describe("In UTC, oldest first, with no gaps from the day of the first user on. The last is today"),
  }),
  async run(operator, { params, query }) {
    const tenant = await tenantOf(operator, params.serverName);
    const today = dayOf(tenant.clock.now());
    const current = Figures.parse(await tenant.db.first(currentFigures(today)));
    const past = await tenant.db.rows(sql<Figures & { day: number }>`
      SELECT wanted AS day, users, daily_active_users, monthly_active_users, rooms, events, media_bytes
      FROM generate_series(${today - query.days + 1}::integer, ${today - 1}::integer) wanted,
        LATERAL (SELECT * FROM daily_usage WHERE tenant_id = $tenant AND day <= wanted ORDER BY day DESC LIMIT 1) u
      ORDER BY wanted`);
    const { users, monthly_active_users } = tenant.settings.quotas;
    const quotas = { users, monthly_active_users, media_bytes: tenant.settings.media.quota_bytes };
    const days = [...past, { day: today, ...current }].map((figures) => ({
      ...figures,
      day: new Date(figures.day * DAY_MS).toISOString().slice(0, 10),
    }));
    return { current, quotas, days };
  },
});
