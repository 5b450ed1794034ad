import { sql, type Statement } from "@insula/store";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { multirangeOf } from "../history/multirange.ts";
import type { TimelinePage, TimelineQuery } from "../history/timeline.ts";
import { isShown, type RelationReader } from "./visible.ts";

export interface ChildQuery extends Pick<TimelineQuery, "direction" | "after" | "upTo" | "limit"> {
  readonly relType?: string;
  readonly eventType?: string;
  readonly recurse?: boolean;
}

export const RECURSION_DEPTH = 3;
/** At each level, only this many of the newest relations are searched for relations of their own. */
const MAX_FOLLOWED = 10_000;

/** https://spec.matrix.org/v1.19/client-server-api/#relationships-api */
export async function readChildren(
  reader: RelationReader,
  parent: StoredEvent,
  query: ChildQuery,
): Promise<TimelinePage> {
  const { direction, limit } = query;
  const rows = await reader.tenant.db.rows(selectChildren(reader, parent, query));
  const page = rows.slice(0, limit);
  const beyond = rows[limit]?.position;
  const events = await listEvents(
    reader.tenant,
    page.map(({ nid }) => nid),
  );
  if (beyond === undefined) return { events, next: undefined };
  return { events, next: direction === "f" ? beyond - 1 : beyond };
}

function selectChildren(
  { view, ignored }: RelationReader,
  parent: StoredEvent,
  query: ChildQuery,
): Statement<{ nid: number; position: number }> {
  const { relType, eventType, direction, limit } = query;
  const shown = isShown(sql`${multirangeOf(view, query)}::int8multirange`, ignored);
  const order =
    direction === "f"
      ? sql`ORDER BY position LIMIT ${limit + 1}`
      : sql`ORDER BY position DESC LIMIT ${limit + 1}`;
  const childrenOf = (parentId: Statement): Statement => sql`
    SELECT nid, position, event_id, sender FROM relations
    WHERE tenant_id = $tenant AND room_nid = ${parent.roomNid} AND parent_id = ${parentId}
      ${relType === undefined ? sql`` : sql`AND rel_type = ${relType}`}
      ${eventType === undefined ? sql`` : sql`AND type = ${eventType}`}`;
  // An edit repeats what its redacted parent said.
  const direct = sql`
    ${childrenOf(sql`${parent.eventId}`)} AND (rel_type <> 'm.replace' OR ${parent.redactedBy === undefined})`;
  const directPage = sql`${direct} AND ${shown} ${order}`;
  if (query.recurse !== true) return sql`${directPage}`;

  // An event has one parent, so the only cycle that can be reached is one through the start.
  const newest = sql`ORDER BY position DESC LIMIT ${MAX_FOLLOWED}`;
  const below = (level: Statement): Statement => sql`
    SELECT child.* FROM ${level} above,
      LATERAL (${childrenOf(sql`above.event_id`)} AND event_id <> ${parent.eventId} ${newest}) child
    ${newest}`;
  return sql`
    WITH first AS MATERIALIZED (${direct} ${newest}), second AS MATERIALIZED (${below(sql`first`)})
    (${directPage})
    UNION ALL SELECT * FROM second WHERE ${shown}
    UNION ALL SELECT * FROM (${below(sql`second`)}) third WHERE ${shown}
    ${order}`;
}
