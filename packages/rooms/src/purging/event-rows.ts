import { sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";

export type EventKeys = Pick<StoredEvent, "nid" | "eventId"> & { readonly position?: number | null };

/** Deletes what is kept about these events in the tables that do not lead with their room. */
export function deleteEventRows(events: readonly EventKeys[]): Statement[] {
  const nids = sql`${events.map(({ nid }) => nid)}::bigint[]`;
  const ids = sql`${events.map(({ eventId }) => eventId)}::text[]`;
  const positions = sql`${events.map(({ position }) => position)}::bigint[]`;
  const from = (table: Statement, condition: Statement): Statement =>
    sql`DELETE FROM ${table} WHERE tenant_id = $tenant AND ${condition}`;
  return [
    from(sql`search_entries`, sql`position = ANY (${positions}) AND nid = ANY (${nids})`),
    from(sql`redacted_originals`, sql`nid = ANY (${nids})`),
    ...[sql`thread_edges`, sql`thread_claims`, sql`thread_subscriptions`, sql`quota_notices`].map((table) =>
      from(table, sql`event_id = ANY (${ids})`),
    ),
    ...[sql`auth_edges`, sql`stripped_state`, sql`remote_knocks`, sql`pusher_queue`].map((table) =>
      from(table, sql`event_nid = ANY (${nids})`),
    ),
  ];
}

export function deleteEvents(events: readonly EventKeys[]): Statement {
  return sql`DELETE FROM events WHERE tenant_id = $tenant AND nid = ANY (${events.map(({ nid }) => nid)}::bigint[])`;
}
