import { type JsonObject, type Pdu, redact, stringifyJson } from "@insula/protocol";
import { listEvents } from "@insula/rooms";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { ServerView } from "./history/visibility.ts";

const EVENTS_PER_QUERY = 2000;

export function asTransaction(tenant: Tenant, pdus: Pdu[]): object {
  return { origin: tenant.serverName, origin_server_ts: tenant.clock.now(), pdus };
}

/**
 * The text of an object with `fields`, and with lists of stored state events. None is parsed or cached, except the
 * member events of erased users.
 */
export async function withEventLists(
  tenant: Tenant,
  view: ServerView,
  fields: JsonObject,
  lists: Readonly<Record<string, readonly number[]>>,
): Promise<string> {
  const members = [stringifyJson(fields).slice(1, -1)];
  for (const [name, nids] of Object.entries(lists)) {
    const parts: string[] = [];
    for (let start = 0; start < nids.length; start += EVENTS_PER_QUERY) {
      const row = await tenant.db.first(sql<{ events: string | null; suspects: number[] | null }>`
        SELECT string_agg(json, ',') FILTER (WHERE is_erased IS NULL) AS events,
          array_agg(nid) FILTER (WHERE is_erased) AS suspects
        FROM events e LEFT JOIN LATERAL (
          SELECT true AS is_erased FROM users
          WHERE tenant_id = $tenant AND user_id = e.state_key AND erased_position IS NOT NULL LIMIT 1
        ) u ON true
        WHERE tenant_id = $tenant AND nid = ANY (${nids.slice(start, start + EVENTS_PER_QUERY)}::bigint[])`);
      if (row?.events != null) parts.push(row.events);
      const suspects = await listEvents(tenant, row?.suspects ?? []);
      const erased = await view.erasedAmong(suspects);
      for (const event of suspects) {
        parts.push(stringifyJson(erased.has(event) ? redact(event.pdu, event.version) : event.pdu));
      }
    }
    members.push(`"${name}":[${parts.join(",")}]`);
  }
  return `{${members.filter((member) => member !== "").join(",")}}`;
}
