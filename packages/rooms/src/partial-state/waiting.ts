import { setTimeout as pause } from "node:timers/promises";
import { type EventTemplate, MatrixError, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { findRoom, type Room } from "../room.ts";
import { joinedServers } from "../state/members.ts";
import { stateOf } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { Postponement } from "../write/postponement.ts";

const CLIENT_WAIT_MS = 60_000;
/** Each look is answered from memory, unless the room has changed. */
const LOOK_EVERY_MS = 50;

/** The room once its state is whole, or as it is when the time is up. No one completes a room that we have left. */
export async function onceWhole(tenant: Tenant, room: Room, timeoutMs: number): Promise<Room> {
  const deadline = tenant.clock.now() + timeoutMs;
  let latest = room;
  while (latest.isPartial && tenant.clock.now() < deadline && !tenant.stopping.aborted) {
    if (!(await joinedServers(tenant, latest)).has(tenant.serverName)) break;
    await pause(LOOK_EVERY_MS);
    latest = (await findRoom(tenant, room.roomId)) ?? latest;
  }
  return latest;
}

/** For a client that asks what cannot be answered without all of the room's members. */
export async function awaitMembers(tenant: Tenant, roomId: RoomId): Promise<void> {
  const room = await findRoom(tenant, roomId);
  if (room?.isPartial !== true || !(await onceWhole(tenant, room, CLIENT_WAIT_MS)).isPartial) return;
  if (!(await joinedServers(tenant, room)).has(tenant.serverName)) return;
  throw new MatrixError(503, "M_UNKNOWN", "The room's members are still being fetched: try again later");
}

/** Whether the user could be among the members that the room's state still lacks. */
export async function isUnseenMember(tenant: Tenant, room: Room, userId: UserId): Promise<boolean> {
  return room.isPartial && (await stateOf(tenant, room).get("m.room.member", userId)) === undefined;
}

/** A user who is missing from a partial state may be invited, joined or banned, so their member event must wait. */
export async function requireKnownMember(
  { tenant, room, state }: RoomDraft,
  { type, stateKey }: Pick<EventTemplate, "type" | "stateKey">,
): Promise<void> {
  if (!room.isPartial || type !== "m.room.member" || (await state.get(type, stateKey)) !== undefined) return;
  if (!(await joinedServers(tenant, room)).has(tenant.serverName)) return;
  throw new Postponement(() => awaitMembers(tenant, room.roomId));
}
