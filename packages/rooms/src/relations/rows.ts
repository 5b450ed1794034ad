import { objectAt } from "@insula/protocol";
import { sql } from "@insula/store";
import { RELATION_CHANGE } from "../changes.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { derivedPosition } from "../write/derived-position.ts";
import type { RoomDraft } from "../write/draft.ts";
import { relationOf } from "./relation.ts";

export function recordRelation(draft: RoomDraft, event: StoredEvent): void {
  const { nid, roomNid, eventId, pdu } = event;
  const relation = relationOf(pdu);
  if (relation === undefined || relation.parentId === eventId) return;
  const { parentId, relType, key } = relation;
  // https://spec.matrix.org/v1.19/client-server-api/#validity-of-replacement-events
  const mayReplace =
    pdu.state_key === undefined &&
    (pdu.type === "m.room.encrypted" || objectAt(pdu.content, "m.new_content") !== undefined);
  draft.changes.push({ kind: RELATION_CHANGE, roomId: event.roomId, key: parentId });
  draft.statements.push(sql`
    WITH added AS (
      INSERT INTO relations (tenant_id, room_nid, parent_id, nid, position, origin_ts, event_id, rel_type, type,
        sender, key, may_replace)
      VALUES ($tenant, ${roomNid}, ${parentId}, ${nid}, ${derivedPosition(draft, event)}, ${pdu.origin_server_ts},
        ${eventId}, ${relType}, ${pdu.type}, ${pdu.sender}, ${key}, ${mayReplace})
      ON CONFLICT DO NOTHING RETURNING *
    )
    INSERT INTO threads (tenant_id, room_nid, root_id, replies, latest_position)
    SELECT tenant_id, room_nid, parent_id, 1, position FROM added WHERE rel_type = 'm.thread'
    ON CONFLICT (tenant_id, room_nid, root_id) DO UPDATE
    SET replies = threads.replies + 1, latest_position = greatest(threads.latest_position, excluded.latest_position)`);
}

export function forgetRelation(draft: RoomDraft, { roomNid, eventId, pdu }: StoredEvent): void {
  const relation = relationOf(pdu);
  if (relation === undefined) return;
  const { parentId, relType } = relation;
  const inRoom = sql`tenant_id = $tenant AND room_nid = ${roomNid}`;
  const siblings = sql`${inRoom} AND parent_id = ${parentId} AND rel_type = ${relType}`;
  const remove = sql`
    DELETE FROM relations
    WHERE ${siblings} AND sender = ${pdu.sender} AND origin_ts = ${pdu.origin_server_ts} AND event_id = ${eventId}`;
  if (relType !== "m.thread") {
    draft.statements.push(remove);
    return;
  }
  draft.statements.push(
    sql`
      WITH removed AS (${remove} RETURNING 1)
      UPDATE threads SET replies = replies - 1, latest_position = coalesce(
        (SELECT position FROM relations WHERE ${siblings} AND event_id <> ${eventId} ORDER BY position DESC LIMIT 1), 0)
      WHERE ${inRoom} AND root_id = ${parentId} AND EXISTS (SELECT FROM removed)`,
    sql`DELETE FROM threads WHERE ${inRoom} AND root_id = ${parentId} AND replies = 0`,
  );
}
