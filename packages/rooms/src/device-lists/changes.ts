// https://spec.matrix.org/v1.19/client-server-api/#tracking-the-device-list-for-a-user

import type { UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface DeviceLists {
  /** Their keys changed, or they have come to share a room with the viewer. */
  readonly changed: UserId[];
  /** They no longer share one. */
  readonly left: UserId[];
}

/**
 * Every room counts, encrypted or not. The exception is the crowd that a large room was joined without: they are
 * listed as they arrive only if their keys have changed since the join, and otherwise once the room is encrypted.
 * Only a user's latest key change is kept, so one that came after `upTo` is listed too: it may hide one that came before.
 * `roomNids` narrows the search for changed memberships to the rooms that are known to have had any.
 */
export async function deviceListsBetween(
  tenant: Tenant,
  viewer: UserId,
  { since, upTo, roomNids }: { since: number; upTo: number; roomNids?: readonly number[] },
): Promise<DeviceLists> {
  const joins = sql`room_state WHERE tenant_id = $tenant AND membership = 'join'`;
  const joinedAt = (room: Statement, user: Statement, position: number): Statement => sql`
    coalesce((
      SELECT membership = 'join' AND coalesce(to_position > ${position}, true) FROM room_state
      WHERE tenant_id = $tenant AND room_nid = ${room} AND type = 'm.room.member' AND state_key = ${user}
        AND from_position <= ${position}
      ORDER BY from_position DESC LIMIT 1
    ), false)`;
  const [me, mine] = [sql`${viewer}`, sql`mine.nid`];

  const isCrowd = sql`
    fast_join IS NOT NULL AND coalesce(encrypted_at > ${upTo}, true)
    AND coalesce((SELECT position FROM events WHERE tenant_id = $tenant AND nid = event_nid), 0) <= 0
    AND NOT EXISTS (
      SELECT FROM device_list_changes
      WHERE tenant_id = $tenant AND user_id = state_key AND viewer = '' AND position > fast_join)`;

  const rows = await tenant.db.rows(sql<{ user_id: UserId; shares: boolean }>`
    WITH mine AS MATERIALIZED (
      SELECT nid, ${joinedAt(mine, me, since)} AS before, ${joinedAt(mine, me, upTo)} AS after, fast_join, encrypted_at
      FROM (${
        roomNids === undefined
          ? sql`SELECT DISTINCT room_nid FROM ${joins} AND state_key = ${viewer} AND coalesce(to_position > ${since}, true)`
          : sql`SELECT unnest(${roomNids}::bigint[])`
      }) mine (nid) LEFT JOIN LATERAL (
        SELECT (SELECT position FROM events WHERE tenant_id = $tenant AND nid = join_nid) AS fast_join, (
          SELECT min(from_position) FROM room_state
          WHERE tenant_id = $tenant AND room_nid = mine.nid AND type = 'm.room.encryption' AND state_key = ''
        ) AS encrypted_at
        FROM partial_joins WHERE tenant_id = $tenant AND room_nid = mine.nid OFFSET 0
      ) large ON true
    ), moved AS (
      SELECT state_key FROM mine, LATERAL (
        SELECT state_key FROM ${joins} AND room_nid = mine.nid AND from_position > ${since} AND from_position <= ${upTo}
          AND NOT (${isCrowd})
        UNION
        SELECT state_key FROM ${joins} AND room_nid = mine.nid AND to_position > ${since} AND to_position <= ${upTo}
      ) member
      -- A new name or avatar is no news.
      WHERE before AND after AND ${joinedAt(mine, sql`member.state_key`, since)} <> ${joinedAt(mine, sql`member.state_key`, upTo)}
      UNION
      -- Only those who were there with the viewer. Who came after they left is not theirs to know.
      SELECT state_key FROM mine, LATERAL (
        SELECT greatest(min(from_position), ${since}) AS first,
          least(max(coalesce(to_position - 1, ${upTo})), ${upTo}) AS last
        FROM ${joins} AND room_nid = mine.nid AND type = 'm.room.member' AND state_key = ${viewer}
          AND from_position <= ${upTo} AND coalesce(to_position > ${since}, true)
      ) stay, LATERAL (
        SELECT state_key FROM ${joins} AND room_nid = mine.nid AND type = 'm.room.member'
          AND from_position + 0 <= stay.last AND coalesce(to_position > stay.first, true)
        OFFSET 0
      ) member
      WHERE before <> after OR (after AND encrypted_at > ${since} AND encrypted_at <= ${upTo})
    ), candidates AS (
      SELECT user_id, bool_or(moved) AS moved, bool_or(own) AS own FROM (
        SELECT state_key AS user_id, true AS moved, false AS own FROM moved
        UNION ALL
        SELECT user_id, false, ${viewer} IN (user_id, viewer) FROM device_list_changes
        WHERE tenant_id = $tenant AND position > ${since} AND viewer IN ('', ${viewer})
      ) news GROUP BY user_id
    ), judged AS MATERIALIZED (
      SELECT user_id, moved, own OR EXISTS (
        SELECT FROM room_state theirs
        WHERE tenant_id = $tenant AND membership = 'join' AND state_key = user_id
          AND from_position + 0 <= ${upTo}::bigint AND coalesce(to_position > ${upTo}, true)
          AND ${joinedAt(sql`theirs.room_nid`, me, upTo)}
      ) AS shares
      FROM candidates
    )
    SELECT user_id, shares FROM judged WHERE shares OR (moved AND user_id <> ${viewer})`);
  return {
    changed: rows.filter(({ shares }) => shares).map(({ user_id }) => user_id),
    left: rows.filter(({ shares }) => !shares).map(({ user_id }) => user_id),
  };
}
