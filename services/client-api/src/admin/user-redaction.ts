import { endpoint } from "@insula/http";
import { boundedString, EventId, RoomId, UserId } from "@insula/protocol";
import { findRoom, NOW } from "@insula/rooms";
import { redactSome, roomsOnceEntered } from "@insula/rooms/administration";
import { z } from "zod";
import { OneUser, requireAccount, V1 } from "./route.ts";
import { TaskKind } from "./tasks.ts";

const MAX_FAILURES = 1000;

export const redactions = new TaskKind({
  name: "redact-user",
  state: z.object({
    by: z.object({ userId: UserId, admin: UserId, asAdmin: z.boolean(), reason: z.string().optional() }),
    perRoom: z.number(),
    /** Those that are left. The next two say how far it has come in the first. */
    rooms: z.array(RoomId),
    before: z.number(),
    tried: z.number(),
    redacted: z.number(),
    failures: z.array(z.tuple([EventId, z.string()])),
  }),
  async step(tenant, { state }) {
    const [roomId, ...rest] = state.rooms;
    if (roomId === undefined) return { state, isDone: true };
    const nextRoom = { rooms: rest, before: NOW, tried: 0 };
    const room = await findRoom(tenant, roomId);
    if (room === undefined) return { state: { ...state, ...nextRoom } };

    const sweep = { ...state.by, before: state.before, limit: state.perRoom - state.tried };
    const { tried, failures, before } = await redactSome(tenant, room, sweep);
    const place =
      before === undefined || tried === sweep.limit ? nextRoom : { before, tried: state.tried + tried };
    return {
      state: {
        ...state,
        ...place,
        redacted: state.redacted + tried - failures.length,
        failures: [...state.failures, ...failures].slice(0, MAX_FAILURES),
      },
    };
  },
});

const redact = endpoint({
  ...V1,
  method: "POST",
  path: "/user/:userId/redact",
  params: OneUser,
  body: z.object({
    rooms: z.array(RoomId).max(10_000),
    reason: boundedString(8192).nullish(),
    limit: z.int().positive().nullish(),
    use_admin: z.boolean().default(false),
  }),
  async handle({ tenant, requester, params: { userId }, body }) {
    if (tenant.owns(userId)) await requireAccount(tenant, userId);
    const state = {
      by: { userId, admin: requester.userId, asAdmin: body.use_admin, reason: body.reason ?? undefined },
      perRoom: body.limit ?? 1000,
      rooms: body.rooms.length > 0 ? [...new Set(body.rooms)] : await roomsOnceEntered(tenant, userId),
      before: NOW,
      tried: 0,
      redacted: 0,
      failures: [],
    };
    return { redact_id: await redactions.start(tenant, userId, state) };
  },
});

const progress = endpoint({
  ...V1,
  method: "GET",
  path: "/user/redact_status/:taskId",
  params: z.object({ taskId: z.string() }),
  async handle({ tenant, params }) {
    const { status, error, state } = await redactions.get(tenant, params.taskId);
    const { redacted, failures, rooms } = state;
    return {
      status,
      error,
      failed_redactions: Object.fromEntries(failures),
      redacted,
      rooms_left: rooms.length,
    };
  },
});

export const endpoints = [redact, progress];
