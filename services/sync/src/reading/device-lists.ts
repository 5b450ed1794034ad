import { DEVICE_LIST_CHANGE, SIGNATURE_CHANGE } from "@insula/accounts";
import { isUserId, membershipOf } from "@insula/protocol";
import { isMembershipChange, listEvents, STATE_CHANGE, withLinks } from "@insula/rooms";
import { type DeviceLists, deviceListsBetween } from "@insula/rooms/device-lists";
import { acquaintancesAmong, candidateChanges } from "./acquaintances.ts";
import type { Window } from "./window.ts";

/** For more changes than this, one query costs less than looking at each in memory. */
const MAX_FROM_MEMORY = 200;

/** Whose keys the viewer must fetch again, and whose they may forget. An initial sync has neither. */
export async function readDeviceLists(window: Window): Promise<DeviceLists> {
  const { tenant, viewer, since, upTo, known, standings } = window;
  if (since === undefined) return { changed: [], left: [] };
  if (known === undefined) return deviceListsBetween(tenant, viewer.userId, { since, upTo });

  const shared = standings.filter(({ wasJoined }) => wasJoined);
  const inRooms = shared.flatMap(({ roomId }) => known.byRoom.get(roomId) ?? []);
  const memberships = inRooms.filter(isMembershipChange);
  const keys = await candidateChanges(window, DEVICE_LIST_CHANGE);
  if (
    keys === undefined ||
    shared.some(({ position }) => position > since) ||
    inRooms.some(({ kind, key }) => kind === STATE_CHANGE || key === "m.room.encryption") ||
    memberships.length + keys.length > MAX_FROM_MEMORY
  ) {
    return deviceListsBetween(tenant, viewer.userId, {
      since,
      upTo,
      roomNids: shared.map(({ roomNid }) => roomNid),
    });
  }

  const signed = known.own.filter(({ kind }) => kind === SIGNATURE_CHANGE).map(({ key }) => key);
  if (memberships.length + keys.length + signed.length === 0) return { changed: [], left: [] };
  const events = await withLinks(
    tenant,
    await listEvents(
      tenant,
      memberships.flatMap(({ ref }) => ref ?? []),
    ),
  );
  const moved = events
    .filter(({ event, replaced }) => (membershipOf(event) === "join") !== (membershipOf(replaced) === "join"))
    .map(({ event }) => event.pdu.state_key)
    .filter(isUserId);
  const candidates = new Set([...moved, ...keys.map(({ userId }) => userId).filter(isUserId)]);
  const changed = new Set([...(await acquaintancesAmong(window, candidates)), ...signed.filter(isUserId)]);
  return { changed: [...changed], left: [...new Set(moved)].filter((userId) => !changed.has(userId)) };
}
