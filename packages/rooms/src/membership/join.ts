import { setTimeout as sleep } from "node:timers/promises";
import { findUser } from "@insula/accounts";
import {
  domainOf,
  type EventId,
  forbidden,
  type JsonObject,
  MatrixError,
  type ServerName,
  serverNameOf,
  valueAt,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { isUnseenMember, requireKnownMember } from "../partial-state/waiting.ts";
import { joinRemoteRoom, knockOnRemoteRoom } from "../remote/index.ts";
import { findRoom } from "../room.ts";
import { appendState, isSame } from "../sending/append-state.ts";
import { summariseRoom } from "../spaces/room-summary.ts";
import { joinedServers } from "../state/members.ts";
import { findState, type RoomState, stateOf } from "../state/room-state.ts";
import { carryOverSettings } from "../upgrades/personal-settings.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { admitsGuests } from "./guests.ts";
import { leaveRoom } from "./leave.ts";
import { memberContent, memberEvent, type OwnChange, withProfile } from "./member-event.ts";
import { keepingProfile } from "./profile.ts";
import { isOursToWrite } from "./residency.ts";
import { authoriserOfJoin, CannotAuthoriseJoin } from "./restricted.ts";

/** A restricted room's other servers may not yet have heard that the user has just joined a room that it names. */
const WAITS_FOR_OTHERS_MS = [100, 400, 1500];

const noGuests = (): MatrixError =>
  new MatrixError(403, "M_GUEST_ACCESS_FORBIDDEN", "This room does not let guests join");

/** Joins with the user's profile. If they are in the room already, and `content` adds nothing, nothing is sent. */
export async function joinRoom(tenant: Tenant, change: OwnChange): Promise<void> {
  const { userId, content = {} } = change;
  const member = await (await findState(tenant, change.roomId))?.content("m.room.member", userId);
  if (member !== undefined && includes(member, memberContent("join", content))) return;
  await keepingProfile(tenant, userId, async () => {
    await joinAs(tenant, { ...change, content: await withProfile(tenant, userId, content) });
    return change.roomId;
  });
  if (member?.membership !== "join") await carryOverSettings(tenant, userId, change.roomId);
}

function includes(whole: JsonObject, part: JsonObject): boolean {
  return Object.entries(part).every(
    ([key, value]) => value === undefined || isSame({ value }, { value: valueAt(whole, key) }),
  );
}

/** Joins with exactly `content`. Gives the event's id, unless another server had to be asked. */
export async function joinAs(tenant: Tenant, change: OwnChange, attempt = 0): Promise<EventId | undefined> {
  const { roomId, userId, via = [] } = change;
  const content = memberContent("join", change.content);
  const isGuest = (await findUser(tenant, userId))?.guest === true;

  async function append(draft: RoomDraft): Promise<EventId> {
    if (isGuest && !(await takesGuests(draft.state))) throw noGuests();
    await requireKnownMember(draft, { type: "m.room.member", stateKey: userId });
    const authorised = {
      ...content,
      join_authorised_via_users_server: await authoriserOfJoin(draft, userId),
    };
    return (await appendState(draft, memberEvent(userId, userId, authorised), change.timestamp)).eventId;
  }

  let servers = via;
  let waitMs: number | undefined;
  const room = await findRoom(tenant, roomId);
  if (room !== undefined && (await isUnseenMember(tenant, room, userId))) {
    // The user may be banned or invited without our knowing it, so a server that knows is asked.
    servers = [...new Set([...via, ...(await joinedServers(tenant, room))])];
  } else if (await isOursToWrite(tenant, roomId)) {
    try {
      return await writeRoom(tenant, roomId, append);
    } catch (error) {
      if (!(error instanceof CannotAuthoriseJoin)) throw error;
      servers = [...new Set([...(await serversThatMayInvite(tenant, change)), ...via])];
      if (servers.length === 0) throw forbidden("No one in this room may admit you: ask for an invite");
      waitMs = WAITS_FOR_OTHERS_MS[attempt];
    }
  }
  // Once in, even for a moment, a guest could read the room's history.
  if (isGuest && !(await isSaidToTakeGuests(tenant, { ...change, via: servers }))) throw noGuests();
  try {
    await joinRemoteRoom(tenant, { roomId, userId, via: servers, content });
  } catch (error) {
    if (waitMs === undefined || !(error instanceof MatrixError) || error.status !== 403) throw error;
    await sleep(waitMs);
    await tenant.catchUp();
    return joinAs(tenant, change, attempt + 1);
  }
  // What was said of the room may have been wrong, or may be no longer true.
  if (isGuest && !(await takesGuests(await findState(tenant, change.roomId)))) {
    await leaveRoom(tenant, { roomId, userId });
    throw noGuests();
  }
  return undefined;
}

/** Knocks with exactly `content`. Gives the event's id, unless another server had to be asked. */
export async function knockAs(tenant: Tenant, change: OwnChange): Promise<EventId | undefined> {
  const { roomId, userId, via = [] } = change;
  const content = memberContent("knock", change.content);
  if (await isOursToWrite(tenant, roomId)) {
    const knock = memberEvent(userId, userId, content);
    return (await writeRoom(tenant, roomId, (draft) => appendState(draft, knock, change.timestamp))).eventId;
  }
  await knockOnRemoteRoom(tenant, { roomId, userId, via, content });
  return undefined;
}

export async function knockOnRoom(tenant: Tenant, change: OwnChange): Promise<void> {
  await knockAs(tenant, { ...change, content: await withProfile(tenant, change.userId, change.content) });
}

async function takesGuests(state: RoomState | undefined): Promise<boolean> {
  return admitsGuests(await state?.content("m.room.guest_access"));
}

async function isSaidToTakeGuests(tenant: Tenant, { roomId, userId, via = [] }: OwnChange): Promise<boolean> {
  try {
    const servers = [via, domainOf(roomId) ?? []].flat();
    return (await summariseRoom(tenant, { roomId, servers }, userId)).guest_can_join;
  } catch (error) {
    if (error instanceof MatrixError && error.status === 404) return false;
    throw error;
  }
}

async function serversThatMayInvite(tenant: Tenant, change: OwnChange): Promise<ServerName[]> {
  const room = await findRoom(tenant, change.roomId);
  if (room === undefined) return [];
  const [levels, joined] = await Promise.all([
    stateOf(tenant, room).powerLevels(),
    joinedServers(tenant, room),
  ]);
  const ranked = levels.listedUsers().filter((userId) => levels.user(userId) >= levels.invite);
  // No one is listed under the empty name, so it has the default level.
  const everyoneMay = levels.user("") >= levels.invite;
  return [...ranked.map(serverNameOf), ...(everyoneMay ? joined : [])].filter(
    (server) => server !== tenant.serverName && joined.has(server),
  );
}
