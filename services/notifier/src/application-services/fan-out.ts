import { isRoomId, isUserId } from "@insula/protocol";
import { EVENT_CHANGE, eventsByNid, STATE_CHANGE, type StoredEvent } from "@insula/rooms";
import type { LoggedChange } from "@insula/store";
import type { ApplicationService, LogConsumer } from "@insula/tenants";
import { deviceListEntries, keyCountEntries, queueToDevice } from "./encryption.ts";
import { isReceipt, presenceEntries, receiptEntries } from "./ephemeral.ts";
import { roomInterest } from "./interest.ts";
import type { Page } from "./page.ts";
import { type Addressed, queueEntries, withDelivery } from "./queue.ts";
import { listeningServices } from "./requests.ts";

/** Each service has a queue of its own, so one that is down holds back neither the others nor the log's trimming. */
export const fanOut: LogConsumer = {
  name: "application-services",
  concerns: (tenant) => listeningServices(tenant).length > 0,
  async workFor(tenant, changes) {
    // The page may hold a change of the registrations.
    await tenant.catchUp();
    const listeners = { tenant, services: listeningServices(tenant) };
    if (listeners.services.length === 0) return undefined;
    const inRooms = changes.filter(
      (change) => isEvent(change) || isReceipt(change) || change.kind === STATE_CHANGE,
    );
    const roomIds = [...new Set(inRooms.map(({ roomId }) => roomId))].filter(isRoomId);
    // Device lists depend on how a room stood just before a change, and just after.
    const range = { from: (changes[0]?.position ?? 0) - 1, upTo: (changes.at(-1)?.position ?? 0) + 1 };
    const [concerns, events] = await Promise.all([
      roomInterest(listeners, roomIds, range),
      eventsByNid(
        tenant,
        changes.filter(isEvent).flatMap(({ ref }) => ref ?? []),
      ),
    ]);
    const page = { ...listeners, changes, concerns, events };
    const entries = [
      ...eventEntries(page),
      ...keyCountEntries(page),
      ...(await Promise.all([receiptEntries(page), presenceEntries(page), deviceListEntries(page)])).flat(),
    ];
    return withDelivery(tenant, queueEntries(tenant, entries), queueToDevice(page));
  },
};

function isEvent({ kind }: LoggedChange): boolean {
  return kind === EVENT_CHANGE;
}

function eventEntries({ services, changes, concerns, events }: Page): Addressed[] {
  return changes.filter(isEvent).flatMap(({ position, ref }) => {
    const event = events.get(ref ?? 0);
    if (event === undefined) return [];
    return services
      .filter((service) => concerns(service, event.roomId, position) || involves(service, event))
      .map((service) => ({ service, position, kind: "event", key: String(event.nid) }));
  });
}

function involves(service: ApplicationService, { pdu }: StoredEvent): boolean {
  const target = pdu.type === "m.room.member" ? pdu.state_key : undefined;
  return service.covers(pdu.sender) || (isUserId(target) && service.covers(target));
}
