import { eventsByNid, EVENT_CHANGE, NOW, RoomView, type StoredEvent, viewsOf } from "@insula/rooms";
import { type PageRequest, rangesWithin } from "@insula/rooms/batches";
import type { Standing } from "./standings.ts";
import { isSettled, type Window } from "./window.ts";

/** A room, with what the viewer may read of it. */
export interface Reach {
  readonly standing: Standing;
  readonly view: RoomView;
  /** The end of the window, or else where the viewer's membership last changed. */
  readonly end: number;
  /** Set unless the viewer is in the room. */
  readonly ownEvent: StoredEvent | undefined;
}

/** Costs no query for rooms in which the viewer is settled. */
export async function readReaches(window: Window, standings: readonly Standing[]): Promise<Reach[]> {
  const { tenant, viewer, upTo } = window;
  const unsettled = standings.filter((standing) => !isSettled(standing, window));
  const views = unsettled.length === 0 ? undefined : await viewsOf(tenant, viewer.userId, unsettled);
  const ownEvents = await eventsByNid(
    tenant,
    standings.flatMap(({ membership, eventNid }) => (membership === "join" ? [] : (eventNid ?? []))),
  );
  return standings.map((standing) => ({
    standing,
    view: views?.get(standing.roomNid) ?? RoomView.JOINED_THROUGHOUT,
    end: standing.membership === "join" ? upTo : standing.position,
    ownEvent: standing.eventNid === undefined ? undefined : ownEvents.get(standing.eventNid),
  }));
}

/**
 * Asks for what the viewer may see after a position, or ever. The event that sets their own membership is always
 * part of that, since a client must learn of a ban from a room that it can no longer read.
 */
export function pageRequest(window: Window, reach: Reach, after = -NOW): PageRequest {
  const { standing, view, end, ownEvent } = reach;
  const { roomId, roomNid } = standing;
  const ranges = rangesWithin(view.ranges, after, end);
  if (ownEvent?.position === end && !view.canSee(ownEvent)) ranges.push([end, end]);
  if (window.known === undefined || after !== window.since || !isSettled(standing, window)) {
    return { roomNid, ranges };
  }
  const changes = window.known.byRoom.get(roomId) ?? [];
  return {
    roomNid,
    ranges,
    known: changes.flatMap(({ kind, ref }) => (kind === EVENT_CHANGE ? (ref ?? []) : [])),
  };
}

/** That the viewer was in the room throughout a window says nothing of a state event from before `joinedAt`. */
export function viewAt(
  { position = 0 }: StoredEvent,
  view: RoomView,
  joinedAt: number,
): RoomView | undefined {
  return view === RoomView.JOINED_THROUGHOUT && position < joinedAt ? undefined : view;
}
