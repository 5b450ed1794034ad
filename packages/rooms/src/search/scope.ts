import {
  isRoomId,
  objectAt,
  type RoomEventFilter,
  type RoomId,
  roomMatches,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { viewsOf } from "../history/views.ts";
import type { RoomView } from "../history/visibility.ts";
import { findRooms } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import { roomsOfUser } from "../state/members.ts";
import { stateOf } from "../state/room-state.ts";

export interface SearchedRoom {
  readonly roomId: RoomId;
  readonly view: RoomView;
  /** Where the user left, even if the room is world-readable. */
  readonly upTo: number;
}

const MAX_UPGRADES = 10;
/** A filter that names more rooms than this gets only those that it names. */
const MAX_TRACED = 10;

/** By nid, the rooms that the user is or was in, and that pass the filter. */
export async function searchedRooms(
  tenant: Tenant,
  userId: UserId,
  filter: Pick<RoomEventFilter, "rooms" | "not_rooms">,
): Promise<Map<number, SearchedRoom>> {
  const rooms = filter.rooms && (await withPredecessors(tenant, filter.rooms));
  const own = [...(await roomsOfUser(tenant, userId)).values()].filter(({ roomId }) =>
    roomMatches({ rooms, not_rooms: filter.not_rooms }, roomId),
  );
  const views = await viewsOf(tenant, userId, own);
  const searched = new Map<number, SearchedRoom>();
  for (const { roomId, roomNid, membership, position } of own) {
    const view = views.get(roomNid);
    if (view?.readsUpTo === undefined) continue;
    searched.set(roomNid, { roomId, view, upTo: membership === "join" ? NOW : position });
  }
  return searched;
}

/** To its members, a room that was upgraded is still one conversation. */
async function withPredecessors(tenant: Tenant, named: RoomId[]): Promise<RoomId[]> {
  if (named.length > MAX_TRACED) return named;
  const all = [...named];
  for (let step = 0, latest = named; step < MAX_UPGRADES && latest.length > 0; step++) {
    const rooms = [...(await findRooms(tenant, latest)).values()];
    const creations = await Promise.all(rooms.map((room) => stateOf(tenant, room).content("m.room.create")));
    latest = creations.map((content) => objectAt(content, "predecessor")?.room_id).filter(isRoomId);
    for (const roomId of latest) all.push(roomId);
  }
  return all;
}
