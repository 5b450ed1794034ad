import { sql, type Statement } from "@insula/store";
import { listEvents } from "../events/load.ts";
import { multirangeOf } from "../history/multirange.ts";
import type { TimelinePage } from "../history/timeline.ts";
import { NOW } from "../state/intervals.ts";
import { relationOf } from "./relation.ts";
import { isShown, type RelationReader } from "./visible.ts";

export interface ThreadQuery {
  readonly upTo?: number;
  readonly limit: number;
  readonly onlyParticipated: boolean;
}

interface Row {
  /** Of the thread's last reply, and of the last that the viewer is shown. */
  latest_position: number;
  shown_position: number | null;
  /** Null if the thread is not to be listed. */
  root_nid: number | null;
}

/** How many threads one request looks through, if those at the top do not fill its page. */
const MAX_SCANNED = 500;
const MAX_OVERTAKEN = 2000;

/** Thread roots, by the latest reply that the viewer is shown. A page may be short and still have a next. */
export async function readThreads(reader: RelationReader, query: ThreadQuery): Promise<TimelinePage> {
  const page = await scanThreads(reader, query, query.limit + 1);
  return page.events.length === query.limit || page.next === undefined
    ? page
    : scanThreads(reader, query, MAX_SCANNED);
}

async function scanThreads(reader: RelationReader, query: ThreadQuery, scan: number): Promise<TimelinePage> {
  const { tenant, view } = reader;
  const { limit } = query;
  const upTo = Math.min(query.upTo ?? NOW, view.ranges.at(-1)?.[1] ?? -NOW);
  const rows = await tenant.db.rows(selectThreads(reader, { ...query, upTo }, scan));

  // Below the last thread that was scanned there may be others that come before what we have.
  const scanned = rows.map((row) => row.latest_position).filter((position) => position <= upTo);
  const floor =
    scanned.length < scan ? undefined : scanned.reduce((least, each) => Math.min(least, each), Infinity);
  const listed = rows.flatMap(({ root_nid: nid, shown_position: position }) =>
    nid !== null && position !== null && position <= upTo && position >= (floor ?? -NOW)
      ? { nid, position }
      : [],
  );
  const roots = await listEvents(
    tenant,
    listed.slice(0, limit).map(({ nid }) => nid),
  );
  return {
    events: roots.filter(({ pdu }) => pdu.state_key === undefined && relationOf(pdu) === undefined),
    next: listed[limit]?.position ?? (floor === undefined ? undefined : floor - 1),
  };
}

function selectThreads(
  { room, viewer, view, ignored }: RelationReader,
  { upTo, onlyParticipated }: ThreadQuery,
  scan: number,
): Statement<Row> {
  const ranges = sql`${multirangeOf(view)}::int8multirange`;
  const inRoom = sql`tenant_id = $tenant AND room_nid = ${room.nid}`;
  const threads = sql`SELECT root_id, latest_position FROM threads WHERE ${inRoom}`;
  const replies = sql`FROM relations WHERE ${inRoom} AND parent_id = root_id AND rel_type = 'm.thread'`;
  const participated = sql`
    AND (e.sender = ${viewer.userId} OR (SELECT true ${replies} AND sender = ${viewer.userId} ORDER BY origin_ts LIMIT 1))`;
  // A thread whose last reply is past the token still belongs here if the viewer is not shown that reply.
  return sql`
    SELECT latest_position,
      (SELECT position ${replies} AND ${isShown(ranges, ignored)} ORDER BY position DESC LIMIT 1) AS shown_position,
      (
        SELECT nid FROM (
          SELECT nid, room_nid, position, sender FROM events WHERE tenant_id = $tenant AND event_id = root_id LIMIT 1
        ) e
        WHERE room_nid = ${room.nid} AND position <@ ${ranges} ${onlyParticipated ? participated : sql``}
      ) AS root_nid
    FROM (
      (${threads} AND latest_position <= ${upTo} ORDER BY latest_position DESC LIMIT ${scan})
      UNION ALL
      SELECT * FROM (${threads} AND latest_position > ${upTo} ORDER BY latest_position LIMIT ${MAX_OVERTAKEN}) later
      WHERE ${ignored.size > 0} OR NOT latest_position <@ ${ranges}
    ) candidates
    ORDER BY shown_position DESC`;
}
