import type { RoomId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import { NOW } from "../state/intervals.ts";
import { MAX_PER_ROOM } from "./reading.ts";
import type { Receipt } from "./storage.ts";

interface Page {
  /** The caller checks that the viewer is in the room. */
  readonly roomId: RoomId;
  readonly roomNid: number;
  /** Oldest first. */
  readonly events: readonly StoredEvent[];
}

/** The viewer's own receipts in each room, and the public ones that others have on these events. In one query. */
export async function readReceiptsOn(
  tenant: Tenant,
  viewer: UserId,
  pages: readonly Page[],
  upTo: number,
): Promise<Map<RoomId, Receipt[]>> {
  if (pages.length === 0) return new Map();
  const inRoom = sql`SELECT * FROM receipts WHERE tenant_id = $tenant AND room_nid = room AND position <= ${upTo}`;
  // A receipt is newer than its event, so the index skips those of the people who have stopped reading.
  const rows = await tenant.db.rows(sql<Receipt & { roomNid: number }>`
    SELECT room AS "roomNid", user_id AS "userId", type, event_id AS "eventId", ts, nullif(thread_id, '') AS "threadId"
    FROM unnest(
      ${pages.map(({ roomNid }) => roomNid)}::bigint[],
      ${pages.map(({ events }) => events[0]?.position ?? NOW)}::bigint[]
    ) page (room, oldest), LATERAL (
      (${inRoom} AND user_id = ${viewer})
      UNION ALL
      (${inRoom} AND position > oldest AND event_position >= oldest AND user_id <> ${viewer} AND type = 'm.read'
       ORDER BY position DESC LIMIT ${MAX_PER_ROOM})
    ) receipt`);

  const shown = new Set(pages.flatMap(({ events }) => events.map(({ eventId }) => eventId)));
  const byNid = new Map(pages.map(({ roomNid }) => [roomNid, new Array<Receipt>()]));
  for (const { roomNid, ...receipt } of rows) {
    if (receipt.userId === viewer || shown.has(receipt.eventId)) byNid.get(roomNid)?.push(receipt);
  }
  return new Map(pages.map(({ roomId, roomNid }) => [roomId, byNid.get(roomNid) ?? []]));
}
