import { ignoredUsers } from "@insula/accounts/account-data";
import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { EventId, notFound } from "@insula/protocol";
import { findEvent, findRoom, isIgnored, toClientEvents, viewOf } from "@insula/rooms";
import { z } from "zod";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3eventseventid */
export const oneEvent = endpoint({
  method: "GET",
  path: "/events/:eventId",
  under: CLIENT_ORIGINAL,
  auth: "user",
  params: z.object({ eventId: EventId }),
  async handle({ tenant, requester, params }) {
    const event = await findEvent(tenant, params.eventId);
    // The events of a room that is being purged outlive the rows that say who may see them.
    const room = event && (await findRoom(tenant, event.roomId));
    const view = room && (await viewOf(tenant, requester.userId, room));
    const ignored = await ignoredUsers(tenant, requester.userId);
    const visible = event && view?.canSee(event) === true && !isIgnored(event, ignored) ? [event] : [];
    const [formatted] = await toClientEvents(tenant, visible, { viewer: requester, viewOf: () => view });
    if (formatted === undefined) throw notFound("There is no such event, or you may not see it");
    return formatted;
  },
});
