import type { EventId, JsonObject, RoomId, UserId } from "@insula/protocol";
import { type Change, positionOf, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";

const KEPT_MS = 90 * 24 * 60 * 60_000;

/** The end of a user's stay in a room that has been purged since. */
export interface Departure {
  readonly roomId: RoomId;
  readonly membership: "leave" | "ban";
  /** The member event that ended it, without its reason. None, if the room was purged with the user in it. */
  readonly events: readonly JsonObject[];
}

/**
 * Those who left after `recently` are told at the purge's own position, even if they have heard already: a sync that
 * raced with the purge may have passed their leave without finding it.
 */
export function recordDepartures(tenant: Tenant, room: Room, recently: number, purge: Change): Statement {
  const isSettled = sql`membership IN ('leave', 'ban') AND from_position <= ${recently}`;
  return sql`
    INSERT INTO departures (tenant_id, user_id, room_id, position, expires_at, membership, event_id, sender, origin_ts)
    SELECT $tenant, s.state_key, ${room.roomId},
      CASE WHEN ${isSettled} THEN from_position ELSE ${positionOf(purge)} END,
      ${tenant.clock.now() + KEPT_MS}, membership, event_id, sender, origin_ts
    FROM room_state s JOIN events e ON e.tenant_id = $tenant AND e.nid = event_nid
    WHERE s.tenant_id = $tenant AND s.room_nid = ${room.nid} AND to_position IS NULL AND server = ${tenant.serverName}
    ON CONFLICT (tenant_id, user_id, room_id) DO UPDATE
    SET (position, expires_at, membership, event_id, sender, origin_ts) = (
      excluded.position, excluded.expires_at, excluded.membership, excluded.event_id, excluded.sender,
      excluded.origin_ts)`;
}

interface Row {
  room_id: RoomId;
  membership: string;
  event_id: EventId;
  sender: UserId;
  origin_ts: number;
}

export async function readDepartures(
  tenant: Tenant,
  userId: UserId,
  { since, upTo }: { readonly since: number; readonly upTo: number },
): Promise<Departure[]> {
  const rows = await tenant.db.rows(sql<Row>`
    SELECT room_id, membership, event_id, sender, origin_ts FROM departures
    WHERE tenant_id = $tenant AND user_id = ${userId} AND position > ${since} AND position <= ${upTo}`);
  return rows.map(({ room_id: roomId, membership, event_id, sender, origin_ts }) => {
    if (membership !== "leave" && membership !== "ban") return { roomId, membership: "leave", events: [] };
    const event = { event_id, type: "m.room.member", state_key: userId, sender, origin_server_ts: origin_ts };
    return { roomId, membership, events: [{ ...event, content: { membership } }] };
  });
}
