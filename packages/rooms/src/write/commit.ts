import type { Change } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { QUIET_CHANGE } from "../changes.ts";
import { cachedEvents, cachedNids } from "../events/load.ts";
import { activityOf } from "../listing/columns.ts";
import { cachedRooms, isRoomWrite, type Room } from "../room.ts";
import type { RoomGraph } from "../state/graph.ts";
import type { RoomDraft } from "./draft.ts";
import { saveAuthEdges, saveEvent, saveRoom } from "./rows.ts";

/**
 * Stores a chain of drafts, the last of which left the room as `head`. Throws `ConflictError` if another write has
 * reached the room since the first began.
 */
export async function commitDrafts(
  tenant: Tenant,
  head: Room,
  graph: RoomGraph,
  drafts: RoomDraft[],
): Promise<void> {
  const newEvents = drafts.flatMap((draft) => [...draft.newEvents.values()]);
  const changes = drafts.flatMap((draft) => draft.changes);
  const statements = drafts.flatMap((draft) => draft.statements);
  if (newEvents.length + changes.length + statements.length === 0) return;
  // Other processes must hear of every new revision, or their next write to the room would conflict.
  const last: Change = changes.findLast(isRoomWrite) ?? { kind: QUIET_CHANGE, roomId: head.roomId };
  if (last.kind === QUIET_CHANGE) changes.push(last);
  const room = { ...head, revision: head.revision + 1 };

  await tenant.commit({
    changes,
    statements: [
      saveRoom(room, last, activityOf(changes, newEvents)),
      ...graph.storeNewNodes(),
      ...newEvents.map(saveEvent),
      ...saveAuthEdges(newEvents),
      ...statements,
    ],
    onCommit(receipt) {
      for (const { event, change } of newEvents) if (change) event.position = receipt.positionOf(change);
      graph.cacheNewNodes();
      const position = receipt.positionOf(last);
      // If the feed got here first, it may also have passed changes that outdate what was just written.
      if (tenant.feed.position >= position) return;
      cachedRooms(tenant).set(room.roomId, { ...room, position });
      for (const { event } of newEvents) {
        cachedEvents(tenant).set(event.nid, event);
        cachedNids(tenant).set(event.eventId, { nid: event.nid });
      }
    },
  });
  for (const action of drafts.flatMap((draft) => draft.afterCommit)) action();
}
