// Who is told of our users' devices in a room that was joined without its members.
import { isRoomId, type ServerName, type UserId } from "@insula/protocol";
import { isMembershipChange, STATE_CHANGE } from "@insula/rooms";
import { wholeSince } from "@insula/rooms/partial-state";
import { type LoggedChange, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Audiences, inBoth, serversAround } from "./audiences.ts";

/** Gives where the state of a change's room became whole, for a change of membership or of state. */
export async function wholePositions(
  tenant: Tenant,
  changes: readonly LoggedChange[],
): Promise<(change: LoggedChange) => number> {
  const relevant = changes.filter((change) => change.kind === STATE_CHANGE || isMembershipChange(change));
  const rooms = await wholeSince(tenant, new Set(relevant.map(({ roomId }) => roomId).filter(isRoomId)));
  return ({ roomId }) => (isRoomId(roomId) ? rooms.get(roomId)?.wholeAt : undefined) ?? 0;
}

/**
 * For each of our users in rooms whose state has just become whole: the servers that the join's answer did not name,
 * though they have been there since. Those that still share some room with the user may have missed updates.
 */
export async function overlookedIn(tenant: Tenant, completions: readonly LoggedChange[]): Promise<Audiences> {
  if (completions.length === 0) return new Map();
  const members = sql`room_state
    WHERE tenant_id = $tenant AND room_nid = p.room_nid AND to_position IS NULL AND membership IS NOT NULL`;
  const rows = await tenant.db.rows(sql<{ user_id: UserId; servers: ServerName[] }>`
    SELECT user_id, array_agg(DISTINCT name) AS servers FROM partial_joins p,
      LATERAL (
        SELECT server AS name FROM ${members} AND server <> ${tenant.serverName} AND (
          membership = 'join' OR (SELECT position FROM events WHERE tenant_id = $tenant AND nid = event_nid) > 0)
        EXCEPT SELECT unnest(p.servers)
      ) unnamed,
      LATERAL (SELECT state_key AS user_id FROM ${members} AND membership = 'join' AND server = ${tenant.serverName}) ours
    WHERE p.tenant_id = $tenant AND p.room_nid IN (
      SELECT nid FROM rooms
      WHERE tenant_id = $tenant AND room_id = ANY (${completions.map(({ roomId }) => roomId)}::text[])
    )
    GROUP BY user_id`);
  const unnamed = new Map(rows.map(({ user_id, servers }) => [user_id, servers]));
  return inBoth(unnamed, await serversAround(tenant, [...unnamed.keys()]));
}
