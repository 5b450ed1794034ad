import { type JsonObject, type ServerName, stringifyJson } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { federatesWith } from "../requests/peer-lists.ts";

/** https://spec.matrix.org/v1.19/server-server-api/#edus */
export interface OutboundEdu {
  /** Our own name among them is passed over, and so are servers that the tenant does not federate with. */
  readonly destinations: Iterable<ServerName>;
  readonly type: string;
  readonly content: JsonObject;
  /** It takes the place of an unsent EDU of the same type and key, as a newer typing notice or receipt does. */
  readonly key?: string;
  /** When it is no longer worth sending. Without one, it waits for as long as its destination is down. */
  readonly expiresAt?: number;
}

export interface Queued {
  readonly statements: Statement[];
  /** To be given to `deliveryStatement` in the same write. */
  readonly destinations: ServerName[];
}

/** EDUs for one destination are sent in the order given. */
export function queueEdus(tenant: Tenant, edus: readonly OutboundEdu[]): Queued {
  const queued: Queued = { statements: [], destinations: [] };
  for (const edu of edus) {
    const others = [...new Set(edu.destinations)]
      .filter((server) => server !== tenant.serverName && federatesWith(tenant, server))
      .toSorted();
    if (others.length === 0) continue;
    for (const server of others) queued.destinations.push(server);
    const key = edu.key === undefined ? null : `${edu.type} ${edu.key}`;
    const json = stringifyJson({ edu_type: edu.type, content: edu.content });
    // The new `seq` keeps a sender that has just read the old row from deleting this one.
    queued.statements.push(sql`
      INSERT INTO outbound_edus (tenant_id, key, expires_at, json, destination)
      SELECT $tenant, ${key}, ${edu.expiresAt}, ${json}, unnest(${others}::text[])
      ON CONFLICT (tenant_id, destination, key) WHERE key IS NOT NULL
      DO UPDATE SET seq = DEFAULT, json = excluded.json, expires_at = excluded.expires_at`);
  }
  return queued;
}
