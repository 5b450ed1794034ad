import { isRoomId, type RoomId, type UserId } from "@insula/protocol";
import { isMembershipChange, isNews, STATE_CHANGE } from "@insula/rooms";
import { type ListedRoom, loadListedRooms } from "@insula/rooms/listing";
import { localCache, type Tenant } from "@insula/tenants";
import { RecentChanges } from "../../following/recent-changes.ts";

/** All of a user's rooms as they were at one position. */
export interface RoomOrder {
  readonly position: number;
  /** The most recently active come first. */
  readonly rooms: readonly ListedRoom[];
  readonly joined: ReadonlySet<RoomId>;
}

/** A change does nothing to these. An order is brought up to date when its user asks, from the recent changes. */
const orders = localCache<RoomOrder>({
  share: 0.1,
  perClient: 30_000,
  sizeOf: ({ rooms }) => 500 + 300 * rooms.length,
});

/** It is at the feed's position, or was when the call began. */
export async function roomOrderOf(tenant: Tenant, userId: UserId): Promise<RoomOrder> {
  const cache = orders(tenant);
  const { position } = tenant.feed;
  const kept = await cache.get(userId, () => load(tenant, userId, position));
  if (kept.position >= position) return kept;
  const changes = RecentChanges.between(tenant, kept.position, position);
  const order = await (changes
    ? advance(tenant, userId, kept, changes, position)
    : load(tenant, userId, position));
  if ((cache.peek(userId)?.position ?? Infinity) < position) cache.set(userId, order);
  return order;
}

async function load(tenant: Tenant, userId: UserId, position: number): Promise<RoomOrder> {
  const rooms = (await loadListedRooms(tenant, userId, position)).toSorted(byActivity);
  return { position, rooms, joined: joinedAmong(rooms) };
}

/** Reads again only the rooms in which the user's membership, or what the filters look at, has changed. */
async function advance(
  tenant: Tenant,
  userId: UserId,
  kept: RoomOrder,
  changes: RecentChanges,
  position: number,
): Promise<RoomOrder> {
  const own = changes.ofUser(userId).filter(isMembershipChange);
  const stale = new Set(own.map(({ roomId }) => roomId).filter(isRoomId));
  const active = new Map<RoomId, number>();
  for (const [roomId, inRoom] of changes.inRooms(kept.joined)) {
    const last = inRoom.findLast(isNews);
    if (last !== undefined) active.set(roomId, last.position);
    if (inRoom.some(({ kind, key }) => kind === STATE_CHANGE || key === "m.room.encryption"))
      stale.add(roomId);
  }
  if (stale.size + active.size === 0) return { ...kept, position };

  const moved = stale.size === 0 ? [] : await loadListedRooms(tenant, userId, position, [...stale]);
  const unmoved: ListedRoom[] = [];
  for (const room of kept.rooms) {
    if (stale.has(room.roomId)) continue;
    const activeAt = active.get(room.roomId) ?? 0;
    if (activeAt > room.activeAt) moved.push({ ...room, activeAt });
    else unmoved.push(room);
  }
  // The sort is linear in what is in order already.
  const rooms = moved.concat(unmoved).toSorted(byActivity);
  return { position, rooms, joined: own.length === 0 ? kept.joined : joinedAmong(rooms) };
}

function byActivity(a: ListedRoom, b: ListedRoom): number {
  return b.activeAt - a.activeAt;
}

function joinedAmong(rooms: readonly ListedRoom[]): Set<RoomId> {
  return new Set(rooms.filter(({ membership }) => membership === "join").map(({ roomId }) => roomId));
}
