// State as clients see it: which event was current over which positions. Each function gives nids, oldest first.

import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";

export interface StateSelection {
  /** Whose member events to give. The default is everyone's. */
  readonly members?: readonly string[];
}

interface Interval {
  event_nid: number;
  from_position: number;
}

/** Later than any position. */
export const NOW = Number.MAX_SAFE_INTEGER;

/** The state once the change at `position` has been made. It costs what it gives, plus what changed since. */
export async function stateAt(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  position: number,
  { members }: StateSelection = {},
): Promise<number[]> {
  const rows = await tenant.db.rows(
    members === undefined
      ? sql<Interval>`${inForceAt(room.nid, position, sql`true`)} ORDER BY from_position, event_nid`
      : sql<Interval>`
          ${inForceAt(room.nid, position, sql`membership IS NULL`)}
          UNION ALL ${membersAt(room.nid, position, members)} ORDER BY from_position, event_nid`,
  );
  return rows.map(({ event_nid }) => event_nid);
}

export async function memberEventsAt(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  position: number,
  members: readonly string[],
): Promise<number[]> {
  if (members.length === 0) return [];
  const rows = await tenant.db.rows(
    sql<Interval>`${membersAt(room.nid, position, members)} ORDER BY from_position`,
  );
  return rows.map(({ event_nid }) => event_nid);
}

/** One nid, or none. */
export async function stateEventAt(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  position: number,
  [type, stateKey]: readonly [type: string, stateKey: string],
): Promise<number[]> {
  const rows = await tenant.db.rows(keysAt(room.nid, position, type, [stateKey]));
  return rows.map(({ event_nid }) => event_nid);
}

function inForceAt(roomNid: number, position: number, condition: Statement): Statement {
  const select = sql`
    SELECT event_nid, from_position FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND from_position + 0 <= ${position}::bigint AND ${condition}`;
  return sql`${select} AND to_position IS NULL UNION ALL ${select} AND to_position > ${position}`;
}

function membersAt(roomNid: number, position: number, members: readonly string[]): Statement {
  return keysAt(roomNid, position, "m.room.member", members);
}

function keysAt(
  roomNid: number,
  position: number,
  type: string,
  keys: readonly string[],
): Statement<Interval> {
  return sql`
    SELECT event_nid, from_position FROM unnest(${[...new Set(keys)]}::text[]) wanted, LATERAL (
      SELECT event_nid, from_position, to_position FROM room_state
      WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND type = ${type} AND state_key = wanted
        AND from_position <= ${position}
      ORDER BY from_position DESC LIMIT 1
    ) latest
    WHERE coalesce(to_position > ${position}, true)`;
}
