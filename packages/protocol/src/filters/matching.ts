import { matchesGlob } from "../glob.ts";
import { isEventId } from "../identifiers/ids.ts";
import { type JsonObject, objectAt, stringAt, valueAt } from "../json/values.ts";
import type { RoomEventFilter } from "./schemas.ts";

export interface FilterableEvent {
  type: string;
  sender?: string;
  /** Without it, the filter's room lists are not consulted. */
  roomId?: string;
  content?: JsonObject;
}

/** An absent list lets everything through, an empty one nothing, and an exclusion beats an inclusion. */
function passes(
  included: readonly string[] | undefined,
  excluded: readonly string[] | undefined,
  matches: (entry: string) => boolean,
): boolean {
  return excluded?.some(matches) !== true && included?.some(matches) !== false;
}

export function roomMatches(
  filter: Pick<RoomEventFilter, "rooms" | "not_rooms"> | undefined,
  roomId: string,
): boolean {
  return passes(filter?.rooms, filter?.not_rooms, (entry) => entry === roomId);
}

function relationMatches(filter: RoomEventFilter, content: JsonObject | undefined): boolean {
  const { "org.matrix.msc3874.rel_types": included, "org.matrix.msc3874.not_rel_types": excluded } = filter;
  if (included === undefined && excluded === undefined) return true;
  const relatesTo = objectAt(content, "m.relates_to");
  // A relation that names no event is ignored here as everywhere.
  const relType = isEventId(valueAt(relatesTo, "event_id")) ? stringAt(relatesTo, "rel_type") : undefined;
  return passes(included, excluded, (entry) => entry === relType);
}

export function eventMatches(filter: RoomEventFilter | undefined, event: FilterableEvent): boolean {
  if (filter === undefined) return true;
  return (
    passes(filter.types, filter.not_types, (entry) =>
      matchesGlob(entry, event.type, { literalQuestionMark: true }),
    ) &&
    passes(filter.senders, filter.not_senders, (entry) => entry === event.sender) &&
    (event.roomId === undefined || roomMatches(filter, event.roomId)) &&
    relationMatches(filter, event.content) &&
    (filter.contains_url === undefined ||
      filter.contains_url === (valueAt(event.content, "url") !== undefined))
  );
}
