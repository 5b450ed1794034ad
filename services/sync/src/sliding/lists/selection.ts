import type { RoomId } from "@insula/protocol";
import type { ListedRoom } from "@insula/rooms/listing";
import { exitsBeforeUnwantedInvites } from "../../reading/pending.ts";
import type { Standing } from "../../reading/standings.ts";
import { positionOf } from "../connections/connection.ts";
import type { Reading } from "../reading.ts";
import type { List } from "../request.ts";
import { applyFilter } from "./filters.ts";
import { Match } from "./match.ts";

/** That the lists of one request can match. */
const MAX_ROOMS = 10_000;

export interface Selected {
  readonly room: Pick<Standing, "roomId" | "roomNid" | "membership" | "eventNid" | "position"> & {
    readonly activeAt: number;
  };
  readonly match: Match;
}

export interface Selection {
  readonly counts: ReadonlyMap<string, number>;
  readonly rooms: Map<RoomId, Selected>;
}

/** The rooms that the request's lists and subscriptions match. It reads no room. */
export async function selectRooms(reading: Reading): Promise<Selection> {
  const { request, order, window } = reading;
  const counts = new Map<string, number>();
  const rooms = new Map<RoomId, Selected>();
  const none = new Match();
  const listed = request.lists.size === 0 ? [] : order.rooms.filter((room) => isListed(reading, room));
  for (const [name, list] of request.lists) {
    const passed = await applyFilter(window, list.filter, listed);
    counts.set(name, passed.length);
    for (const room of within(list.ranges, passed)) {
      const match = rooms.get(room.roomId)?.match ?? (rooms.size < MAX_ROOMS ? none : undefined);
      if (match !== undefined) rooms.set(room.roomId, { room, match: match.withList(name, list) });
    }
  }
  for (const room of request.subscriptions.size === 0 ? [] : order.rooms) {
    const config = request.subscriptions.get(room.roomId);
    if (config === undefined || !maySubscribe(reading, room)) continue;
    const match = rooms.get(room.roomId)?.match ?? none;
    rooms.set(room.roomId, { room, match: match.withSubscription(room.roomId, config) });
  }
  for (const removed of await unlistedExits(reading)) rooms.set(removed.room.roomId, removed);
  return { counts, rooms };
}

function within(ranges: List["ranges"], rooms: readonly ListedRoom[]): readonly ListedRoom[] {
  let next = 0;
  const slices = ranges
    ?.toSorted(([a], [b]) => a - b)
    .map(([first, last]) => {
      const slice = rooms.slice(Math.max(first, next), last + 1);
      next = Math.max(next, last + 1);
      return slice;
    });
  return slices?.flat() ?? rooms;
}

/** Whether the room is in what the proposal calls the server's list. */
function isListed({ window, connection }: Reading, room: ListedRoom): boolean {
  const { membership, sender, forgotten } = room;
  if (membership === "join" || membership === "knock") return true;
  if (membership === "invite") return window.invitePolicy(sender ?? "") === "allow";
  const told = positionOf(connection.room(room.roomId)?.events, window.since);
  if (forgotten) return told !== undefined && told < room.position;
  return told !== undefined || (room.hasJoined && sender !== window.viewer.userId);
}

/** A room that the user has left can still be read, but not while it would show an unwanted invite. */
function maySubscribe(reading: Reading, room: ListedRoom): boolean {
  return isListed(reading, room) || (room.hasJoined && !room.forgotten && room.membership !== "invite");
}

/**
 * A room is in no list if state resolution left the user no member event, or if an unwanted invite followed their
 * leave. A client that has it must still hear that they are out.
 */
async function unlistedExits({ window, connection }: Reading): Promise<Selected[]> {
  const include = [["m.room.member", window.viewer.userId] as const];
  const config = { timelineLimit: 0, rules: [{ include, exclude: [], lazyMembers: false }] };
  const resolvedAway = window.standings.filter(({ eventNid }) => eventNid === undefined);
  return [...resolvedAway, ...(await exitsBeforeUnwantedInvites(window, window.standings))]
    .filter(({ roomId }) => connection.room(roomId) !== undefined)
    .map((standing) => ({
      room: { ...standing, activeAt: standing.position },
      match: new Match([], [config]),
    }));
}

/** For the readers that are shared with the other kinds of sync. */
export function standingOf({ room }: Selected, since: number | undefined): Standing {
  const isJoined = room.membership === "join";
  return { ...room, joinedAtStart: isJoined && since !== undefined, wasJoined: isJoined, forgotten: false };
}
