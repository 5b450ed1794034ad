import { CLIENT_V1, type Endpoint, endpoint, queryCount, queryJson } from "@insula/http";
import { EventId, notFound, RoomEventFilter, RoomId } from "@insula/protocol";
import { eventNearDate, isIgnored, paginationToken, type StoredEvent } from "@insula/rooms";
import { fetchNearDate, islandAround } from "@insula/rooms/backfill";
import { z } from "zod";
import { Direction, MAX_PAGE } from "./paging.ts";
import { type Access, passes, readRoom, type RoomReader } from "./reader.ts";

export interface Surroundings {
  /** Both lead away from the event. */
  readonly before: readonly StoredEvent[];
  readonly after: readonly StoredEvent[];
  /** Of the last event of all. */
  readonly last: number;
  readonly tokens: { readonly start: string; readonly end: string };
}

export async function surroundingsOf(
  reader: RoomReader,
  { position = 0 }: StoredEvent,
  limits: { readonly before: number; readonly after: number },
  filter?: RoomEventFilter,
): Promise<Surroundings> {
  const island = await islandAround(reader.tenant, reader.room, position);
  const [{ events: before }, { events: after }] = await Promise.all([
    reader.timeline({ ...island, direction: "b", upTo: position - 1, limit: limits.before }, filter),
    reader.timeline({ ...island, direction: "f", after: position, limit: limits.after }, filter),
  ]);
  const first = before.at(-1)?.position ?? position;
  const last = after.at(-1)?.position ?? position;
  return { before, after, last, tokens: { start: paginationToken(first - 1), end: paginationToken(last) } };
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidcontexteventid */
export function context({ under, auth, open }: Access): Endpoint {
  return endpoint({
    method: "GET",
    path: "/rooms/:roomId/context/:eventId",
    under,
    auth,
    params: z.object({ roomId: RoomId, eventId: EventId }),
    query: z.object({
      limit: queryCount(MAX_PAGE).default(10),
      filter: queryJson(RoomEventFilter).optional(),
    }),
    async handle(call) {
      const { limit, filter } = call.query;
      const reader = await open(call, call.params.roomId);
      const event = await reader.event(call.params.eventId);
      const limits = { before: Math.floor(limit / 2), after: Math.ceil(limit / 2) };
      const { before, after, last, tokens } = await surroundingsOf(reader, event, limits, filter);
      const timeline = [event, ...before, ...after];
      const senders = filter?.lazy_load_members === true ? timeline.map(({ pdu }) => pdu.sender) : undefined;
      const state = (await reader.stateAt(last, senders)).filter((each) => passes(filter, each));

      const [formatted, ...rest] = await reader.present([...timeline, ...state]);
      return {
        ...tokens,
        event: formatted,
        events_before: rest.splice(0, before.length),
        events_after: rest.splice(0, after.length),
        state: rest,
      };
    },
  });
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1roomsroomidtimestamp_to_event */
export const jumpToDate = endpoint({
  method: "GET",
  path: "/rooms/:roomId/timestamp_to_event",
  under: CLIENT_V1,
  auth: "user",
  rateLimit: "lookup",
  params: z.object({ roomId: RoomId }),
  query: z.object({ ts: queryCount(Number.MAX_SAFE_INTEGER), dir: Direction }),
  async handle(call) {
    const { ts: timestamp, dir: direction } = call.query;
    let reader = await readRoom(call, call.params.roomId);
    if (await fetchNearDate(call.tenant, reader.room, { timestamp, direction }))
      reader = await readRoom(call, call.params.roomId);
    const { tenant, room, view, ignored } = reader;
    const event = await eventNearDate(tenant, room, {
      timestamp,
      direction,
      view,
      keep: (each) => !isIgnored(each, ignored),
    });
    if (event === undefined) throw notFound("You can see no event on that side of that time");
    return { event_id: event.eventId, origin_server_ts: event.pdu.origin_server_ts };
  },
});
