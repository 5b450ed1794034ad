import type { Membership, RoomId, ServerName, UserId } from "@insula/protocol";
import { sharedLookup } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { isMembershipChange, STATE_CHANGE } from "../changes.ts";
import { serversVouchedFor } from "../partial-state/joins.ts";
import type { Room } from "../room.ts";
import { CURRENT_JOINS } from "./current-joins.ts";

export interface RoomOfUser {
  readonly roomId: RoomId;
  readonly roomNid: number;
  readonly membership: Membership;
  readonly eventNid: number;
  /** Where the member event entered the state. It may be ahead of the feed. */
  readonly position: number;
}

interface UserRooms {
  readonly rooms: Map<RoomId, RoomOfUser>;
  /** Only these are read again, so a join costs the same however many rooms the user is in. */
  readonly stale: Set<string>;
  readonly refresh: () => Promise<void>;
}

function userRoomsCache(share: number, isRemote: boolean): ReturnType<typeof localCache<UserRooms>> {
  return localCache<UserRooms>({
    share,
    perClient: isRemote ? 0 : 20_000,
    sizeOf: ({ rooms }) => 500 + 200 * rooms.size,
    onChange(change, cache) {
      // Such a change names only the local users whom it affects.
      if (isRemote && change.kind === STATE_CHANGE) cache.clear();
      if (!isMembershipChange(change)) return;
      const entry = cache.peek(change.userId);
      if (entry === undefined || entry.stale.size > entry.rooms.size) cache.delete(change.userId);
      else entry.stale.add(change.roomId);
    },
  });
}

const roomsOfLocalUsers = userRoomsCache(0.08, false);
const roomsOfRemoteUsers = userRoomsCache(0.02, true);

/** Every room that has a member event for the user, apart from those forgotten. The map is live: do not keep it. */
export async function roomsOfUser(tenant: Tenant, userId: UserId): Promise<ReadonlyMap<RoomId, RoomOfUser>> {
  const cache = (tenant.owns(userId) ? roomsOfLocalUsers : roomsOfRemoteUsers)(tenant);
  const entry = await cache.get(userId, () => loadUserRooms(tenant, userId));
  await entry.refresh();
  return entry.rooms;
}

async function loadUserRooms(tenant: Tenant, userId: UserId): Promise<UserRooms> {
  const select = (condition: Statement): Promise<RoomOfUser[]> =>
    tenant.db.rows(sql<RoomOfUser>`
      SELECT room_id AS "roomId", room_nid AS "roomNid", membership, event_nid AS "eventNid", from_position AS position
      FROM room_state s JOIN rooms r ON r.tenant_id = $tenant AND r.nid = s.room_nid
      WHERE s.tenant_id = $tenant AND state_key = ${userId} AND to_position IS NULL AND NOT forgotten AND ${condition}`);
  const rooms = new Map((await select(sql`membership IS NOT NULL`)).map((row) => [row.roomId, row]));
  const stale = new Set<string>();
  const refresh = sharedLookup(async () => {
    if (stale.size === 0) return;
    const roomIds = [...stale];
    stale.clear();
    try {
      const rows = await select(sql`type = 'm.room.member' AND room_id = ANY (${roomIds}::text[])`);
      const byAnyString: Map<string, RoomOfUser> = rooms;
      for (const roomId of roomIds) byAnyString.delete(roomId);
      for (const row of rows) rooms.set(row.roomId, row);
    } catch (error) {
      for (const roomId of roomIds) stale.add(roomId);
      throw error;
    }
  });
  return { rooms, stale, refresh };
}

/** The room's members now, with no events loaded. It grows with the room. */
export function membersOf(
  tenant: Tenant,
  room: Pick<Room, "nid">,
  memberships: readonly Membership[],
): Promise<{ userId: UserId; membership: Membership; eventNid: number }[]> {
  return tenant.db.rows(sql`
    SELECT state_key AS "userId", membership, event_nid AS "eventNid" FROM room_state
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND type = 'm.room.member' AND to_position IS NULL
      AND membership = ANY (${memberships}::text[])
    ORDER BY from_position`);
}

const cachedServers = localCache<ReadonlySet<ServerName>>({
  share: 0.02,
  sizeOf: ({ size }) => 200 + 80 * size,
  onChange(change, cache) {
    if (change.roomId !== undefined && (change.kind === STATE_CHANGE || isMembershipChange(change))) {
      cache.delete(change.roomId);
    }
  },
});

/**
 * The servers that have a joined member, ours included, or that were said to have one while the room's state is
 * partial. It costs by servers, not by members.
 */
export async function joinedServers(
  tenant: Tenant,
  room: Pick<Room, "nid" | "roomId">,
): Promise<ReadonlySet<ServerName>> {
  const joined = sql`
    SELECT min(server) FROM ${CURRENT_JOINS} AND room_nid = ${room.nid}`;
  const servers = await cachedServers(tenant).get(room.roomId, async () => {
    const rows = await tenant.db.rows(sql<{ name: ServerName }>`
      WITH RECURSIVE servers (name) AS (
        ${joined} UNION ALL SELECT (${joined} AND server > name) FROM servers WHERE name IS NOT NULL
      )
      SELECT name FROM servers WHERE name IS NOT NULL UNION ALL ${serversVouchedFor(room.nid)}`);
    return new Set(rows.map(({ name }) => name));
  });
  return servers;
}
