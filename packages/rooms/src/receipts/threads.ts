// https://spec.matrix.org/v1.19/client-server-api/#threaded-read-receipts
import { EventId, isEventId, objectAt, stringAt } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";

export const ThreadId = z.union(
  [z.literal("main"), EventId],
  'expected "main" or the ID of a thread\'s root',
);
export type ThreadId = z.output<typeof ThreadId>;

const MAX_HOPS = 3;

/** Holding thread ids to events of the room bounds the receipts that one user can leave there. */
export async function isPossibleThread(
  tenant: Tenant,
  room: Room,
  threadId?: ThreadId | null,
): Promise<boolean> {
  return !isEventId(threadId) || (await findEvent(tenant, threadId))?.roomNid === room.nid;
}

/** A root, and what relates to it outside the thread, counts for both its thread and the main timeline. */
export async function belongsToThread(
  tenant: Tenant,
  start: StoredEvent,
  threadId: ThreadId,
): Promise<boolean> {
  let event: StoredEvent | undefined = start;
  for (let hops = 0; hops <= MAX_HOPS && event?.roomNid === start.roomNid; hops++) {
    // A redaction takes the relation away, but clients still show the event where it was.
    if (event.eventId === threadId || event.redactedBy !== undefined) return true;
    const relation = objectAt(event.pdu.content, "m.relates_to");
    const parentId = stringAt(relation, "event_id");
    if (stringAt(relation, "rel_type") === "m.thread") return parentId === threadId;
    event = isEventId(parentId) ? await findEvent(tenant, parentId) : undefined;
  }
  return threadId === "main";
}
