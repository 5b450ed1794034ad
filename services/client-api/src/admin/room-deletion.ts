import { setTimeout as pause } from "node:timers/promises";
import { type Endpoint, endpoint, errorReply, type Exchange } from "@insula/http";
import { boundedString, MatrixError, notFound, type RoomId, UserId } from "@insula/protocol";
import { findRoom } from "@insula/rooms";
import { blocking } from "@insula/rooms/blocking";
import { UnavailableError } from "@insula/runtime";
import { mergeWrites } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { requireLocalUser } from "../moderation/local-user.ts";
import { type Removal, removals } from "./room-removal.ts";
import { OneRoom, requireRoom, V1, V2 } from "./route.ts";
import type { Task } from "./tasks.ts";

const Request = z.object({
  new_room_user_id: UserId.nullish(),
  room_name: boundedString(255).default("Content Violation Notification"),
  message: boundedString(8192).default(
    "A room that you were in has been shut down by this server's administrators.",
  ),
  block: z.boolean().default(false),
  purge: z.boolean().default(true),
  force_purge: z.boolean().default(false),
});
type Request = z.output<typeof Request>;

const deletion = {
  method: "DELETE",
  path: "/rooms/:roomId",
  params: OneRoom,
  body: Request,
  audited: ({ block, purge }: Request) => ({ block, purge }),
} as const;

const nothingYet = (): Removal["result"] => ({
  kicked_users: [],
  failed_to_kick_users: [],
  local_aliases: [],
  new_room_id: null,
});

async function startRemoval(
  tenant: Tenant,
  admin: UserId,
  roomId: RoomId,
  request: Request,
): Promise<string> {
  const { new_room_user_id: creator, room_name: name, message, purge, force_purge: force } = request;
  const room = await requireRoom(tenant, roomId);
  if (creator) await requireLocalUser(tenant, creator);
  const successor = creator ? { creator, name, message } : undefined;
  const state = {
    roomId,
    roomNid: room.nid,
    began: room.position,
    successor,
    purge,
    force,
    result: nothingYet(),
  };
  const blocks = [
    blocking(roomId, admin, { temporary: true }),
    ...(request.block ? [blocking(roomId, admin)] : []),
  ];
  return removals.start(tenant, roomId, state, mergeWrites(blocks));
}

/** Any replica may be doing the work, which goes on if the caller does not wait. */
async function outcomeOf({ tenant, hangUp }: Exchange, id: string): Promise<Removal["result"]> {
  const gone = hangUp();
  for (let waitMs = 25; !gone.aborted && !tenant.stopping.aborted; waitMs = Math.min(1.5 * waitMs, 1000)) {
    await pause(waitMs);
    const task = await removals.get(tenant, id);
    if (task.status === "active") continue;
    if (task.error !== undefined) throw new MatrixError(400, "M_UNKNOWN", task.error);
    return task.state.result;
  }
  throw new UnavailableError("The room is still being deleted");
}

const deleteAndWait = endpoint({
  ...V1,
  ...deletion,
  async handle(call) {
    const { tenant, requester, params, body } = call;
    if (body.block && (await findRoom(tenant, params.roomId)) === undefined) {
      await tenant.commit(blocking(params.roomId, requester.userId));
      return nothingYet();
    }
    const id = await startRemoval(tenant, requester.userId, params.roomId, body);
    // A handler that throws is not audited, and from here on the request has its effect whatever the answer.
    return outcomeOf(call, id).catch((error: unknown) => errorReply(error, tenant.logger));
  },
});

const deleteLater = endpoint({
  ...V2,
  ...deletion,
  handle: async ({ tenant, requester, params, body }) => ({
    delete_id: await startRemoval(tenant, requester.userId, params.roomId, body),
  }),
});

function statusOf({ id, status, error, state }: Task<Removal>): object {
  return { delete_id: id, room_id: state.roomId, status, error, shutdown_room: state.result };
}

const statusById = endpoint({
  ...V2,
  method: "GET",
  path: "/rooms/delete_status/:taskId",
  params: z.object({ taskId: z.string() }),
  handle: async ({ tenant, params }) => statusOf(await removals.get(tenant, params.taskId)),
});

const statusByRoom = endpoint({
  ...V2,
  method: "GET",
  path: "/rooms/:roomId/delete_status",
  params: OneRoom,
  async handle({ tenant, params }) {
    const tasks = await removals.about(tenant, params.roomId);
    if (tasks.length === 0) throw notFound("That room has not been deleted in the last week");
    return { results: tasks.map(statusOf) };
  },
});

export const endpoints: readonly Endpoint[] = [deleteAndWait, deleteLater, statusById, statusByRoom];
