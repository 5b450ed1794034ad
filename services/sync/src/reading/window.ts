import { ignoredUsers, type InvitePolicy, invitePolicyOf } from "@insula/accounts/account-data";
import type { Requester } from "@insula/http";
import { isRoomId, type RoomId } from "@insula/protocol";
import { isMembershipChange, type RoomOfUser, roomsOfUser } from "@insula/rooms";
import type { LoggedChange } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { RecentChanges } from "../following/recent-changes.ts";
import { movedStandings, type Standing, steadyStanding } from "./standings.ts";

/** The changes that concern the viewer. */
interface Known {
  readonly all: RecentChanges;
  readonly own: readonly LoggedChange[];
  readonly byRoom: ReadonlyMap<RoomId, readonly LoggedChange[]>;
}

/** The stretch of the change log that one reply covers, as one viewer sees it. Every reader is bounded by it. */
export interface Window {
  readonly tenant: Tenant;
  readonly viewer: Requester;
  /** Undefined for an initial sync. */
  readonly since: number | undefined;
  readonly upTo: number;
  /** Undefined unless this process holds all of the window's changes. Readers then ask the data rows. */
  readonly known: Known | undefined;
  /** The rooms that may have news: those that the viewer is in, and those where their membership is new. */
  readonly standings: readonly Standing[];
  /** All the rooms that the viewer is in. `size` is only an upper bound. */
  readonly joined: { readonly size: number; has(roomId: RoomId): boolean; keys(): Iterable<RoomId> };
  readonly ignored: ReadonlySet<string>;
  readonly invitePolicy: InvitePolicy;
}

/** With `everyRoom`, the standings include joined rooms that are known not to have changed. */
export async function openWindow(
  tenant: Tenant,
  viewer: Requester,
  since: number | undefined,
  { everyRoom = false, upTo = tenant.feed.position } = {},
): Promise<Window> {
  const { userId } = viewer;
  const bounds = { since, upTo };
  const all = since === undefined ? undefined : RecentChanges.between(tenant, since, upTo);
  const [ignored, invitePolicy] = await Promise.all([
    ignoredUsers(tenant, userId),
    invitePolicyOf(tenant, userId),
  ]);
  const rooms = await roomsOfUser(tenant, userId);

  // `rooms` is live and may be ahead of the window, so it is read in one go, and trusted only for old entries.
  const known = all && { all, own: all.ofUser(userId), byRoom: all.inRooms(rooms) };
  const moved = new Set(roomsNamedIn(known?.own.filter(isMembershipChange) ?? []));
  const candidates =
    known === undefined || everyRoom ? rooms.keys() : [...known.byRoom.keys(), ...roomsNamedIn(known.own)];
  const standings = new Map<RoomId, Standing>();
  for (const roomId of candidates) {
    const room = rooms.get(roomId);
    if (room === undefined) continue;
    if (room.position > (since ?? upTo)) moved.add(roomId);
    else standings.set(roomId, steadyStanding(room, bounds));
  }
  const which = since !== undefined && known === undefined ? undefined : [...moved];
  for (const standing of await movedStandings(tenant, userId, bounds, which)) {
    standings.set(standing.roomId, standing);
  }

  return {
    since,
    upTo,
    tenant,
    viewer,
    known,
    ignored,
    invitePolicy,
    standings: [...standings.values()].filter(({ membership, position, forgotten }) =>
      since === undefined ? !forgotten : membership === "join" || position > since,
    ),
    joined: joinedRooms(rooms, standings, upTo),
  };
}

function roomsNamedIn(changes: readonly LoggedChange[]): RoomId[] {
  return changes.map(({ roomId }) => roomId).filter(isRoomId);
}

function joinedRooms(
  rooms: ReadonlyMap<RoomId, RoomOfUser>,
  standings: ReadonlyMap<RoomId, Standing>,
  upTo: number,
): Window["joined"] {
  function has(roomId: RoomId): boolean {
    const room = standings.get(roomId) ?? rooms.get(roomId);
    return room?.membership === "join" && room.position <= upTo;
  }
  return { size: rooms.size, has, keys: () => [...rooms.keys()].filter(has) };
}

/** Whether the client is told of the room as if for the first time. */
export function isNewToClient({ joinedAtStart, wasJoined }: Standing, { since }: Window): boolean {
  return since === undefined || (wasJoined && !joinedAtStart);
}

/**
 * Whether the viewer was in the room, under one member event, for all of an incremental window, and is told of
 * nothing from before it. History visibility then hides nothing.
 */
export function isSettled({ membership, position, joinedAtStart }: Standing, { since }: Window): boolean {
  return since !== undefined && membership === "join" && joinedAtStart && position <= since;
}
