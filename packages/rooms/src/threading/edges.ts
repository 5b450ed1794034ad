// https://github.com/matrix-org/matrix-spec-proposals/pull/2836, "Making relationships"
import {
  byteLength,
  type EncodedEvent,
  type EventId,
  invalidParam,
  isEventId,
  objectAt,
  stringAt,
} from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";
import { MAX_REL_TYPE_BYTES } from "../relations/relation.ts";
import { derivedPosition } from "../write/derived-position.ts";
import type { RoomDraft } from "../write/draft.ts";

export const RELATIONSHIP = "m.relationship";

/** Any other type is the sender's own text, so it goes with the rest of the content. */
const TYPES_KEPT_BY_REDACTION = ["m.reference", "m.annotation", "m.replace"];

export async function checkEdge(draft: RoomDraft, { pdu }: EncodedEvent): Promise<void> {
  const parentId = objectAt(pdu.content, RELATIONSHIP)?.event_id;
  if (parentId === undefined) return;
  const parent = isEventId(parentId) ? (await draft.graph.eventsById([parentId])).get(parentId) : undefined;
  if (parent === undefined || parent.outcome === "rejected") {
    throw invalidParam(`"${RELATIONSHIP}" must name an event of this room that the server knows`);
  }
}

export function parentIdOf({ pdu }: Pick<StoredEvent, "pdu">): EventId | undefined {
  const parentId = stringAt(objectAt(pdu.content, RELATIONSHIP), "event_id");
  return isEventId(parentId) ? parentId : undefined;
}

export function recordEdge(draft: RoomDraft, event: StoredEvent): void {
  const statement = edgeStatement(event, derivedPosition(draft, event));
  if (statement !== undefined) draft.statements.push(statement);
}

/** An edge that was fetched for a thread moves up when its event enters the timeline. */
export function edgeStatement(event: StoredEvent, position: Statement): Statement | undefined {
  const { nid, roomNid, eventId, pdu } = event;
  const parentId = parentIdOf(event);
  if (parentId === undefined || parentId === eventId) return undefined;
  const relType = stringAt(objectAt(pdu.content, RELATIONSHIP), "rel_type");
  return sql`
    INSERT INTO thread_edges (tenant_id, room_nid, nid, position, origin_ts, event_id, parent_id, sender, rel_type)
    VALUES ($tenant, ${roomNid}, ${nid}, ${position}, ${pdu.origin_server_ts}, ${eventId},
      ${parentId}, ${pdu.sender}, ${byteLength(relType ?? "") <= MAX_REL_TYPE_BYTES ? relType : null})
    ON CONFLICT (tenant_id, event_id) DO UPDATE SET position = excluded.position
    WHERE thread_edges.position < excluded.position`;
}

export function redactEdge(draft: RoomDraft, { eventId, pdu }: StoredEvent): void {
  const relType = stringAt(objectAt(pdu.content, RELATIONSHIP), "rel_type");
  if (relType === undefined || TYPES_KEPT_BY_REDACTION.includes(relType)) return;
  draft.statements.push(sql`
    UPDATE thread_edges SET rel_type = NULL WHERE tenant_id = $tenant AND event_id = ${eventId}`);
}
