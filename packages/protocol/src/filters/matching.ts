import { matchesGlob } from "../glob.ts";
import { type JsonObject, valueAt } from "../json/values.ts";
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

export function eventMatches(filter: RoomEventFilter | undefined, event: FilterableEvent): boolean {
  if (filter === undefined) return true;
  return (
    passes(filter.types, filter.not_types, (entry) =>
      matchesGlob(entry, event.type, { literalQuestionMark: true }),
    ) &&
    passes(filter.senders, filter.not_senders, (entry) => entry === event.sender) &&
    (event.roomId === undefined || roomMatches(filter, event.roomId)) &&
    (filter.contains_url === undefined ||
      filter.contains_url === (valueAt(event.content, "url") !== undefined))
  );
}
