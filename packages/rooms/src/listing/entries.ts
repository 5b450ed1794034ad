import { type JsonObject, objectAt, type RoomId, stringAt, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { listEvents } from "../events/load.ts";
import type { RoomOfUser } from "../state/members.ts";
import { strippedStates } from "../state/stripped.ts";

/** One of a user's rooms, with all that a list needs to sort and filter it. */
export interface ListedRoom extends RoomOfUser {
  /** The last change that the user may know of, up to the position that was asked for. */
  readonly activeAt: number;
  readonly roomType: string | null;
  readonly isEncrypted: boolean;
  readonly forgotten: boolean;
  /** Who set the membership. Null for a join. */
  readonly sender: string | null;
  /** Now or at any earlier time. */
  readonly hasJoined: boolean;
}

/** The user's rooms, or those of `roomIds`, as the user stood in them at a position. Forgotten ones are included. */
export async function loadListedRooms(
  tenant: Tenant,
  userId: UserId,
  position: number,
  roomIds?: readonly RoomId[],
): Promise<ListedRoom[]> {
  const own = sql`FROM room_state WHERE tenant_id = $tenant AND state_key = ${userId} AND membership IS NOT NULL`;
  const inRoom = sql`${own} AND room_nid = r.nid AND type = 'm.room.member'`;
  const source =
    roomIds === undefined
      ? sql`
          (SELECT * ${own} AND to_position IS NULL UNION ALL SELECT * ${own} AND to_position > ${position}) s
          JOIN rooms r ON r.tenant_id = $tenant AND r.nid = s.room_nid`
      : sql`
          rooms r JOIN LATERAL (SELECT * ${inRoom} AND coalesce(to_position > ${position}, true) OFFSET 0) s
            ON r.tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])`;
  // A room's own row may be ahead of the position, and would sort it by an event that the client is not yet sent.
  const ofRoom = sql`WHERE tenant_id = $tenant AND room_nid = r.nid`;
  const earlierActivity = sql`greatest(
    (SELECT max(position) FROM events ${ofRoom} AND position <= ${position}),
    (SELECT max(from_position) FROM room_state ${ofRoom} AND from_position <= ${position}),
    (SELECT max(to_position) FROM room_state ${ofRoom} AND to_position <= ${position}))`;
  const rooms = await tenant.db.rows(sql<ListedRoom>`
    SELECT room_id AS "roomId", room_nid AS "roomNid", membership, event_nid AS "eventNid", forgotten,
      from_position AS position, room_type AS "roomType",
      CASE WHEN membership <> 'join' THEN from_position WHEN active_at > ${position} THEN ${earlierActivity}
        ELSE greatest(active_at, from_position) END AS "activeAt",
      coalesce(encrypted_at <= CASE membership WHEN 'join' THEN ${position} ELSE from_position END, false)
        AS "isEncrypted",
      CASE WHEN membership <> 'join' THEN (SELECT sender FROM events WHERE tenant_id = $tenant AND nid = event_nid) END
        AS sender,
      membership = 'join' OR coalesce(
        (SELECT true ${inRoom} AND membership = 'join' AND from_position < s.from_position LIMIT 1), false
      ) AS "hasJoined"
    FROM ${source} WHERE from_position <= ${position}`);
  return withPreviews(tenant, rooms);
}

/** Of a room that this server is not in, it knows only what came with the invite, or in answer to the knock. */
async function withPreviews(tenant: Tenant, rooms: ListedRoom[]): Promise<ListedRoom[]> {
  const pending = rooms.filter(({ membership }) => membership === "invite" || membership === "knock");
  const members = await listEvents(
    tenant,
    pending.map(({ eventNid }) => eventNid),
  );
  const remote = members.filter(({ stateBefore }) => stateBefore === undefined);
  if (remote.length === 0) return rooms;
  const previews = await strippedStates(tenant, remote);
  return rooms.map((room) => {
    const preview = previews.get(room.eventNid);
    return preview === undefined ? room : { ...room, ...kindIn(preview) };
  });
}

function kindIn(preview: readonly JsonObject[]): Pick<ListedRoom, "roomType" | "isEncrypted"> {
  const find = (type: string): JsonObject | undefined =>
    preview.find((event) => event.type === type && event.state_key === "");
  return {
    roomType: stringAt(objectAt(find("m.room.create"), "content"), "type") ?? null,
    isEncrypted: find("m.room.encryption") !== undefined,
  };
}
