import { requireAllowedIn, roomForReading } from "@insula/federation";
import { endpoint, FEDERATION_V1, queryCount, queryList } from "@insula/http";
import { EventId, forbidden, jsonList, JsonNumber, notFound, prevEventIds, RoomId } from "@insula/protocol";
import {
  eventNearDate,
  eventsById,
  findEvent,
  findRoom,
  joinedServers,
  RoomView,
  stateOf,
} from "@insula/rooms";
import { visibilityIn } from "@insula/rooms/backfill";
import { z } from "zod";
import { asTransaction } from "../replies.ts";
import { asSeenBy } from "./visibility.ts";
import { walkBack } from "./walk.ts";

const MAX_EVENTS = 100;

const inRoom = { under: FEDERATION_V1, auth: "server", params: z.object({ roomId: RoomId }) } as const;

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1eventeventid */
export const oneEvent = endpoint({
  method: "GET",
  path: "/event/:eventId",
  under: FEDERATION_V1,
  auth: "server",
  params: z.object({ eventId: EventId }),
  async handle({ tenant, origin, params }) {
    const event = await findEvent(tenant, params.eventId);
    const room = event && (await findRoom(tenant, event.roomId));
    if (room === undefined || event === undefined || event.outcome === "unproven") {
      throw notFound("There is no such event");
    }
    await requireAllowedIn(tenant, room, origin);
    if (!(await joinedServers(tenant, room)).has(origin)) {
      const setting = await visibilityIn(stateOf(tenant, room, event.stateBefore ?? ""));
      if (setting !== "world_readable") throw forbidden(`${origin} is not in that event's room`);
    }
    return asTransaction(tenant, await asSeenBy(tenant, room, origin, [event]));
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1backfillroomid */
export const backfill = endpoint({
  ...inRoom,
  method: "GET",
  path: "/backfill/:roomId",
  query: z.object({ v: queryList(EventId), limit: queryCount(MAX_EVENTS) }),
  async handle({ tenant, origin, params, query }) {
    const room = await roomForReading(tenant, params.roomId, origin);
    const events = await walkBack(tenant, room, { from: query.v, limit: query.limit });
    return asTransaction(tenant, await asSeenBy(tenant, room, origin, events));
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#post_matrixfederationv1get_missing_eventsroomid */
export const missingEvents = endpoint({
  ...inRoom,
  method: "POST",
  path: "/get_missing_events/:roomId",
  body: z.object({
    earliest_events: jsonList(EventId),
    latest_events: jsonList(EventId),
    limit: JsonNumber.default(10),
    min_depth: JsonNumber.default(0),
  }),
  async handle({ tenant, origin, params, body }) {
    const room = await roomForReading(tenant, params.roomId, origin);
    const latest = await eventsById(tenant, body.latest_events.slice(0, MAX_EVENTS));
    const events = await walkBack(tenant, room, {
      from: [...latest.values()].flatMap(({ roomNid, pdu }) =>
        roomNid === room.nid ? prevEventIds(pdu) : [],
      ),
      except: [...body.earliest_events, ...body.latest_events],
      // Servers send 0 to mean that they have no preference.
      limit: Math.min(body.limit > 0 ? Math.ceil(body.limit) : 10, MAX_EVENTS),
      minDepth: body.min_depth,
    });
    return { events: await asSeenBy(tenant, room, origin, events.toReversed()) };
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1timestamp_to_eventroomid */
export const jumpToDate = endpoint({
  ...inRoom,
  method: "GET",
  path: "/timestamp_to_event/:roomId",
  query: z.object({ ts: queryCount(Number.MAX_SAFE_INTEGER), dir: z.enum(["f", "b"]) }),
  async handle({ tenant, origin, params, query }) {
    const room = await roomForReading(tenant, params.roomId, origin);
    // An event's id and time survive redaction, so a server in the room may know them of any event.
    const view = RoomView.JOINED_THROUGHOUT;
    const event = await eventNearDate(tenant, room, { timestamp: query.ts, direction: query.dir, view });
    if (event === undefined) throw notFound("There is no event on that side of that time");
    return { event_id: event.eventId, origin_server_ts: event.pdu.origin_server_ts };
  },
});
