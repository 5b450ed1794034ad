import { endpoint, queryCount } from "@insula/http";
import { type Audience, PositionToken, toClientEvents, viewsOf } from "@insula/rooms";
import { isInviteFor, listNotifications } from "@insula/rooms/notifications";
import { z } from "zod";
import { tokenIfAny } from "../reading/paging.ts";

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 500;

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3notifications */
export const getNotifications = endpoint({
  method: "GET",
  path: "/notifications",
  auth: "user",
  rateLimit: "lookup",
  query: z.object({
    from: PositionToken.optional(),
    limit: queryCount(MAX_LIMIT).optional(),
    only: z.string().optional(),
  }),
  async handle({ tenant, requester, query }) {
    const { userId } = requester;
    const { notifications, next } = await listNotifications(tenant, userId, {
      upTo: Math.min(query.from ?? Infinity, tenant.feed.position),
      limit: query.limit ?? DEFAULT_LIMIT,
      onlyHighlights: query.only === "highlight",
    });
    const views = await viewsOf(
      tenant,
      userId,
      notifications.map(({ event }) => event),
    );
    const audience: Audience = {
      viewer: requester,
      viewOf: ({ roomNid }) => views.get(roomNid),
      format: "client-without-room",
    };
    const visible = notifications.filter(
      ({ event }) => isInviteFor(event, userId) || audience.viewOf(event)?.canSee(event),
    );
    const events = await toClientEvents(
      tenant,
      visible.map(({ event }) => event),
      audience,
    );
    return {
      notifications: visible.map(({ event, actions, isUnread }, index) => ({
        room_id: event.roomId,
        event: events[index],
        actions,
        read: !isUnread,
        ts: event.pdu.origin_server_ts,
      })),
      next_token: tokenIfAny(next),
    };
  },
});
