import { positionOf, sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";
import type { RoomDraft } from "./draft.ts";

/** For a row derived from `event`: the position that this draft gives it, or the one that it came with. */
export function derivedPosition(draft: RoomDraft, event: StoredEvent): Statement {
  const change = draft.changeOf(event);
  return sql`${change === undefined ? event.position : positionOf(change)}::bigint`;
}
