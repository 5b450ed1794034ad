import { CLIENT_V1, endpoint, queryBoolean, queryCount } from "@insula/http";
import { EventId, redact, RoomId } from "@insula/protocol";
import { isIgnored, PositionToken } from "@insula/rooms";
import { readChildren, readThreads, RECURSION_DEPTH } from "@insula/rooms/relations";
import { z } from "zod";
import { between, Direction, MAX_PAGE, tokenIfAny } from "../reading/paging.ts";
import { readEvent, readRoom } from "../reading/reader.ts";

const DEFAULT_LIMIT = 50;
const MAX_THREADS = 100;

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidrelationseventid */
const relations = endpoint({
  method: "GET",
  path: "/rooms/:roomId/relations/:eventId{/:relType{/:eventType}}",
  under: CLIENT_V1,
  auth: "userOrGuest",
  params: z.object({
    roomId: RoomId,
    eventId: EventId,
    relType: z.string().optional(),
    eventType: z.string().optional(),
  }),
  query: z.object({
    dir: Direction.default("b"),
    from: PositionToken.optional(),
    to: PositionToken.optional(),
    limit: queryCount(MAX_PAGE).default(DEFAULT_LIMIT),
    recurse: queryBoolean.optional(),
  }),
  async handle(call) {
    const { dir, from, to, limit, recurse } = call.query;
    const { relType, eventType } = call.params;
    // Others may have answered an event whose sender the user ignores.
    const { reader, event } = await readEvent(call, call.params, { evenIfIgnored: true });
    const page = await readChildren(reader, event, {
      ...between(dir, from, to),
      limit,
      relType,
      eventType,
      recurse,
    });
    const depth = recurse === true ? RECURSION_DEPTH : 1;
    return {
      chunk: await reader.present(page.events),
      next_batch: tokenIfAny(page.next),
      prev_batch: tokenIfAny(from),
      recursion_depth: recurse === undefined ? undefined : depth,
    };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidthreads */
const threads = endpoint({
  method: "GET",
  path: "/rooms/:roomId/threads",
  under: CLIENT_V1,
  auth: "userOrGuest",
  params: z.object({ roomId: RoomId }),
  query: z.object({
    include: z.enum(["all", "participated"]).default("all"),
    from: PositionToken.optional(),
    limit: queryCount(MAX_THREADS)
      .refine((limit) => limit > 0, "expected 1 or more")
      .default(DEFAULT_LIMIT),
  }),
  async handle(call) {
    const { include, from, limit } = call.query;
    const reader = await readRoom(call, call.params.roomId);
    const page = await readThreads(reader, {
      upTo: from,
      limit,
      onlyParticipated: include === "participated",
    });
    const roots = page.events.map((root) =>
      isIgnored(root, reader.ignored) ? { ...root, pdu: redact(root.pdu, root.version) } : root,
    );
    return { chunk: await reader.present(roots), next_batch: tokenIfAny(page.next) };
  },
});

export const endpoints = [relations, threads];
