import { authEventIds, type EventId, type RoomEvent } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomGraph } from "../state/graph.ts";

/** The given stored state events and everything that they rest on, by nid. It loads no event. */
export async function authClosure(tenant: Tenant, nids: readonly number[]): Promise<number[]> {
  if (nids.length === 0) return [];
  const rows = await tenant.db.rows(sql<{ nid: number }>`
    WITH RECURSIVE chain (nid) AS (
      SELECT unnest(${nids}::bigint[])
      UNION
      SELECT unnest(ARRAY(SELECT auth_nid FROM auth_edges WHERE tenant_id = $tenant AND event_nid = chain.nid))
      FROM chain
    )
    SELECT nid FROM chain`);
  return rows.map(({ nid }) => nid);
}

/** Everything that the given stored state events rest on. One of them is included only if another cites it. */
export async function authChainOfState(tenant: Tenant, nids: readonly number[]): Promise<number[]> {
  const cited = await tenant.db.rows(sql<{ auth_nid: number }>`
    SELECT DISTINCT auth_nid FROM auth_edges WHERE tenant_id = $tenant AND event_nid = ANY (${nids}::bigint[])`);
  return authClosure(
    tenant,
    cited.map(({ auth_nid }) => auth_nid),
  );
}

/** Everything that the events rest on, including what the write in progress has yet to commit. */
export async function authChainOf(
  tenant: Tenant,
  graph: RoomGraph,
  events: Iterable<RoomEvent>,
): Promise<StoredEvent[]> {
  const uncommitted = new Map(graph.addedEvents().map((event) => [event.eventId, event]));
  const cited = new Set<EventId>([...events].flatMap(({ pdu }) => authEventIds(pdu)));
  // A set's iterator visits what is added along the way.
  for (const id of cited) {
    const event = uncommitted.get(id);
    if (event !== undefined) for (const next of authEventIds(event.pdu)) cited.add(next);
  }
  const nids = Array.from((await graph.eventsById(cited)).values(), ({ nid }) => nid);
  return [...(await graph.eventsByNid(await authClosure(tenant, nids))).values()];
}
