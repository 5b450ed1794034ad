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
 * Every room counts, encrypted or not, so that turning encryption on needs no news of its own. Only a user's
 * latest key change is kept, so one that came after `upTo` is listed too: it may hide one that came before.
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

  const rows = await tenant.db.rows(sql<{ user_id: UserId; shares: boolean }>`
    WITH mine AS MATERIALIZED (
      SELECT nid, ${joinedAt(mine, me, since)} AS before, ${joinedAt(mine, me, upTo)} AS after
      FROM (${
        roomNids === undefined
          ? sql`SELECT DISTINCT room_nid FROM ${joins} AND state_key = ${viewer} AND coalesce(to_position > ${since}, true)`
          : sql`SELECT unnest(${roomNids}::bigint[])`
      }) mine (nid)
    ), moved AS (
      SELECT state_key FROM mine, LATERAL (
        SELECT state_key FROM ${joins} AND room_nid = mine.nid AND from_position > ${since} AND from_position <= ${upTo}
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
      WHERE before <> after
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
