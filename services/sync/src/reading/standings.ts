import type { Membership, RoomId, UserId } from "@insula/protocol";
import { NOW, type RoomOfUser } from "@insula/rooms";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** How a user stands in a room at the end of a window. */
export interface Standing extends Omit<RoomOfUser, "eventNid"> {
  /** Undefined if state resolution took the user's member event away, and left none. */
  readonly eventNid: number | undefined;
  readonly joinedAtStart: boolean;
  /** At any point of the window, its start included. */
  readonly wasJoined: boolean;
  readonly forgotten: boolean;
  /** If `wasJoined`, and no longer: the last leave or ban, or else where state resolution took the join away. */
  readonly exit?: Pick<Standing, "membership" | "eventNid" | "position">;
}

interface Bounds {
  readonly since: number | undefined;
  readonly upTo: number;
}

interface Row {
  roomId: RoomId;
  roomNid: number;
  membership: Membership;
  eventNid: number;
  from: number;
  to: number;
  forgotten: boolean;
}

/** For a membership that has not changed since the window began. */
export function steadyStanding(room: RoomOfUser, { since }: Bounds): Standing {
  const isJoined = room.membership === "join";
  return { joinedAtStart: isJoined && since !== undefined, wasJoined: isJoined, forgotten: false, ...room };
}

/**
 * For rooms where the user's membership has changed since the window began, or after it ended. With no
 * `roomIds` it finds them all. A forgotten room is included only if the user's other devices have yet to hear of the leave.
 */
export async function movedStandings(
  tenant: Tenant,
  userId: UserId,
  { since, upTo }: Bounds,
  roomIds: readonly RoomId[] | undefined,
): Promise<Standing[]> {
  if (roomIds?.length === 0) return [];
  const start = since ?? upTo;
  const scope =
    roomIds === undefined
      ? sql`(from_position > ${start} OR to_position > ${start})`
      : sql`type = 'm.room.member' AND room_id = ANY (${roomIds}::text[])`;
  const rows = await tenant.db.rows(sql<Row>`
    SELECT room_id AS "roomId", room_nid AS "roomNid", membership, event_nid AS "eventNid", forgotten,
      from_position AS "from", coalesce(to_position, ${NOW}) AS "to"
    FROM room_state s JOIN rooms r ON r.tenant_id = $tenant AND r.nid = s.room_nid
    WHERE s.tenant_id = $tenant AND state_key = ${userId} AND membership IS NOT NULL AND ${scope}
      AND from_position <= ${upTo} AND (to_position IS NULL OR to_position > ${start})
    ORDER BY from_position`);

  const standings = new Map<RoomId, Standing>();
  for (const { from, to, ...row } of rows) {
    const earlier = standings.get(row.roomId);
    const isJoin = row.membership === "join";
    const ended = { position: to, membership: "leave", eventNid: undefined } as const;
    const { membership, eventNid } = row;
    const exit = earlier?.wasJoined && isOut(row) ? { membership, eventNid, position: from } : earlier?.exit;
    standings.set(row.roomId, {
      ...row,
      ...(to > upTo ? { position: from } : ended),
      exit: isJoin ? (to > upTo ? undefined : ended) : exit,
      joinedAtStart: earlier?.joinedAtStart ?? (isJoin && since !== undefined && from <= since),
      wasJoined: isJoin || earlier?.wasJoined === true,
    });
  }
  const wasOpen = new Set(rows.filter((row) => !isOut(row)).map(({ roomId }) => roomId));
  return [...standings.values()].filter(({ roomId, forgotten }) => !forgotten || wasOpen.has(roomId));
}

function isOut({ membership }: Pick<Row, "membership">): boolean {
  return membership === "leave" || membership === "ban";
}
