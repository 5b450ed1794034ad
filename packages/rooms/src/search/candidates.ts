// Reads the index. Whatever is searched for, a query looks at a bounded number of its entries.
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { NOW } from "../state/intervals.ts";
import { hashOf, KINDS, roomKey, termKey } from "./entries.ts";

export interface Criteria {
  readonly terms: readonly string[];
  /** The multirange of positions to search, by room nid. */
  readonly rooms: ReadonlyMap<number, string>;
  readonly kinds: readonly number[];
  readonly senders: readonly string[] | undefined;
  readonly notSenders: readonly string[];
  /** Their messages are left out, but not the names and topics that they set. */
  readonly ignored: readonly string[];
  readonly byRank: boolean;
  readonly limit: number;
}

/** The positions whose matches are ordered together: those above `floor`, up to `ceiling`. */
export interface Stretch {
  readonly floor: number;
  readonly ceiling: number;
  /** The place of the last match that was given. */
  readonly after?: Place;
}

export type Place = [order: number, position: number, nid: number];

export interface Candidate {
  readonly nid: number;
  readonly rank: number;
  readonly place: Place;
}

export interface Candidates {
  readonly stretch: Stretch;
  /** How many there are in the whole stretch. */
  readonly count: number;
  readonly page: readonly Candidate[];
}

/** Up to this many matches are found through the terms, and ordered all together. */
const MAX_MATCHES = 10_000;
/** A phrase with more is common, so it is looked for in this many of the tenant's entries at a time. */
const STRETCH_ENTRIES = 30_000;
const RANK_SCALE = 1_000_000;
const STATE_KINDS = KINDS.flatMap(({ type }, kind) => (type === "m.room.message" ? [] : kind));

/** Without a floor, it takes in all that lies below the ceiling if it can. */
export async function findCandidates(
  tenant: Tenant,
  criteria: Criteria,
  { floor, ...rest }: Omit<Stretch, "floor"> & { readonly floor?: number },
): Promise<Candidates> {
  if (floor !== undefined) return readStretch(tenant, criteria, { ...rest, floor });
  const whole = await readStretch(tenant, criteria, { ...rest, floor: -NOW });
  if (!whole.overflowed) return whole;
  const edge = await tenant.db.first(sql<{ position: number }>`
    SELECT position FROM search_entries WHERE tenant_id = $tenant AND position <= ${rest.ceiling}
    ORDER BY position DESC OFFSET ${STRETCH_ENTRIES} LIMIT 1`);
  return readStretch(tenant, criteria, { ...rest, floor: edge?.position ?? 1 - NOW });
}

interface Row {
  scanned: number;
  count: number;
  nid: number | null;
  position: number;
  score: number;
}

async function readStretch(
  tenant: Tenant,
  criteria: Criteria,
  stretch: Stretch,
): Promise<Candidates & { overflowed: boolean }> {
  const rows = await tenant.db.rows(selectPage(tenant, criteria, stretch));
  const page = rows.flatMap(({ nid, position, score }): Candidate[] =>
    nid === null
      ? []
      : [{ nid, rank: score / RANK_SCALE, place: [criteria.byRank ? score : 0, position, nid] }],
  );
  return { stretch, page, count: rows[0]?.count ?? 0, overflowed: (rows[0]?.scanned ?? 0) > MAX_MATCHES };
}

function selectPage(tenant: Tenant, criteria: Criteria, { floor, ceiling, after }: Stretch): Statement<Row> {
  const { rooms, senders } = criteria;
  const keys = sql`${criteria.terms.map((term) => termKey(tenant, term))}::bigint[]`;
  const roomNids = [...rooms.keys()];
  // A materialised query is planned for all its rows, so the limit cannot tempt the planner to scan the table.
  // Postgres still reads only as many as are asked for.
  const entries =
    floor === -NOW
      ? sql`
        holding AS MATERIALIZED (
          SELECT * FROM search_entries
          WHERE terms @> ${keys} AND terms && ${roomNids.map((nid) => roomKey(tenant, nid))}::bigint[]
        ), entries AS MATERIALIZED (SELECT * FROM holding LIMIT ${MAX_MATCHES + 1})`
      : sql`
        entries AS MATERIALIZED (
          SELECT * FROM (
            SELECT * FROM search_entries WHERE tenant_id = $tenant AND position > ${floor} AND position <= ${ceiling}
            ORDER BY position DESC LIMIT ${STRETCH_ENTRIES}
          ) recent
          WHERE terms @> ${keys}
        )`;
  // The share of an event's terms that were searched for, damped so that a single word is not always the best.
  const score = sql`
    (SELECT count(*) FROM unnest(terms) term WHERE term = ANY (${keys})) * ${RANK_SCALE} / (cardinality(terms) + 8)`;
  const [order, position, nid] = after ?? [NOW, NOW, NOW];
  return sql`
    WITH ${entries}, matches AS MATERIALIZED (
      SELECT nid, position, terms, ${criteria.byRank ? score : sql`0::bigint`} AS place FROM entries
      WHERE tenant_id = $tenant AND position <= ${ceiling} AND kind = ANY (${criteria.kinds}::smallint[])
        AND position <@ (${[...rooms.values()]}::int8multirange[])[array_position(${roomNids}::bigint[], room_nid)]
        AND coalesce(sender_hash = ANY (${senders?.map(hashOf)}::integer[]), true)
        AND sender_hash <> ALL (${criteria.notSenders.map(hashOf)}::integer[])
        AND (sender_hash <> ALL (${criteria.ignored.map(hashOf)}::integer[]) OR kind = ANY (${STATE_KINDS}::smallint[]))
    )
    SELECT (SELECT count(*) FROM entries) AS scanned, total.count, nid, position, ${score} AS score
    FROM (SELECT count(*) FROM matches) total LEFT JOIN (
      SELECT * FROM matches WHERE (place, position, nid) < (${order}::bigint, ${position}::bigint, ${nid}::bigint)
      ORDER BY place DESC, position DESC, nid DESC LIMIT ${criteria.limit}
    ) page ON true
    ORDER BY place DESC, position DESC, nid DESC`;
}
