// State by its keys alone, so that only the events that a client asks for are loaded.
import { groupBy } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface StateRow {
  readonly roomNid: number;
  readonly type: string;
  readonly stateKey: string;
  /** Null where state resolution took the event away and left none. */
  readonly nid: number | null;
}

interface Moment {
  readonly roomNid: number;
  readonly at: number;
}

const COLUMNS = sql`room AS "roomNid", type, state_key AS "stateKey"`;
const IN_ROOM = sql`FROM room_state WHERE tenant_id = $tenant AND room_nid = room`;

/** By room nid: the state of these types, or of any, at a position in each room. */
export async function stateRowsAt(
  tenant: Tenant,
  rooms: readonly Moment[],
  { types, withMembers }: { readonly types: readonly string[] | undefined; readonly withMembers: boolean },
): Promise<Map<number, StateRow[]>> {
  if (rooms.length === 0 || types?.length === 0) return new Map();
  const rows = sql`
    SELECT type, state_key, event_nid ${IN_ROOM} AND from_position + 0 <= at
      AND ${types === undefined ? sql`true` : sql`type || '' = ANY (${types}::text[])`}
      AND ${withMembers ? sql`true` : sql`membership IS NULL`}`;
  const found = await tenant.db.rows(sql<StateRow>`
    SELECT ${COLUMNS}, event_nid AS nid
    FROM unnest(${rooms.map(({ roomNid }) => roomNid)}::bigint[], ${rooms.map(({ at }) => at)}::bigint[])
      wanted (room, at),
      LATERAL (${rows} AND to_position IS NULL UNION ALL ${rows} AND to_position > at OFFSET 0) found`);
  return groupBy(found, ({ roomNid }) => roomNid);
}

/** By room nid: how the state at one position differs from that at an earlier one. */
export async function stateRowsBetween(
  tenant: Tenant,
  rooms: readonly (Moment & { readonly after: number })[],
): Promise<Map<number, StateRow[]>> {
  if (rooms.length === 0) return new Map();
  const found = await tenant.db.rows(sql<StateRow>`
    SELECT ${COLUMNS}, max(event_nid) AS nid FROM unnest(
      ${rooms.map(({ roomNid }) => roomNid)}::bigint[],
      ${rooms.map(({ after }) => after)}::bigint[],
      ${rooms.map(({ at }) => at)}::bigint[]
    ) wanted (room, after, at), LATERAL (
      SELECT type, state_key, event_nid ${IN_ROOM}
        AND from_position > after AND from_position <= at AND coalesce(to_position > at, true)
      UNION ALL
      SELECT type, state_key, NULL ${IN_ROOM}
        AND to_position > after AND to_position <= at AND from_position + 0 <= after
      OFFSET 0
    ) found
    GROUP BY room, type, state_key`);
  return groupBy(found, ({ roomNid }) => roomNid);
}
