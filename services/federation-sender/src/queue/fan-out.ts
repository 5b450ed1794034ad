import { announceDelivery, deliveryStatement, federatesWith, type Queued } from "@insula/federation";
import { type LoggedChange, sql } from "@insula/store";
import type { QueuedWork, Tenant } from "@insula/tenants";
import { deliveriesFor, type Delivery } from "./audience.ts";
import { EDU_SOURCES } from "./edu-sources.ts";

/** Queues a page of the tenant's log for other servers. */
export async function fanOut(
  tenant: Tenant,
  changes: readonly LoggedChange[],
): Promise<QueuedWork | undefined> {
  const deliveries = await deliveriesFor(tenant, changes);
  const parts = [
    queuePdus(deliveries.filter(({ destination }) => federatesWith(tenant, destination))),
    ...(await Promise.all(EDU_SOURCES.map(async (source) => source(tenant, changes)))),
  ];
  const destinations = new Set(parts.flatMap((part) => part.destinations));
  const statements = parts.flatMap((part) => part.statements);
  if (destinations.size > 0) statements.push(deliveryStatement(tenant, destinations));
  if (statements.length === 0) return undefined;
  return { statements, announce: () => announceDelivery(tenant) };
}

/** For a destination that is catching up, a room's newest event takes the place of its others. */
function queuePdus(deliveries: readonly Delivery[]): Queued {
  if (deliveries.length === 0) return { statements: [], destinations: [] };
  const destinations = deliveries.map(({ destination }) => destination);
  const statement = sql`
    WITH fresh AS (
      SELECT *, position = max(position) OVER (PARTITION BY destination, room_nid) AS newest, coalesce(
        (SELECT catching_up FROM destinations WHERE tenant_id = $tenant AND destination = given.destination), false
      ) AS catching_up
      FROM unnest(
        ${destinations}::text[],
        ${deliveries.map(({ position }) => position)}::bigint[],
        ${deliveries.map(({ event }) => event.roomNid)}::bigint[],
        ${deliveries.map(({ event }) => event.nid)}::bigint[]
      ) AS given (destination, position, room_nid, event_nid)
    ), superseded AS (
      DELETE FROM outbound_pdus WHERE ctid = ANY (ARRAY(
        SELECT unnest(ARRAY(
          SELECT ctid FROM outbound_pdus
          WHERE tenant_id = $tenant AND destination = fresh.destination AND room_nid = fresh.room_nid
        )) FROM fresh WHERE catching_up AND newest
      ))
    )
    INSERT INTO outbound_pdus (tenant_id, destination, position, room_nid, event_nid)
    SELECT $tenant, destination, position, room_nid, event_nid FROM fresh WHERE newest OR NOT catching_up`;
  return { statements: [statement], destinations };
}
