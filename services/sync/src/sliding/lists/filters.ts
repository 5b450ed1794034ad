import { directRooms, tagsByRoom } from "@insula/accounts/account-data";
import { isRoomId } from "@insula/protocol";
import type { ListedRoom } from "@insula/rooms/listing";
import { childRoomsOf } from "@insula/rooms/spaces";
import type { Window } from "../../reading/window.ts";
import type { RoomFilter } from "../request.ts";

type Test = (room: ListedRoom) => boolean;

/** The rooms that pass, in the order given. It loads only what the filter asks about. */
export async function applyFilter(
  { tenant, viewer, joined }: Window,
  filter: RoomFilter,
  rooms: readonly ListedRoom[],
): Promise<readonly ListedRoom[]> {
  const { is_dm, is_encrypted, is_invited, spaces, room_types, not_room_types, tags, not_tags } = filter;
  const tests: Test[] = [];
  if (is_encrypted !== undefined) tests.push(({ isEncrypted }) => isEncrypted === is_encrypted);
  if (is_invited !== undefined) tests.push(({ membership }) => (membership === "invite") === is_invited);
  const [wanted, unwanted] = [new Set(room_types), new Set(not_room_types)];
  if (room_types !== undefined) tests.push(({ roomType }) => wanted.has(roomType));
  if (not_room_types !== undefined) tests.push(({ roomType }) => !unwanted.has(roomType));
  if (is_dm !== undefined) {
    const direct = await directRooms(tenant, viewer.userId);
    tests.push(({ roomId }) => direct.has(roomId) === is_dm);
  }
  if (tags !== undefined || not_tags !== undefined) {
    const byRoom = await tagsByRoom(tenant, viewer.userId);
    const hasAny = ({ roomId }: ListedRoom, names: ReadonlySet<string>): boolean =>
      byRoom.get(roomId)?.some((tag) => names.has(tag)) === true;
    const [taken, refused] = [new Set(tags), new Set(not_tags)];
    tests.push((room) => (tags === undefined || hasAny(room, taken)) && !hasAny(room, refused));
  }
  if (spaces !== undefined) {
    const own = spaces.filter(isRoomId).filter((spaceId) => joined.has(spaceId));
    const children = new Set(
      [...(await childRoomsOf(tenant, own)).values()].flatMap((inSpace) => [...inSpace]),
    );
    tests.push(({ roomId }) => children.has(roomId));
  }
  return tests.reduce((passed, test) => passed.filter(test), rooms);
}
