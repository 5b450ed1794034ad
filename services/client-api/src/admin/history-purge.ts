import { endpoint } from "@insula/http";
import { EventId, invalidParam, missingParam, notFound, RoomId } from "@insula/protocol";
import { findEvent, type Room } from "@insula/rooms";
import { FIRST_CURSOR, isPassedOn, purgeMessages } from "@insula/rooms/purging";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { requireRoom, V1 } from "./route.ts";
import { TaskKind } from "./tasks.ts";

const PATIENCE_MS = 20_000;
const RECHECK_MS = 100;

const Scope = z.object({ before: z.number(), beforePosition: z.number().optional(), keepLocal: z.boolean() });

export const purges = new TaskKind({
  name: "purge-history",
  state: z.object({
    roomId: RoomId,
    began: z.number(),
    scope: Scope,
    cursor: z.number(),
    purged: z.number(),
  }),
  async step(tenant, { state, startedAt }) {
    const room = await requireRoom(tenant, state.roomId);
    if (room.isPartial) throw invalidParam("The room's members are still being fetched: try again later");
    const mayWait = state.purged === 0 && tenant.clock.now() < startedAt + PATIENCE_MS;
    if (mayWait && !(await isPassedOn(tenant, { ...room, position: state.began }, Number.MAX_SAFE_INTEGER))) {
      return { state, waitMs: RECHECK_MS };
    }
    const { purged, cursor } = await purgeMessages(tenant, state.roomId, state.scope, state.cursor);
    const next = { ...state, cursor: cursor ?? state.cursor, purged: state.purged + purged };
    return { state: next, isDone: cursor === undefined };
  },
});

async function endAt(
  tenant: Tenant,
  room: Room,
  eventId: EventId,
): Promise<{ before: number; beforePosition: number }> {
  const event = await findEvent(tenant, eventId);
  if (event?.roomNid !== room.nid || event.position === undefined) {
    throw notFound("There is no such event in that room's timeline");
  }
  return { before: event.pdu.origin_server_ts, beforePosition: event.position };
}

const Request = z.object({
  purge_up_to_event_id: EventId.optional(),
  // In seconds, any time would pass for 1970, and nothing would be purged.
  purge_up_to_ts: z.int().min(30_000_000_000, "expected milliseconds, not seconds").optional(),
  delete_local_events: z.boolean().default(false),
});

const purge = endpoint({
  ...V1,
  method: "POST",
  path: "/purge_history/:roomId{/:eventId}",
  params: z.object({ roomId: RoomId, eventId: EventId.optional() }),
  body: Request.prefault({}),
  audited: (body) => body,
  async handle({ tenant, params: { roomId, eventId: inPath }, body }) {
    const room = await requireRoom(tenant, roomId);
    const { purge_up_to_event_id: inBody, purge_up_to_ts: time } = body;
    const eventId = inPath ?? inBody;
    // What is sent while the purge runs is not part of it.
    const atTime = time === undefined ? undefined : { before: Math.min(time, tenant.clock.now()) };
    const end = eventId === undefined ? atTime : await endAt(tenant, room, eventId);
    if (end === undefined) throw missingParam('Give "purge_up_to_event_id" or "purge_up_to_ts"');
    const scope = { ...end, keepLocal: !body.delete_local_events };
    const state = { roomId, began: room.position, scope, cursor: FIRST_CURSOR, purged: 0 };
    return { purge_id: await purges.start(tenant, roomId, state) };
  },
});

const progress = endpoint({
  ...V1,
  method: "GET",
  path: "/purge_history_status/:taskId",
  params: z.object({ taskId: z.string() }),
  async handle({ tenant, params }) {
    const { status, error, state } = await purges.get(tenant, params.taskId);
    return { status, error, purged: state.purged };
  },
});

export const endpoints = [purge, progress];
