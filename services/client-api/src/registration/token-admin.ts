// Synapse's routes and shapes, which admin tools speak.
import { endpoint, queryBoolean, SYNAPSE_ADMIN_V1 } from "@insula/http";
import { invalidParam, notFound } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { usable } from "./tokens.ts";

const MAX_TOKENS = 10_000;

const route = { under: SYNAPSE_ADMIN_V1, auth: "admin" } as const;
const oneToken = { ...route, path: "/registration_tokens/:token", params: z.object({ token: z.string() }) };

/** Null means no limit. */
const Limits = z.object({ uses_allowed: z.int().min(0).nullish(), expiry_time: z.int().nullish() });

function checkExpiry(tenant: Tenant, { expiry_time }: z.output<typeof Limits>): void {
  if (expiry_time != null && expiry_time < tenant.clock.now())
    throw invalidParam('"expiry_time" is in the past');
}

/** `pending` counts registrations that have given the token and not yet finished. */
function findTokens(tenant: Tenant, condition: Statement): Promise<object[]> {
  return tenant.db.rows(sql<object>`
    SELECT token, uses_allowed, coalesce(pending, 0) AS pending, completed, expiry_time
    FROM registration_tokens LEFT JOIN (
      SELECT proof::json ->> 'registrationToken' AS token, count(*) AS pending FROM interactive_auth_sessions
      WHERE tenant_id = $tenant AND expires_at > ${tenant.clock.now()} GROUP BY 1
    ) sessions USING (token)
    WHERE tenant_id = $tenant AND ${condition} ORDER BY token`);
}

async function requireToken(tenant: Tenant, token: string): Promise<object> {
  const [found] = await findTokens(tenant, sql`token = ${token}`);
  if (found === undefined) throw notFound("There is no such registration token");
  return found;
}

const list = endpoint({
  ...route,
  method: "GET",
  path: "/registration_tokens",
  query: z.object({ valid: queryBoolean.optional() }),
  handle: async ({ tenant, query }) => ({
    registration_tokens: await findTokens(tenant, sql`coalesce(${usable(tenant)} = ${query.valid}, true)`),
  }),
});

const create = endpoint({
  ...route,
  method: "POST",
  path: "/registration_tokens/new",
  body: Limits.extend({
    token: z
      .string()
      .regex(/^[\w.~-]{1,64}$/, "expected 1 to 64 of A-Z, a-z, 0-9 and . _ ~ -")
      .nullish(),
    length: z.int().min(1).max(64).default(16),
  }),
  async handle({ tenant, body }) {
    checkExpiry(tenant, body);
    const token = body.token ?? randomString(body.length);
    const created = await tenant.db.first(sql`
      INSERT INTO registration_tokens (tenant_id, token, uses_allowed, expiry_time)
      SELECT $tenant, ${token}, ${body.uses_allowed}, ${body.expiry_time}
      WHERE (SELECT count(*) FROM registration_tokens WHERE tenant_id = $tenant) < ${MAX_TOKENS}
      ON CONFLICT DO NOTHING RETURNING 1`);
    if (created === undefined) throw invalidParam(`That token exists already, or ${MAX_TOKENS} others do`);
    return requireToken(tenant, token);
  },
});

const get = endpoint({
  ...oneToken,
  method: "GET",
  handle: ({ tenant, params }) => requireToken(tenant, params.token),
});

const update = endpoint({
  ...oneToken,
  method: "PUT",
  body: Limits,
  async handle({ tenant, params: { token }, body }) {
    checkExpiry(tenant, body);
    const { uses_allowed: uses, expiry_time: expiry } = body;
    await tenant.db.run(sql`
      UPDATE registration_tokens SET
        uses_allowed = CASE WHEN ${uses === undefined} THEN uses_allowed ELSE ${uses} END,
        expiry_time = CASE WHEN ${expiry === undefined} THEN expiry_time ELSE ${expiry} END
      WHERE tenant_id = $tenant AND token = ${token}`);
    return requireToken(tenant, token);
  },
});

const remove = endpoint({
  ...oneToken,
  method: "DELETE",
  async handle({ tenant, params: { token } }) {
    await requireToken(tenant, token);
    await tenant.db.run(sql`DELETE FROM registration_tokens WHERE tenant_id = $tenant AND token = ${token}`);
    return {};
  },
});

export const tokenAdmin = [list, create, get, update, remove];
