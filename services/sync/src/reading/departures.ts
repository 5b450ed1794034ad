import { type Departure, readDepartures } from "@insula/rooms/purging";
import type { Window } from "./window.ts";

/**
 * The viewer's rooms that were purged before the client could hear that they had left. A purge makes every process
 * forget its recent changes, so a window whose changes are known holds none, and costs no query.
 */
export async function purgedRooms({ tenant, viewer, since, upTo, known }: Window): Promise<Departure[]> {
  return since === undefined || known !== undefined
    ? []
    : readDepartures(tenant, viewer.userId, { since, upTo });
}

/** Leaves out the rooms in which the viewer has a membership again. */
export function stillGone({ standings }: Window, departures: readonly Departure[]): Departure[] {
  if (departures.length === 0) return [];
  const back = new Set(standings.map(({ roomId }) => roomId));
  return departures.filter(({ roomId }) => !back.has(roomId));
}
