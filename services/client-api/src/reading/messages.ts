import { type Endpoint, endpoint, queryCount, queryJson, validate } from "@insula/http";
import { EventId, RoomEventFilter, RoomId } from "@insula/protocol";
import { paginationToken, PositionToken, type RoomView, type TimelinePage } from "@insula/rooms";
import { readAcrossGaps, readAcrossIslands } from "@insula/rooms/backfill";
import { z } from "zod";
import { BEGINNING, between, Direction, MAX_PAGE, tokenIfAny } from "./paging.ts";
import { type Access, readEvent } from "./reader.ts";

const Tokens = z.object({ from: PositionToken, to: PositionToken.optional() });
/** Some clients send an empty token for none. */
const TokenText = z
  .string()
  .optional()
  .transform((text) => (text === "" ? undefined : text));

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidmessages */
export function messages({ under, auth, open }: Access): Endpoint {
  return endpoint({
    method: "GET",
    path: "/rooms/:roomId/messages",
    under,
    auth,
    params: z.object({ roomId: RoomId }),
    query: z.object({
      // The spec requires it, but servers have always read forwards without it.
      dir: Direction.default("f"),
      from: TokenText,
      to: TokenText,
      limit: queryCount(MAX_PAGE).optional(),
      filter: queryJson(RoomEventFilter).optional(),
    }),
    async handle(call) {
      const { dir, filter, limit = Math.min(filter?.limit ?? 10, MAX_PAGE) } = call.query;
      const start = call.query.from ?? paginationToken(dir === "f" ? BEGINNING : call.tenant.feed.position);
      const { from, to } = validate(Tokens, { from: start, to: call.query.to }, "query");
      const range = between(dir, from, to);
      let reader = await open(call, call.params.roomId);
      const read = async (afresh: boolean): Promise<TimelinePage & { view: RoomView }> => {
        if (afresh) reader = await open(call, call.params.roomId);
        return { ...(await reader.timeline({ ...range, limit }, filter)), view: reader.view };
      };
      const readAcross = dir === "b" ? readAcrossGaps : readAcrossIslands;
      const { events, next, ranOutAt } = await readAcross(call.tenant, reader.room, range, read);
      const state = filter?.lazy_load_members === true ? await reader.sendersOf(events) : undefined;
      return {
        start,
        // Clients take a page without `end` to reach the end of the timeline, which a filtered one may not.
        end: tokenIfAny(next ?? ranOutAt),
        chunk: await reader.present(events),
        state: state && (await reader.present(state)),
      };
    },
  });
}

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomideventeventid */
export const oneEvent = endpoint({
  method: "GET",
  path: "/rooms/:roomId/event/:eventId",
  auth: "userOrGuest",
  params: z.object({ roomId: RoomId, eventId: EventId }),
  async handle(call) {
    const { reader, event } = await readEvent(call, call.params);
    return reader.presentOne(event);
  },
});
