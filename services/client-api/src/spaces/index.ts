import {
  CLIENT_V1,
  endpoint,
  type Endpoint,
  queryBoolean,
  queryCount,
  queryList,
  unstable,
} from "@insula/http";
import { RoomAlias, RoomId, ServerName } from "@insula/protocol";
import { locateRoom } from "@insula/rooms/aliases";
import { spaceHierarchy, summariseRoom } from "@insula/rooms/spaces";
import { z } from "zod";

const Count = queryCount(Number.MAX_SAFE_INTEGER);

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidhierarchy */
const hierarchy = endpoint({
  method: "GET",
  under: CLIENT_V1,
  path: "/rooms/:roomId/hierarchy",
  auth: "user",
  rateLimit: "lookup",
  params: z.object({ roomId: RoomId }),
  query: z.object({
    suggested_only: queryBoolean.optional(),
    max_depth: Count.optional(),
    limit: Count.refine((limit) => limit > 0, "expected a number above zero").optional(),
    from: z.string().optional(),
  }),
  handle({ tenant, requester: { userId }, params: { roomId }, query }) {
    const { suggested_only: suggestedOnly, max_depth: maxDepth, limit, from } = query;
    return spaceHierarchy(tenant, { roomId, userId, suggestedOnly, maxDepth, limit, from });
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1room_summaryroomidoralias */
const summary = endpoint({
  method: "GET",
  under: CLIENT_V1,
  path: "/room_summary/:room",
  auth: "optional",
  rateLimit: "lookup",
  params: z.object({ room: z.union([RoomId, RoomAlias], "Not a room ID or alias") }),
  query: z.object({ via: queryList(ServerName) }),
  async handle({ tenant, requester, params, query }) {
    return summariseRoom(tenant, await locateRoom(tenant, params.room, query.via), requester?.userId);
  },
});

/** MSC3266 had two paths in its time, and clients call both. */
const unstableSummary: Endpoint = {
  ...summary,
  under: [unstable("im.nheko.summary")],
  path: ["/summary/:room", "/rooms/:room/summary"],
};

export const endpoints = [hierarchy, summary, unstableSummary];
