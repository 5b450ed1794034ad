import { byteLength, type EncodedEvent, invalidParam, MatrixError } from "@insula/protocol";
import { sql } from "@insula/store";
import { findEvent } from "../events/load.ts";
import type { RoomDraft } from "../write/draft.ts";
import { type Relation, relationOf } from "./relation.ts";

const MAX_KEY_BYTES = 2048;

/** A parent that we do not have is let through: it may be in history that has yet to be fetched. */
export async function checkRelation(draft: RoomDraft, event: EncodedEvent): Promise<void> {
  const relation = relationOf(event.pdu);
  if (relation === undefined) return;
  const { parentId, relType, key } = relation;
  const parent =
    (await draft.graph.eventsById([parentId])).get(parentId) ?? (await findEvent(draft.tenant, parentId));
  if (parent !== undefined && parent.roomNid !== draft.room.nid) {
    throw invalidParam("An event can relate only to an event of the same room");
  }
  // https://spec.matrix.org/v1.19/client-server-api/#validation-of-mthread-relationships
  if (relType === "m.thread" && parent !== undefined && relationOf(parent.pdu) !== undefined) {
    throw new MatrixError(400, "M_UNKNOWN", "A thread cannot start from an event that itself has a relation");
  }
  if (key === undefined) return;
  if (byteLength(key) > MAX_KEY_BYTES)
    throw invalidParam(`An annotation's key may be ${MAX_KEY_BYTES} bytes at most`);
  if (await isDuplicate(draft, event, relation)) {
    throw new MatrixError(400, "M_DUPLICATE_ANNOTATION", "You have already annotated that event in this way");
  }
}

/**
 * The room's revision orders this against other processes. The drafts ahead of this one in the same commit are
 * not in the table yet, so what they add and redact is read from the graph.
 * https://spec.matrix.org/v1.19/client-server-api/#avoiding-duplicate-annotations
 */
async function isDuplicate(
  draft: RoomDraft,
  { pdu }: EncodedEvent,
  { parentId, key }: Relation,
): Promise<boolean> {
  const rows = await draft.tenant.db.rows(sql<{ nid: number }>`
    SELECT nid FROM relations
    WHERE tenant_id = $tenant AND room_nid = ${draft.room.nid} AND parent_id = ${parentId}
      AND sender = ${pdu.sender} AND rel_type = 'm.annotation' AND type = ${pdu.type} AND key = ${key}`);
  const stored = await draft.graph.eventsByNid(rows.map(({ nid }) => nid));
  return [...stored.values(), ...draft.graph.addedEvents()].some(({ pdu: other }) => {
    const relation = relationOf(other);
    return (
      other.sender === pdu.sender &&
      other.type === pdu.type &&
      relation?.parentId === parentId &&
      relation.key === key
    );
  });
}
