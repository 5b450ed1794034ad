import { updateAccountData } from "@insula/accounts/account-data";
import { type EventId, invalidParam, isEventId, notFound, stringAt, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { placeOf, type Receipt, storeReceipt } from "./storage.ts";
import { belongsToThread, isPossibleThread, type ThreadId } from "./threads.ts";

const FULLY_READ = "m.fully_read";

export interface ReadMarker {
  readonly type: Receipt["type"] | typeof FULLY_READ;
  readonly eventId: EventId;
  readonly threadId?: ThreadId;
}

/** For a local user who is in the room. If one marker is refused, none is moved. */
export async function markRead(
  tenant: Tenant,
  room: Room,
  userId: UserId,
  markers: readonly ReadMarker[],
): Promise<void> {
  const checked = await Promise.all(
    markers.map(async (marker) => ({ ...marker, event: await markedEvent(tenant, room, marker) })),
  );
  await Promise.all(
    checked.map(({ type, event, ...marker }) =>
      type === FULLY_READ
        ? moveFullyRead(tenant, userId, event)
        : storeReceipt(tenant, room, { ...marker, type, userId, ts: tenant.clock.now() }),
    ),
  );
}

async function markedEvent(
  tenant: Tenant,
  room: Room,
  { type, eventId, threadId }: ReadMarker,
): Promise<StoredEvent> {
  const event = await findEvent(tenant, eventId);
  if (event?.roomNid !== room.nid) throw notFound(`This room has no event ${eventId}`);
  if (threadId === undefined) return event;
  if (type === FULLY_READ)
    throw invalidParam(`"${FULLY_READ}" is for the whole room, and takes no "thread_id"`);
  if (
    !(await isPossibleThread(tenant, room, threadId)) ||
    !(await belongsToThread(tenant, event, threadId))
  ) {
    throw invalidParam(`${eventId} is not in the thread ${threadId}`);
  }
  return event;
}

/** https://spec.matrix.org/v1.19/client-server-api/#fully-read-markers */
function moveFullyRead(tenant: Tenant, userId: UserId, event: StoredEvent): Promise<void> {
  return updateAccountData(tenant, { userId, roomId: event.roomId, type: FULLY_READ }, async (content) => {
    const markedId = stringAt(content, "event_id");
    const marked = isEventId(markedId) ? await findEvent(tenant, markedId) : undefined;
    return marked !== undefined && placeOf(marked) >= placeOf(event)
      ? undefined
      : { event_id: event.eventId };
  });
}
