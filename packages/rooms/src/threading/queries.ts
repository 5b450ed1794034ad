import type { EventId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { multirangeOf } from "../history/multirange.ts";
import { RoomView } from "../history/visibility.ts";
import { isShown } from "../relations/visible.ts";
import { NOW } from "../state/intervals.ts";
import { FETCHED_UP_TO } from "./fetched.ts";
import type { ThreadReader } from "./reader.ts";
import type { Branch, Progress } from "./request.ts";

export interface Child {
  readonly id: EventId;
  readonly nid: number;
  readonly key: [timestamp: number, position: number];
  readonly shown: boolean;
}

/** The most children that are read of one event at a time, and the most events that are read of in one query. */
export const CHILDREN_AT_ONCE = 100;
const PARENTS_AT_ONCE = 200;

interface Family {
  id: EventId;
  ids: EventId[] | null;
  nids: number[];
  timestamps: number[];
  positions: number[];
  shown: boolean[];
}

function edgesUnder({ room }: ThreadReader, parentId: Statement): Statement {
  return sql`FROM thread_edges WHERE tenant_id = $tenant AND parent_id = ${parentId} AND room_nid = ${room.nid}`;
}

function isShownTo({ view, ignored }: ThreadReader): Statement {
  const ranges = view.seesAllHistory
    ? multirangeOf(RoomView.JOINED_THROUGHOUT)
    : multirangeOf(view, { after: FETCHED_UP_TO });
  return isShown(sql`${ranges}::int8multirange`, ignored);
}

/**
 * The next children of each branch, in order. It reads ahead into the generations below them, so that a long
 * chain does not cost a query for each link.
 */
export async function readFamilies(
  reader: ThreadReader,
  { window, upTo }: Progress,
  branches: readonly Branch[],
): Promise<Map<EventId, Child[]>> {
  const { recent_first: recentFirst, max_breadth: breadth, max_depth: depth } = window;
  const start = recentFirst ? NOW + 1 : -NOW - 1;
  const order = recentFirst ? sql`ORDER BY origin_ts DESC, position DESC` : sql`ORDER BY origin_ts, position`;
  const isListing = branches[0]?.depth === 0;
  const limit = breadth < 0 || isListing ? CHILDREN_AT_ONCE : Math.min(breadth, CHILDREN_AT_ONCE);
  const family = (afterTimestamp: Statement, afterPosition: Statement): Statement => sql`
    SELECT array_agg(event_id ${order}) AS ids, array_agg(nid ${order}) AS nids, array_agg(shown ${order}) AS shown,
      array_agg(origin_ts ${order}) AS timestamps, array_agg(position ${order}) AS positions
    FROM (
      SELECT *, ${isShownTo(reader)} AND event_id <> ${window.event_id} AS shown ${edgesUnder(reader, sql`parent.id`)}
        AND (origin_ts, position) ${recentFirst ? sql`<` : sql`>`} (${afterTimestamp}, ${afterPosition})
        AND position <= ${upTo}
      ${order} LIMIT ${limit}
    ) children`;
  // Postgres stops the recursion once it has the rows that the limit allows.
  const rows = await reader.tenant.db.rows(sql<Family>`
    WITH RECURSIVE families AS (
      SELECT parent.id COLLATE "C" AS id, parent.depth, family.* FROM unnest(
        ${branches.map(({ id }) => id)}::text[],
        ${branches.map((branch) => branch.depth)}::bigint[],
        ${branches.map(({ last }) => last?.[0] ?? start)}::bigint[],
        ${branches.map(({ last }) => last?.[1] ?? start)}::bigint[]
      ) parent (id, depth, after_ts, after_position), LATERAL (${family(sql`after_ts`, sql`after_position`)}) family
      UNION ALL
      SELECT parent.id, above.depth + 1, family.*
      FROM families above, unnest(above.ids, above.shown) parent (id, is_shown),
        LATERAL (${family(sql`${start}::bigint`, sql`${start}::bigint`)}) family
      WHERE is_shown AND above.depth < ${isListing ? 0 : depth < 0 ? NOW : depth}
    )
    SELECT * FROM families LIMIT ${branches.length + PARENTS_AT_ONCE}`);
  // Reversed, so that a branch's own row wins if a forged token also puts it below another.
  return new Map(rows.toReversed().map((row) => [row.id, childrenIn(row)]));
}

function childrenIn({ ids, nids, timestamps, positions, shown }: Family): Child[] {
  return (ids ?? []).map((id, index) => ({
    id,
    nid: nids[index] ?? 0,
    key: [timestamps[index] ?? 0, positions[index] ?? 0],
    shown: shown[index] === true,
  }));
}

/** Those of `ids` that have a child. */
export async function withChildren(reader: ThreadReader, ids: readonly EventId[]): Promise<Set<EventId>> {
  const rows = await reader.tenant.db.rows(sql<{ id: EventId }>`
    SELECT id FROM unnest(${ids}::text[]) id, LATERAL (SELECT ${edgesUnder(reader, sql`id`)} ORDER BY origin_ts LIMIT 1) child`);
  return new Set(rows.map(({ id }) => id));
}

/** Up to `limit` of the events above `anchorId`, nearest first. It ends where a cycle closes. */
export async function readAncestry(
  { tenant, room }: ThreadReader,
  anchorId: EventId,
  limit: number,
): Promise<EventId[]> {
  const edge = (id: Statement): Statement => sql`
    SELECT event_id, parent_id, room_nid FROM thread_edges WHERE tenant_id = $tenant AND event_id = ${id} LIMIT 1`;
  const rows = await tenant.db.rows(sql<{ event_id: EventId; parent_id: EventId }>`
    WITH RECURSIVE line AS (
      (${edge(sql`${anchorId}`)})
      UNION SELECT above.* FROM line, LATERAL (${edge(sql`line.parent_id`)}) above WHERE above.room_nid = ${room.nid}
    )
    SELECT event_id, parent_id FROM line LIMIT ${limit}`);
  const parents = new Map(rows.map((row) => [row.event_id, row.parent_id]));
  const line = new Set([anchorId]);
  for (let id = parents.get(anchorId); id !== undefined && !line.has(id); id = parents.get(id)) line.add(id);
  return [...line].slice(1);
}

export interface Offspring {
  readonly id: EventId;
  /** The types of its children, and how many there are of each. */
  readonly types: string[] | null;
  readonly counts: number[] | null;
  readonly hash: string;
  readonly parentId: EventId | null;
  readonly relType: string | null;
}

/** Each event's own edge, and a digest of the children that the reader is shown. */
export async function readOffspring(
  reader: ThreadReader,
  ids: readonly EventId[],
): Promise<Map<EventId, Offspring>> {
  const children = sql`${edgesUnder(reader, sql`id`)} AND ${isShownTo(reader)}`;
  const rows = await reader.tenant.db.rows(sql<Offspring>`
    SELECT id, own.parent_id AS "parentId", own.rel_type AS "relType", types, counts,
      (
        SELECT rtrim(encode(sha256(convert_to(coalesce(string_agg(event_id, '' ORDER BY event_id), ''), 'UTF8')), 'base64'), '=')
        ${children}
      ) AS hash
    FROM unnest(${ids}::text[]) id
    CROSS JOIN LATERAL (
      SELECT array_agg(rel_type) AS types, array_agg(count) AS counts
      FROM (SELECT rel_type, count(*) ${children} AND rel_type IS NOT NULL GROUP BY rel_type) by_type
    ) tally
    LEFT JOIN LATERAL (
      SELECT parent_id, rel_type FROM thread_edges WHERE tenant_id = $tenant AND event_id = id LIMIT 1
    ) own ON true`);
  return new Map(rows.map((row) => [row.id, row]));
}
