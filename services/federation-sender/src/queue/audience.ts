import { isUserId, membershipOf, type ServerName, serverNameOf } from "@insula/protocol";
import { EVENT_CHANGE, eventsByNid, NOW, type StoredEvent } from "@insula/rooms";
import { type LoggedChange, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface Delivery {
  readonly destination: ServerName;
  readonly position: number;
  readonly event: StoredEvent;
}

/** A stretch of positions over which a user of another server had one membership. Both ends count. */
interface Stay {
  readonly room_id: string;
  readonly server: ServerName;
  readonly joined: boolean;
  readonly first: number;
  readonly last: number;
}

/** Who must be sent the events of a page of the log: the servers that were in the room at each. */
export async function deliveriesFor(tenant: Tenant, changes: readonly LoggedChange[]): Promise<Delivery[]> {
  const published = changes.filter(({ kind }) => kind === EVENT_CHANGE);
  const [earliest] = published;
  if (earliest === undefined) return [];
  const roomIds = new Set(published.map(({ roomId }) => roomId));
  const stays = new Map<string | undefined, Stay[]>();
  for (const stay of await staysSince(tenant, [...roomIds], earliest.position)) {
    if (stays.get(stay.room_id)?.push(stay) === undefined) stays.set(stay.room_id, [stay]);
  }

  const shared = published.filter(({ roomId }) => stays.has(roomId));
  const events = await eventsByNid(
    tenant,
    shared.flatMap(({ ref }) => ref ?? []),
  );
  return shared.flatMap(({ roomId, ref, position }) => {
    const event = events.get(ref ?? 0);
    if (event?.outbound !== true) return [];
    const servers = audienceOf(event, position, stays.get(roomId) ?? []);
    return Array.from(servers, (destination) => ({ destination, position, event }));
  });
}

function audienceOf(event: StoredEvent, position: number, stays: readonly Stay[]): Set<ServerName> {
  const { sender, state_key: target } = event.pdu;
  const isRemoval = membershipOf(event) === "leave" || membershipOf(event) === "ban";
  const removedFrom = isRemoval && isUserId(target) ? serverNameOf(target) : undefined;
  // A server that was only invited, or had knocked, hears of nothing but the end of that.
  const present = stays.filter(({ joined, server, first, last }) =>
    joined ? first <= position && position <= last : last === position && server === removedFrom,
  );
  const servers = new Set(present.map(({ server }) => server));
  servers.delete(serverNameOf(sender));
  return servers;
}

/**
 * One row for each server that has stayed throughout, one for each membership that has begun or ended, and one for
 * each server that was said to be in a room whose state was partial.
 */
function staysSince(
  tenant: Tenant,
  roomIds: readonly (string | undefined)[],
  since: number,
): Promise<Stay[]> {
  const state = sql`FROM room_state WHERE tenant_id = $tenant AND room_nid = r.nid`;
  const joined = sql`${state} AND to_position IS NULL AND membership = 'join'`;
  return tenant.db.rows(sql<Stay>`
    SELECT r.room_id, s.* FROM rooms r, LATERAL (
      WITH RECURSIVE servers (name) AS (
        SELECT min(server) ${joined}
        UNION ALL SELECT (SELECT min(server) ${joined} AND server > name) FROM servers WHERE name IS NOT NULL
      )
      SELECT name AS server, true AS joined, 0::bigint AS first, ${NOW}::bigint AS last FROM servers
      WHERE name <> ${tenant.serverName}
        AND (SELECT true ${joined} AND server = name AND from_position + 0 < ${since}::bigint LIMIT 1)
      UNION ALL
      SELECT server, true, min(from_position), ${NOW}::bigint ${state}
        AND from_position >= ${since} AND coalesce(to_position, 0) = 0 AND membership = 'join' GROUP BY server
      UNION ALL
      SELECT server, membership = 'join', from_position, to_position ${state}
        AND to_position >= ${since} AND membership IN ('join', 'invite', 'knock')
      UNION ALL
      SELECT unnest(servers), true, 0, coalesce(whole_at, ${NOW}) FROM partial_joins
      WHERE tenant_id = $tenant AND room_nid = r.nid AND coalesce(whole_at >= ${since}, true)
    ) s
    WHERE r.tenant_id = $tenant AND r.room_id = ANY (${roomIds}::text[]) AND s.server <> ${tenant.serverName}`);
}
