// https://github.com/matrix-org/matrix-spec-proposals/pull/4306
import { endpoint, queryCount, unstable } from "@insula/http";
import { EventId, notFound, RoomId } from "@insula/protocol";
import { NOW, PositionToken, type StoredEvent } from "@insula/rooms";
import {
  findSubscription,
  readSubscriptionUpdates,
  subscribe,
  unsubscribe,
  UpdatesToken,
} from "@insula/rooms/thread-subscriptions";
import { z } from "zod";
import { MAX_PAGE } from "../reading/paging.ts";
import { type Call, readEvent } from "../reading/reader.ts";

const Thread = z.object({ roomId: RoomId, eventId: EventId });

const subscription = {
  path: "/rooms/:roomId/thread/:eventId/subscription",
  under: [unstable("io.element.msc4306")],
  auth: "userOrGuest",
  params: Thread,
} as const;
const editing = { ...subscription, rateLimit: "user_data", evenIf: "suspended" } as const;

/** Others may reply to an event whose sender the user ignores. */
async function rootOf(call: Call & { readonly params: z.output<typeof Thread> }): Promise<StoredEvent> {
  return (await readEvent(call, call.params, { evenIfIgnored: true })).event;
}

const getSubscription = endpoint({
  ...subscription,
  method: "GET",
  async handle(call) {
    const found = await findSubscription(call.tenant, call.requester.userId, await rootOf(call));
    if (found === undefined || found.state === "unsubscribed")
      throw notFound("You are not subscribed to that thread");
    return { automatic: found.state === "automatic" };
  },
});

const putSubscription = endpoint({
  ...editing,
  method: "PUT",
  body: z.object({ automatic: EventId.nullish() }),
  async handle(call) {
    await subscribe(call.tenant, call.requester.userId, await rootOf(call), call.body.automatic ?? undefined);
    return {};
  },
});

const deleteSubscription = endpoint({
  ...editing,
  method: "DELETE",
  async handle(call) {
    await unsubscribe(call.tenant, call.requester.userId, await rootOf(call));
    return {};
  },
});

/** https://github.com/matrix-org/matrix-spec-proposals/pull/4308 */
const listUpdates = endpoint({
  method: "GET",
  path: "/thread_subscriptions",
  under: [unstable("io.element.msc4308")],
  auth: "userOrGuest",
  query: z.object({
    dir: z.literal("b"),
    from: UpdatesToken.optional(),
    to: PositionToken.optional(),
    limit: queryCount(MAX_PAGE)
      .refine((limit) => limit > 0, "expected 1 or more")
      .optional(),
  }),
  async handle({ tenant, requester, query: { from, to, limit } }) {
    const { updates, next } = await readSubscriptionUpdates(tenant, requester.userId, {
      after: from?.after ?? to ?? 0,
      upTo: from?.upTo ?? NOW,
      limit,
      pinsEnd: from?.after !== undefined,
    });
    return { ...updates, end: next };
  },
});

export const endpoints = [getSubscription, putSubscription, deleteSubscription, listUpdates];
