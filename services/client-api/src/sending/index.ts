import { endpoint, limitRate } from "@insula/http";
import { boundedString, type Json, JsonObjectSchema, RoomId } from "@insula/protocol";
import { eventOfTransaction, transactionOf } from "@insula/rooms";
import { noteActivity } from "@insula/rooms/presence";
import { sendMessage, sendState } from "@insula/rooms/sending";
import type { RateLimitName } from "@insula/tenants";
import { z } from "zod";
import { givenTimestamp } from "../application-services/timestamps.ts";
import { DelayQuery, scheduledEarlier, scheduleSend } from "../calls/delayed-events/scheduling.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3roomsroomidsendeventtypetxnid */
const send = endpoint({
  method: "PUT",
  path: "/rooms/:roomId/send/:type/:txnId",
  auth: "userOrGuest",
  rateLimit: "message",
  params: z.object({ roomId: RoomId, type: z.string(), txnId: boundedString(255) }),
  query: DelayQuery,
  body: JsonObjectSchema,
  async earlierAnswer({ tenant, requester, params, query }) {
    if (query.delayMs !== undefined) return scheduledEarlier(tenant.db, requester, params);
    const { roomId, type, txnId } = params;
    const earlier = await eventOfTransaction(tenant, transactionOf(requester, ["send", roomId, type], txnId));
    return earlier && { event_id: earlier };
  },
  async handle(call) {
    const { tenant, requester, query, body: content } = call;
    const { roomId, type, txnId } = call.params;
    if (query.delayMs !== undefined)
      return scheduleSend(tenant, requester, { roomId, type, txnId, content }, query.delayMs);
    const transaction = transactionOf(requester, ["send", roomId, type], txnId);
    const message = { type, sender: requester.userId, content };
    const [eventId] = await Promise.all([
      sendMessage(tenant, roomId, message, { transaction, timestamp: givenTimestamp(call) }),
      noteActivity(tenant, requester),
    ]);
    return { event_id: eventId };
  },
});

/** A member event counts against the same limit as the endpoint that it stands in for. */
const MEMBERSHIP_LIMITS = new Map<Json | undefined, RateLimitName>([
  ["invite", "invite"],
  ["join", "join"],
  ["knock", "join"],
]);

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3roomsroomidstateeventtypestatekey */
const putState = endpoint({
  method: "PUT",
  path: "/rooms/:roomId/state/:type{/:stateKey}",
  auth: "userOrGuest",
  rateLimit: "message",
  params: z.object({ roomId: RoomId, type: z.string(), stateKey: z.string().default("") }),
  query: DelayQuery,
  body: JsonObjectSchema,
  async handle(call) {
    const { tenant, requester, query, body: content } = call;
    const { roomId, type, stateKey } = call.params;
    if (query.delayMs !== undefined)
      return scheduleSend(tenant, requester, { roomId, type, stateKey, content }, query.delayMs);
    const limit = type === "m.room.member" ? MEMBERSHIP_LIMITS.get(content.membership) : undefined;
    if (limit !== undefined) await limitRate(tenant, limit, requester);
    const event = { type, stateKey, sender: requester.userId, content };
    return { event_id: await sendState(tenant, roomId, event, { timestamp: givenTimestamp(call) }) };
  },
});

export const endpoints = [send, putState];
