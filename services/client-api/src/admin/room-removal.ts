// The steps of deleting a room: a room to move people to, their leaving, and the purge.
import { forbidden, MatrixError, RoomAlias, RoomId, UserId } from "@insula/protocol";
import { findRoom, type Room, transactionOf } from "@insula/rooms";
import { localOccupants, withdrawListings } from "@insula/rooms/administration";
import { unblocking } from "@insula/rooms/blocking";
import { createRoom } from "@insula/rooms/creation";
import { forgetRoom, joinRoom, leaveRoom } from "@insula/rooms/membership";
import { detachRoom, isPassedOn, sweepRoom } from "@insula/rooms/purging";
import { sendMessage } from "@insula/rooms/sending";
import { ConflictError } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { saveState, type Step, type Task, TaskKind } from "./tasks.ts";

const USERS_A_STEP = 50;
/** For other servers and bridges to be told of the leaves. */
const PATIENCE_MS = 20_000;
const RECHECK_MS = 100;

const Removal = z.object({
  roomId: RoomId,
  roomNid: z.number(),
  /** The position in the change log at which it began. */
  began: z.number(),
  successor: z.object({ creator: UserId, name: z.string(), message: z.string() }).optional(),
  purge: z.boolean(),
  force: z.boolean(),
  isWithdrawn: z.boolean().optional(),
  emptiedAt: z.number().optional(),
  result: z.object({
    kicked_users: z.array(UserId),
    failed_to_kick_users: z.array(UserId),
    local_aliases: z.array(RoomAlias),
    new_room_id: RoomId.nullable(),
  }),
});
export type Removal = z.output<typeof Removal>;

export const removals = new TaskKind({
  name: "delete-room",
  state: Removal,
  step,
  atEnd: ({ roomId }) => unblocking(roomId, { temporary: true }),
});

async function step(tenant: Tenant, task: Task<Removal>): Promise<Step<Removal>> {
  const { state } = task;
  const { roomId, roomNid, result } = state;
  const room = await findRoom(tenant, roomId);
  if (room?.nid !== roomNid) return { state, isDone: !(await sweepRoom(tenant, { nid: roomNid, roomId })) };
  if (!state.isWithdrawn) return { state: await withdraw(tenant, room, task) };

  const occupants = await localOccupants(tenant, room, {
    except: result.failed_to_kick_users,
    limit: USERS_A_STEP,
  });
  if (occupants.length > 0) {
    await Promise.all(
      occupants.map(({ userId, membership }) => moveOut(tenant, state, userId, membership === "join")),
    );
    return { state };
  }
  if (!state.purge) return { state, isDone: true };
  if (result.failed_to_kick_users.length > 0 && !state.force) {
    throw forbidden("Some of this server's users could not leave the room: purge it with force_purge");
  }

  const now = tenant.clock.now();
  const { emptiedAt = now } = state;
  if (now < emptiedAt + PATIENCE_MS && !(await isPassedOn(tenant, room, state.began))) {
    return { state: { ...state, emptiedAt }, waitMs: RECHECK_MS };
  }
  await detachRoom(tenant, room, state.began).catch((error: unknown) => {
    if (!(error instanceof ConflictError)) throw error;
  });
  return { state: { ...state, emptiedAt } };
}

async function withdraw(tenant: Tenant, room: Room, task: Task<Removal>): Promise<Removal> {
  const successor = await openSuccessor(tenant, task);
  const aliases = await withdrawListings(tenant, room, successor);
  const result = { ...task.state.result, new_room_id: successor, local_aliases: aliases };
  return { ...task.state, isWithdrawn: true, result };
}

/** A room in which only its creator may speak. */
async function openSuccessor(tenant: Tenant, { id, state }: Task<Removal>): Promise<RoomId | null> {
  if (state.successor === undefined) return null;
  const { creator, name, message } = state.successor;
  const request = {
    preset: "public_chat",
    name,
    power_level_content_override: { users_default: -10 },
  } as const;
  const roomId =
    state.result.new_room_id ??
    (await createRoom(tenant, creator, request, (created) => [
      saveState(id, { ...state, result: { ...state.result, new_room_id: created } }),
    ]));
  const notice = { type: "m.room.message", sender: creator, content: { msgtype: "m.text", body: message } };
  const transaction = transactionOf({ userId: creator, deviceId: id }, ["delete-room"], id);
  await sendMessage(tenant, roomId, notice, { transaction });
  return roomId;
}

/** Notes the outcome in `result`. One who may not join the new room, as a guest may not, leaves the old all the same. */
async function moveOut(
  tenant: Tenant,
  { roomId, result }: Removal,
  userId: UserId,
  isJoined: boolean,
): Promise<void> {
  const successor = result.new_room_id;
  if (isJoined && successor !== null) await succeeds(tenant, joinRoom(tenant, { roomId: successor, userId }));
  const own = { roomId, userId };
  const hasLeft = await succeeds(
    tenant,
    leaveRoom(tenant, own).then(() => forgetRoom(tenant, own)),
  );
  (hasLeft ? result.kicked_users : result.failed_to_kick_users).push(userId);
}

async function succeeds(tenant: Tenant, change: Promise<void>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    tenant.logger.info(
      { cause: error.message },
      "a user could not be moved out of a room that is being deleted",
    );
    return false;
  }
}
