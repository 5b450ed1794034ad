import { searchName } from "@insula/accounts/profiles";
import type { UserId } from "@insula/protocol";
import { CURRENT_JOINS } from "@insula/rooms";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

interface Person {
  readonly userId: UserId;
  /** A remote user's member event, in a room that the searcher may look into. A local user has a profile. */
  readonly eventNid: number | null;
}

const MAX_WORDS = 8;
/** Of remote users, for one search. The searcher's own rooms are read before the public ones. */
const MAX_MEMBERSHIPS_READ = 200_000;

const escapeLike = (text: string): string => text.replaceAll(/[\\%_]/g, "\\$&");

/** Others who share a room with the searcher, and anyone in a public one, whose id or name holds every word. */
export async function findPeople(
  tenant: Tenant,
  searcher: UserId,
  term: string,
  limit: number,
): Promise<Person[]> {
  const words = searchName(term).match(/\S+/g)?.slice(0, MAX_WORDS);
  if (words === undefined) return [];
  const patterns = words.map((word) => `%${escapeLike(word)}%`);
  const matches = (userId: Statement, name: Statement): Statement =>
    sql`(lower(${userId}) || ' ' || coalesce(${name}, '') COLLATE "C") LIKE ALL (${patterns}::text[])`;
  const phrase = words.join(" ");
  const start = `${escapeLike(phrase)}%`;

  return tenant.db.rows(sql<Person>`
    WITH visible AS MATERIALIZED (
      SELECT room_nid, bool_or(own) AS own, bool_or(NOT own) AS is_open FROM (
        SELECT room_nid, true AS own FROM ${CURRENT_JOINS} AND state_key = ${searcher}
        UNION ALL
        SELECT room_nid, false FROM room_state WHERE tenant_id = $tenant AND to_position IS NULL AND opens_room
      ) each GROUP BY room_nid ORDER BY own DESC
    ), locals AS (
      SELECT u.user_id, p.search_name, NULL::bigint AS event_nid
      FROM users u LEFT JOIN profiles p ON p.tenant_id = $tenant AND p.user_id = u.user_id
      WHERE u.tenant_id = $tenant AND NOT deactivated AND NOT locked
        AND ${matches(sql`u.user_id`, sql`p.search_name`)}
        AND EXISTS (
          SELECT FROM room_state s JOIN visible USING (room_nid)
          WHERE s.tenant_id = $tenant AND s.state_key = u.user_id AND to_position IS NULL AND membership = 'join'
            AND (is_open OR u.user_id <> ${searcher}))
    ), remotes AS (
      SELECT DISTINCT ON (state_key) state_key AS user_id, search_name, event_nid FROM (
        SELECT s.* FROM visible, LATERAL (
          SELECT state_key, search_name, event_nid, from_position FROM ${CURRENT_JOINS} AND room_nid = visible.room_nid
            AND server <> ${tenant.serverName}
          LIMIT ${MAX_MEMBERSHIPS_READ}
        ) s LIMIT ${MAX_MEMBERSHIPS_READ}
      ) member
      WHERE ${matches(sql`state_key`, sql`search_name`)}
      ORDER BY state_key, from_position DESC
    )
    SELECT user_id AS "userId", event_nid AS "eventNid"
    FROM (SELECT * FROM locals UNION ALL SELECT * FROM remotes) person
    ORDER BY
      (${phrase} IN (lower(user_id), substr(split_part(user_id, ':', 1), 2), search_name)) IS TRUE DESC,
      (lower(user_id) LIKE ANY (${[start, `@${start}`]}::text[]) OR search_name LIKE ${start}) IS TRUE DESC,
      event_nid IS NULL DESC, search_name IS NULL, user_id
    LIMIT ${limit}`);
}
