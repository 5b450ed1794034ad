// A room is purged in two parts. One small write makes it unknown, and then its rows are deleted at leisure.
import { guard, sql, type Statement } from "@insula/store";
import { RESET_CHANGE, type Tenant } from "@insula/tenants";
import { PURGE_CHANGE } from "../changes.ts";
import type { Room } from "../room.ts";
import { recordDepartures } from "./departures.ts";
import { deleteEventRows, deleteEvents, type EventKeys } from "./event-rows.ts";

const ROWS_A_STEP = 5000;
const EVENTS_A_STEP = 1000;

const BY_ROOM_ID = [
  sql`account_data`,
  sql`delayed_events`,
  sql`held_events`,
  sql`identity_invitations`,
  sql`pending_joins`,
  sql`room_aliases`,
  sql`server_notice_rooms`,
];

const BY_ROOM_NID = [
  sql`room_state`,
  sql`early_redactions`,
  sql`history_gaps`,
  sql`outbound_pdus`,
  sql`partial_joins`,
  sql`provisional_events`,
  sql`published_rooms`,
  sql`receipts`,
  sql`relations`,
  sql`state_nodes`,
  sql`third_party_invite_uses`,
  sql`thread_subscriptions`,
  sql`threads`,
  sql`verdict_groups`,
];

/**
 * Makes the room unknown. It must stay blocked until `sweepRoom` is done, since its events' ids are still taken.
 * Throws `ConflictError` if the room has been written to since it was read.
 */
export async function detachRoom(tenant: Tenant, room: Room, recently: number): Promise<void> {
  const { nid, roomId, revision } = room;
  await tenant.db.run(
    ...BY_ROOM_ID.map((table) => sql`DELETE FROM ${table} WHERE tenant_id = $tenant AND room_id = ${roomId}`),
    sql`DELETE FROM reports WHERE tenant_id = $tenant AND ${roomId} IN (room_id, target)`,
  );
  // Many caches hold something of a room, under keys of all kinds, and this is too rare to teach each of them.
  const reset = { kind: RESET_CHANGE };
  await tenant.commit({
    changes: [reset],
    statements: [
      guard(
        sql`DELETE FROM rooms WHERE tenant_id = $tenant AND nid = ${nid} AND revision = ${revision} RETURNING 1`,
      ),
      recordDepartures(tenant, room, recently, reset),
    ],
  });
}

/** Deletes some of a detached room's rows, and says whether any may be left. */
export async function sweepRoom(
  tenant: Tenant,
  { nid, roomId }: Pick<Room, "nid" | "roomId">,
): Promise<boolean> {
  const inRoom = sql`tenant_id = $tenant AND room_nid = ${nid}`;
  let hasMore = false;
  for (const table of BY_ROOM_NID) {
    const deleted = await tenant.db.rows(sql`
      DELETE FROM ${table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM ${table} WHERE ${inRoom} LIMIT ${ROWS_A_STEP}))
      RETURNING 1`);
    hasMore ||= deleted.length === ROWS_A_STEP;
  }
  const select = (where: Statement): Statement => sql`
    SELECT nid, event_id AS "eventId", position FROM events WHERE ${inRoom} AND ${where}`;
  const events = await tenant.db.rows(sql<EventKeys>`
    ${select(sql`position IS NOT NULL`)} UNION ALL ${select(sql`position IS NULL`)} LIMIT ${EVENTS_A_STEP}`);
  await tenant.db.run(...deleteEventRows(events), deleteEvents(events));
  if (hasMore || events.length === EVENTS_A_STEP) return true;
  await tenant.commit({ changes: [{ kind: PURGE_CHANGE, roomId }], statements: [] });
  return false;
}
