import { byteLength, type EventId, isEventId, objectAt, type Pdu, stringAt } from "@insula/protocol";

export interface Relation {
  readonly parentId: EventId;
  readonly relType: string;
  /** Only an annotation has one. */
  readonly key: string | undefined;
}

export const MAX_REL_TYPE_BYTES = 255;

/**
 * A rich reply has no `rel_type`, so it is not a relation. One that is malformed is ignored.
 * https://spec.matrix.org/v1.19/client-server-api/#forming-relationships-between-events
 */
export function relationOf({ content }: Pdu): Relation | undefined {
  const relatesTo = objectAt(content, "m.relates_to");
  const parentId = stringAt(relatesTo, "event_id");
  const relType = stringAt(relatesTo, "rel_type");
  if (!isEventId(parentId) || relType === undefined || byteLength(relType) > MAX_REL_TYPE_BYTES)
    return undefined;
  return { parentId, relType, key: relType === "m.annotation" ? stringAt(relatesTo, "key") : undefined };
}
