// A client that does not load members lazily takes the state that it is given for all of it. So it hears of a joined
// room only once that room's state is whole, and then as if for the first time.
import { type RoomId, roomMatches } from "@insula/protocol";
import { wholeSince } from "@insula/rooms/partial-state";
import type { Standing } from "../reading/standings.ts";
import type { Sync } from "./section.ts";

type Asked = Pick<Sync, "window" | "filter">;

async function shownFrom({ window, filter }: Asked, roomIds: RoomId[]): Promise<(roomId: RoomId) => number> {
  if (filter.room?.state?.lazy_load_members === true) return () => 0;
  const rooms = await wholeSince(window.tenant, roomIds);
  return (roomId) => rooms.get(roomId)?.wholeAt ?? 0;
}

/** The window's standings that pass the filter, as the client is to see them. */
export async function shownStandings(asked: Asked): Promise<Standing[]> {
  const { since = 0, upTo } = asked.window;
  const standings = asked.window.standings.filter(({ roomId }) => roomMatches(asked.filter.room, roomId));
  const from = await shownFrom(
    asked,
    standings.flatMap(({ roomId, membership }) => (membership === "join" ? roomId : [])),
  );
  return standings
    .filter(({ roomId }) => from(roomId) <= upTo)
    .map((standing) => (from(standing.roomId) > since ? { ...standing, joinedAtStart: false } : standing));
}

export async function shownRoomIds(sync: Sync, roomIds: RoomId[]): Promise<RoomId[]> {
  const from = await shownFrom(sync, roomIds);
  return roomIds.filter((roomId) => from(roomId) <= sync.window.upTo);
}
