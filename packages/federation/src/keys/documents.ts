// What we pass on as a notary must be exactly what the server signed, so its documents are kept whole.
import {
  type JsonObject,
  JsonObjectSchema,
  parseJson,
  type ServerName,
  stringifyJson,
} from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

const KEPT_FOR_MS = 365 * 24 * 60 * 60_000;
const MAX_DOCUMENTS = 8;

/** One is kept for each set of current keys, so a key that its server has forgotten can still be vouched for. */
export async function storeDocument(
  tenant: Tenant,
  serverName: ServerName,
  keyIds: readonly string[],
  document: JsonObject,
): Promise<void> {
  const ofServer = sql`server_key_documents WHERE tenant_id = $tenant AND server_name = ${serverName}`;
  await tenant.db.run(
    sql`
      INSERT INTO server_key_documents (tenant_id, server_name, key_ids, expires_at, json)
      VALUES ($tenant, ${serverName}, md5(${keyIds.toSorted().join()}), ${tenant.clock.now() + KEPT_FOR_MS},
        ${stringifyJson(document)})
      ON CONFLICT (tenant_id, server_name, key_ids) DO UPDATE SET expires_at = excluded.expires_at, json = excluded.json`,
    sql`
      DELETE FROM ${ofServer}
        AND key_ids IN (SELECT key_ids FROM ${ofServer} ORDER BY expires_at DESC OFFSET ${MAX_DOCUMENTS})`,
  );
}

export interface KeptDocument {
  readonly document: JsonObject;
  readonly fetchedAt: number;
}

/** Newest first. */
export async function documentsOf(tenant: Tenant, serverName: ServerName): Promise<KeptDocument[]> {
  const rows = await tenant.db.rows(sql<{ json: string; expires_at: number }>`
    SELECT json, expires_at FROM server_key_documents WHERE tenant_id = $tenant AND server_name = ${serverName}
    ORDER BY expires_at DESC`);
  return rows.map(({ json, expires_at }) => ({
    document: JsonObjectSchema.parse(parseJson(json)),
    fetchedAt: expires_at - KEPT_FOR_MS,
  }));
}
