import { depthOf, type EventId, type Pdu, type RoomEvent } from "@insula/protocol";

/**
 * Each event once, after those among them that it cites, and otherwise by depth and time. Events that cite each
 * other in a circle, as the oldest room versions allow, are left out with all that follows them.
 */
export function citedFirst<T extends RoomEvent>(events: Iterable<T>, cites: (pdu: Pdu) => EventId[]): T[] {
  const byId = new Map(Array.from(events, (event) => [event.eventId, event]));
  const byAge = [...byId.values()].toSorted(
    (a, b) => depthOf(a.pdu) - depthOf(b.pdu) || a.pdu.origin_server_ts - b.pdu.origin_server_ts,
  );
  const placed = new Map<EventId, T>();
  const waiting = new Map<EventId, T[]>();
  for (const next of byAge) {
    const ready = [next];
    for (const event of ready) {
      const blocker = cites(event.pdu).find((id) => byId.has(id) && !placed.has(id));
      if (blocker === undefined) {
        placed.set(event.eventId, event);
        for (const freed of waiting.get(event.eventId) ?? []) ready.push(freed);
      } else if (waiting.get(blocker)?.push(event) === undefined) waiting.set(blocker, [event]);
    }
  }
  return [...placed.values()];
}
