import { createHash } from "node:crypto";
import { validate } from "@insula/http";
import { Filter, type JsonObject, parseJson, stringifyJson, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";

/** The filter `key` of `userId` was dropped to make room for a newer one. */
const FILTER_DROPPED = "filter_dropped";
const MAX_FILTERS = 200;

interface Stored {
  readonly json: string;
  readonly filter: Filter;
}

const cachedFilters = localCache<Stored>({
  share: 0.01,
  perClient: 3000,
  sizeOf: ({ json }) => 4 * json.length + 300,
  onChange({ kind, userId, key }, cache) {
    if (kind === FILTER_DROPPED) cache.delete(`${userId}\0${key}`);
  },
});

/** Gives the filter's id, which is the same each time that the same filter is uploaded. */
export async function storeFilter(tenant: Tenant, userId: UserId, definition: JsonObject): Promise<string> {
  validate(Filter, definition, "body");
  const json = stringifyJson(definition);
  const filterId = createHash("sha256").update(json).digest("hex").slice(0, 24);
  const surplus = await tenant.db.rows(sql<{ filter_id: string }>`
    WITH stored AS (
      INSERT INTO filters (tenant_id, user_id, filter_id, uploaded_at, json)
      VALUES ($tenant, ${userId}, ${filterId}, ${tenant.clock.now()}, ${json})
      ON CONFLICT (tenant_id, user_id, filter_id) DO UPDATE SET uploaded_at = excluded.uploaded_at
    )
    SELECT filter_id FROM filters WHERE tenant_id = $tenant AND user_id = ${userId} AND filter_id <> ${filterId}
    ORDER BY uploaded_at DESC OFFSET ${MAX_FILTERS - 1}`);
  if (surplus.length > 0) {
    const ids = surplus.map((row) => row.filter_id);
    await tenant.commit({
      changes: ids.map((key) => ({ kind: FILTER_DROPPED, userId, key })),
      statements: [
        sql`DELETE FROM filters
            WHERE tenant_id = $tenant AND user_id = ${userId} AND filter_id = ANY (${ids}::text[])`,
      ],
    });
  }
  return filterId;
}

function findFilter(tenant: Tenant, userId: UserId, filterId: string): Promise<Stored | undefined> {
  return cachedFilters(tenant).get(`${userId}\0${filterId}`, async () => {
    const row = await tenant.db.first(sql<{ json: string }>`
      SELECT json FROM filters WHERE tenant_id = $tenant AND user_id = ${userId} AND filter_id = ${filterId}`);
    return row && { json: row.json, filter: Filter.parse(parseJson(row.json)) };
  });
}

export async function getFilter(
  tenant: Tenant,
  userId: UserId,
  filterId: string,
): Promise<Filter | undefined> {
  return (await findFilter(tenant, userId, filterId))?.filter;
}

/** The filter as it was uploaded, with the keys that this server does not know. */
export async function getFilterJson(
  tenant: Tenant,
  userId: UserId,
  filterId: string,
): Promise<string | undefined> {
  return (await findFilter(tenant, userId, filterId))?.json;
}
