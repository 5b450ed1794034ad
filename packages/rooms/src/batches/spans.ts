import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { eventsByNid } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { NOW } from "../state/intervals.ts";

/** The event is part of its room's state from one position up to, but not at, another. */
export interface Span {
  readonly event: StoredEvent;
  readonly from: number;
  readonly to: number;
}

/** Asks for state that is in force at any position from `start` to `end`. */
export type SpanRequest = { readonly roomNid: number; readonly start: number; readonly end: number } & (
  | { readonly select: "all" | "all-but-members" }
  | { readonly select: "changes"; readonly since: number }
  | { readonly select: "member"; readonly member: string }
);

export function isInForce({ from, to }: Span, position: number): boolean {
  return from <= position && position < to;
}

const ROWS = sql`
  SELECT event_nid, from_position, to_position FROM room_state WHERE tenant_id = $tenant AND room_nid = room`;
const LASTS = sql`from_position <= high AND coalesce(to_position > low, true)`;

/** Reads what is current and what has ended since, each by its own index, and never the history before. */
function inForce(condition: Statement): Statement {
  const rows = sql`${ROWS} AND from_position + 0 <= high AND ${condition}`;
  return sql`${rows} AND to_position IS NULL UNION ALL ${rows} AND to_position > low`;
}

const SELECTIONS: Record<SpanRequest["select"], Statement> = {
  all: inForce(sql`true`),
  "all-but-members": inForce(sql`membership IS NULL`),
  changes: sql`${ROWS} AND from_position > since AND ${LASTS}`,
  member: sql`${ROWS} AND type = 'm.room.member' AND state_key = member AND ${LASTS}`,
};

interface Row {
  event_nid: number;
  from_position: number;
  to_position: number | null;
}

/** By room nid, oldest first, with one query for each kind of selection. Makes no check of who may see them. */
export async function readSpans(
  tenant: Tenant,
  requests: readonly SpanRequest[],
): Promise<Map<number, Span[]>> {
  const results = await Promise.all(
    Array.from(new Set(requests.map(({ select }) => select)), (kind) => {
      const wanted = requests.filter(({ select }) => select === kind);
      // OFFSET 0 keeps the subquery a look-up by index for each request, whatever the planner's statistics.
      return tenant.db.rows(sql<Row>`
        SELECT found.* FROM unnest(
          ${wanted.map(({ roomNid }) => roomNid)}::bigint[],
          ${wanted.map(({ start }) => start)}::bigint[],
          ${wanted.map(({ end }) => end)}::bigint[],
          ${wanted.map((request) => (request.select === "changes" ? request.since : 0))}::bigint[],
          ${wanted.map((request) => (request.select === "member" ? request.member : ""))}::text[]
        ) wanted (room, low, high, since, member), LATERAL (${SELECTIONS[kind]} OFFSET 0) found`);
    }),
  );
  const rows = results
    .flat()
    .toSorted((a, b) => a.from_position - b.from_position || a.event_nid - b.event_nid);
  const events = await eventsByNid(
    tenant,
    rows.map(({ event_nid }) => event_nid),
  );
  const rooms = new Map(requests.map(({ roomNid }) => [roomNid, new Array<Span>()]));
  for (const { event_nid, from_position, to_position } of rows) {
    const event = events.get(event_nid);
    if (event) rooms.get(event.roomNid)?.push({ event, from: from_position, to: to_position ?? NOW });
  }
  return rooms;
}
