// https://spec.matrix.org/v1.19/client-server-api/#published-room-directory
import { invalidParam, type RoomId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { applicationServicesOf, type Tenant } from "@insula/tenants";
import { fold } from "../search/terms.ts";
import { CURRENT_JOINS } from "../state/current-joins.ts";
import { describeRooms } from "./descriptions.ts";
import type { DirectoryQuery } from "./query.ts";
import { PublishedRoom } from "./summary.ts";

const MAX_PAGE = 500;

export interface DirectoryPage {
  readonly chunk: PublishedRoom[];
  readonly next_batch?: string;
  readonly prev_batch?: string;
  readonly total_room_count_estimate?: number;
}

interface Listed {
  room_id: RoomId;
  joined_count: number;
  nid: number;
  /** How many rooms lie beyond the token, this one among them, and how many there are in all. */
  remaining: number;
  total: number;
}

/** A token holds a place in the order, so a room that comes or goes meanwhile shifts no other. */
const TOKEN = /^([np])(\d{1,9})_(\d{1,15})$/;

/** Largest first. Another server is not told of rooms that do not federate. */
export async function listPublicRooms(
  tenant: Tenant,
  query: DirectoryQuery,
  audience: "client" | "server",
): Promise<DirectoryPage> {
  const place = query.since ? TOKEN.exec(query.since) : undefined;
  if (place === null) throw invalidParam('"since" is not a token from this directory');
  const backwards = place?.[1] === "p";
  const key = sql`(${Number(place?.[2])}::integer, ${Number(place?.[3])}::bigint)`;
  const beyond = backwards ? sql`(joined_count, nid) > ${key}` : sql`(joined_count, nid) < ${key}`;
  const rows = await tenant.db.rows(sql<Listed>`
    SELECT *, count(*) OVER () AS remaining FROM (${matching(tenant, query, audience)}) listed
    WHERE ${place === undefined ? sql`true` : beyond}
    ORDER BY ${backwards ? sql`joined_count, nid` : sql`joined_count DESC, nid DESC`}
    LIMIT ${pageSize(query)}`);

  const { remaining = 0, total = 0 } = rows[0] ?? {};
  const [moreAhead, moreBehind] = [remaining > rows.length, total > remaining];
  const page = backwards ? rows.toReversed() : rows;
  const described = await describeRooms(
    tenant,
    page.map(({ room_id }) => room_id),
  );
  return {
    chunk: page
      .flatMap(({ room_id }) => described.get(room_id)?.summary ?? [])
      .map((summary) => PublishedRoom.parse(summary)),
    next_batch: (backwards ? moreBehind : moreAhead) ? tokenAt("n", page.at(-1)) : undefined,
    prev_batch: (backwards ? moreAhead : moreBehind) ? tokenAt("p", page[0]) : undefined,
    total_room_count_estimate: total,
  };
}

function tokenAt(direction: "n" | "p", room: Listed | undefined): string | undefined {
  return room && `${direction}${room.joined_count}_${room.nid}`;
}

/** Between servers, a limit of 0 means that there is none. */
export function pageSize({ limit = 0 }: DirectoryQuery): number {
  return limit === 0 ? MAX_PAGE : Math.min(limit, MAX_PAGE);
}

function matching(tenant: Tenant, query: DirectoryQuery, audience: "client" | "server"): Statement {
  const term = fold(query.filter?.generic_search_term ?? "");
  const types = query.filter?.room_types ?? [];
  // The lists of a service that is no longer registered are not shown.
  const owners = ["", ...applicationServicesOf(tenant).map(({ id }) => id)];
  const entries = sql`
    SELECT DISTINCT ON (room_nid) * FROM published_rooms
    WHERE tenant_id = $tenant AND split_part(network, '|', 1) = ANY (${owners}::text[])
      AND (${query.include_all_networks === true} OR network = ${query.third_party_instance_id ?? ""})`;
  return sql`
    SELECT room_id, joined_count, nid, count(*) OVER () AS total
    FROM (${entries}) p JOIN rooms r ON r.tenant_id = $tenant AND r.nid = p.room_nid
    WHERE (federates OR ${audience === "client"})
      AND strpos(search_text, ${term}) > 0
      AND (${types.length === 0} OR array_position(${types}::text[], p.room_type) IS NOT NULL)
      AND EXISTS (
        SELECT FROM ${CURRENT_JOINS} AND room_nid = r.nid
          AND server = ${tenant.serverName}
      )`;
}
