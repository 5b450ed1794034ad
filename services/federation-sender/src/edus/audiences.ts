// Which other servers are told of a room's or a user's doings.
import { isServerAllowed, type RoomId, type ServerName, type UserId } from "@insula/protocol";
import { CURRENT_JOINS, findRoom, isMembershipChange, joinedServers, stateOf } from "@insula/rooms";
import { serversVouchedFor } from "@insula/rooms/partial-state";
import { type LoggedChange, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export type Audiences = ReadonlyMap<UserId, readonly ServerName[]>;

/** A server that joins a room is told of this many of our users there. It asks about the others when it needs to. */
const MAX_INTRODUCED = 100;

/** The other servers that are in the room, and that its ACL lets in. It answers from memory where it can. */
export async function serversIn(tenant: Tenant, roomId: RoomId): Promise<ServerName[]> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined) return [];
  const others = [...(await joinedServers(tenant, room))].filter((server) => server !== tenant.serverName);
  if (others.length === 0) return [];
  const acl = await stateOf(tenant, room).content("m.room.server_acl");
  return others.filter((server) => isServerAllowed(acl, server));
}

/** Rows of `user_id`, `room_nid` and `name`, for each other server in each of the users' rooms. */
function neighboursOf(tenant: Tenant, userIds: readonly UserId[]): Statement {
  const first = sql`SELECT min(server) FROM ${CURRENT_JOINS} AND room_nid = own.room_nid`;
  return sql`
    SELECT own.*, name
    FROM (SELECT state_key AS user_id, room_nid FROM ${CURRENT_JOINS} AND state_key = ANY (${userIds}::text[])) own, LATERAL (
      WITH RECURSIVE servers (name) AS (
        ${first} UNION ALL SELECT (${first} AND server > name) FROM servers WHERE name IS NOT NULL
      )
      SELECT name FROM servers WHERE name <> ${tenant.serverName} UNION ${serversVouchedFor(sql`own.room_nid`)}
    ) others`;
}

async function byUser(tenant: Tenant, pairs: Statement): Promise<Audiences> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId; servers: ServerName[] }>`
    SELECT user_id, array_agg(DISTINCT name) AS servers FROM (${pairs}) pairs GROUP BY user_id`);
  return new Map(rows.map(({ user_id, servers }) => [user_id, servers]));
}

/** The servers that share a room with each of our users. One who shares none is left out. */
export async function serversAround(tenant: Tenant, userIds: readonly UserId[]): Promise<Audiences> {
  return userIds.length === 0 ? new Map() : byUser(tenant, neighboursOf(tenant, userIds));
}

const member = (userId: Statement): Statement => sql`type = 'm.room.member' AND state_key = ${userId}`;

/** A new name or avatar ends one join and begins another, so joins that have ended since count too. */
function joinedBefore(position: Statement): (room: Statement, who: Statement) => Statement {
  return (room, who) => sql`(
    EXISTS (SELECT FROM ${CURRENT_JOINS} AND room_nid = ${room} AND ${who} AND from_position + 0 < ${position})
    OR EXISTS (
      SELECT FROM room_state WHERE tenant_id = $tenant AND room_nid = ${room} AND to_position >= ${position}
        AND membership = 'join' AND ${who} AND from_position + 0 < ${position}
    ))`;
}

/** As `serversAround`, but without the servers that came to share a user's rooms only after that user's position. */
export async function serversAroundSince(
  tenant: Tenant,
  positions: ReadonlyMap<UserId, number>,
): Promise<Audiences> {
  if (positions.size === 0) return new Map();
  const userIds = [...positions.keys()];
  const [wasJoined, room] = [joinedBefore(sql`(since + 1)`), sql`pair.room_nid`];
  const wasPartial = sql`EXISTS (
    SELECT FROM partial_joins WHERE tenant_id = $tenant AND room_nid = ${room} AND coalesce(whole_at > since, true))`;
  return byUser(
    tenant,
    sql`
      SELECT user_id, name FROM (${neighboursOf(tenant, userIds)}) pair
        JOIN unnest(${userIds}::text[], ${[...positions.values()]}::bigint[]) AS given (id, since) ON id = user_id
      WHERE ${wasJoined(room, member(sql`pair.user_id`))} AND (${wasPartial} OR ${wasJoined(room, sql`server = pair.name`)})`,
  );
}

/** Each user's servers in either. */
export function inEither(first: Audiences, second: Audiences): Audiences {
  const both = new Map(first);
  for (const [userId, servers] of second)
    both.set(userId, [...new Set([...(both.get(userId) ?? []), ...servers])]);
  return both;
}

/** Each user's servers in both. */
export function inBoth(first: Audiences, second: Audiences): Audiences {
  return new Map(
    Array.from(first, ([userId, servers]) => {
      const others = new Set(second.get(userId));
      return [userId, servers.filter((server) => others.has(server))];
    }),
  );
}

/** For each of our users, the servers that shared no room with them before this page of the log, and now do. */
export async function newcomersIn(tenant: Tenant, changes: readonly LoggedChange[]): Promise<Audiences> {
  const moves = changes.filter(isMembershipChange);
  const since = changes[0]?.position;
  if (moves.length === 0 || since === undefined) return new Map();

  const wasJoined = joinedBefore(sql`${since}::bigint`);
  const [room, ours] = [sql`arrival.room_nid`, tenant.serverName];
  const met = await tenant.db.rows(sql<{ user_id: UserId }>`
    WITH arrivals AS MATERIALIZED (
      SELECT joined.* FROM unnest(
        ${moves.map(({ roomId }) => roomId)}::text[], ${moves.map(({ userId }) => userId)}::text[]
      ) AS move (room_id, user_id), LATERAL (
        SELECT room_nid, state_key AS user_id, server AS home FROM ${CURRENT_JOINS} AND ${member(sql`move.user_id`)}
          AND room_nid = (SELECT nid FROM rooms WHERE tenant_id = $tenant AND room_id = move.room_id) OFFSET 0
      ) joined
    )
    SELECT user_id FROM arrivals arrival
    WHERE home = ${ours} AND NOT ${wasJoined(room, member(sql`arrival.user_id`))} AND (
      EXISTS (SELECT FROM ${CURRENT_JOINS} AND room_nid = ${room} AND server < ${ours})
      OR EXISTS (SELECT FROM ${CURRENT_JOINS} AND room_nid = ${room} AND server > ${ours})
      OR EXISTS (${serversVouchedFor(room)}))
    UNION
    SELECT state_key FROM (
      SELECT DISTINCT room_nid FROM arrivals arrival
      WHERE home <> ${ours} AND NOT ${wasJoined(room, sql`server = arrival.home`)}
    ) arrival, LATERAL (
      SELECT state_key FROM ${CURRENT_JOINS} AND room_nid = ${room} AND server = ${ours} LIMIT ${MAX_INTRODUCED}
    ) residents`);
  if (met.length === 0) return new Map();

  const shared = sql`pair.room_nid`;
  const userIds = met.map(({ user_id }) => user_id);
  const neighbours = neighboursOf(tenant, userIds);
  // A server that a large room's join named is no stranger, though its members had yet to arrive.
  const named = sql`
    SELECT id, unnest(servers) FROM partial_joins large, unnest(${userIds}::text[]) id
    WHERE large.tenant_id = $tenant AND coalesce(whole_at >= ${since}, true)
      AND ${wasJoined(sql`large.room_nid`, member(sql`id`))}`;
  return byUser(
    tenant,
    sql`
      SELECT user_id, name FROM (${neighbours}) pair GROUP BY user_id, name
      HAVING NOT bool_or(${wasJoined(shared, member(sql`pair.user_id`))} AND ${wasJoined(shared, sql`server = pair.name`)})
      EXCEPT ${named}`,
  );
}
