import { powerLevels } from "../authorisation/power-levels.ts";
import { authEventIds, type RoomEvent, stateKeyOf } from "../events/pdu.ts";
import type { EventId } from "../identifiers/ids.ts";
import { compareCodePoints } from "../json/canonical.ts";
import type { RoomVersion } from "../room-versions.ts";
import { citersAmong, POWER_LEVELS } from "./event-graph.ts";
import { forEachPaced } from "./pacing.ts";

/** The auth event that an event has for a piece of state. */
export type AuthEventLookup = (event: RoomEvent, key: string) => RoomEvent | undefined;

/** Both orderings put the greater weight first: a sender's power, or a mainline position. Either may be infinite. */
interface Weighted {
  event: RoomEvent;
  weight: number;
}

function compare(a: Weighted, b: Weighted): number {
  if (a.weight !== b.weight) return a.weight > b.weight ? -1 : 1;
  return (
    a.event.pdu.origin_server_ts - b.event.pdu.origin_server_ts ||
    compareCodePoints(a.event.eventId, b.event.eventId)
  );
}

/** Kahn's algorithm. Events that cite each other in a cycle, as chosen event ids permit, never come out. */
export async function reverseTopologicalPowerOrder(
  events: RoomEvent[],
  authEventOf: AuthEventLookup,
  version: RoomVersion,
): Promise<RoomEvent[]> {
  const ids = new Set(events.map((event) => event.eventId));
  const nodes = new Map<EventId, Weighted & { waitingFor: number }>();
  await forEachPaced(events, (event) => {
    const levels = powerLevels((type, stateKey) => authEventOf(event, stateKeyOf(type, stateKey)), version);
    const waitingFor = new Set(authEventIds(event.pdu).filter((id) => ids.has(id))).size;
    nodes.set(event.eventId, { event, weight: levels.user(event.pdu.sender), waitingFor });
  });

  const citers = citersAmong(events);
  const ready: Weighted[] = [...nodes.values()]
    .filter((node) => node.waitingFor === 0)
    .toSorted((a, b) => compare(b, a));
  const ordered: RoomEvent[] = [];
  for (let next = ready.pop(); next !== undefined; next = ready.pop()) {
    ordered.push(next.event);
    for (const id of citers.get(next.event.eventId) ?? []) {
      const node = nodes.get(id);
      if (node !== undefined && --node.waitingFor === 0) insertDescending(ready, node);
    }
  }
  return ordered;
}

function insertDescending(sorted: Weighted[], item: Weighted): void {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(sorted[middle] ?? item, item) > 0) low = middle + 1;
    else high = middle;
  }
  sorted.splice(low, 0, item);
}

export async function mainlineOrder(
  events: RoomEvent[],
  resolvedLevels: RoomEvent | undefined,
  authEventOf: AuthEventLookup,
): Promise<RoomEvent[]> {
  // The mainline's own positions, then those of each side branch as it is walked, so none is walked twice.
  const positions = new Map<EventId, number>();
  const walkToKnown = (start: RoomEvent | undefined): { walked: Set<EventId>; position: number } => {
    const walked = new Set<EventId>();
    for (let at = start; at !== undefined && !walked.has(at.eventId); at = authEventOf(at, POWER_LEVELS)) {
      const position = positions.get(at.eventId);
      if (position !== undefined) return { walked, position };
      walked.add(at.eventId);
    }
    return { walked, position: Infinity };
  };
  for (const id of walkToKnown(resolvedLevels).walked) positions.set(id, positions.size);

  const weighted: Weighted[] = [];
  await forEachPaced(events, (event) => {
    const { walked, position } = walkToKnown(authEventOf(event, POWER_LEVELS));
    for (const id of walked) positions.set(id, position);
    weighted.push({ event, weight: position });
  });
  return weighted.toSorted(compare).map(({ event }) => event);
}
