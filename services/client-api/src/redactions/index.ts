import { endpoint } from "@insula/http";
import { boundedString, EventId, JsonObjectSchema, RoomId } from "@insula/protocol";
import { eventOfTransaction, transactionOf } from "@insula/rooms";
import { sendMessage } from "@insula/rooms/sending";
import { z } from "zod";

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3roomsroomidredacteventidtxnid */
const redact = endpoint({
  method: "PUT",
  path: "/rooms/:roomId/redact/:eventId/:txnId",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "message",
  params: z.object({ roomId: RoomId, eventId: EventId, txnId: boundedString(255) }),
  body: JsonObjectSchema.refine(({ reason }) => reason == null || typeof reason === "string", {
    path: ["reason"],
    error: "expected a string",
  }),
  async earlierAnswer({ tenant, requester, params: { roomId, eventId, txnId } }) {
    const earlier = await eventOfTransaction(
      tenant,
      transactionOf(requester, ["redact", roomId, eventId], txnId),
    );
    return earlier && { event_id: earlier };
  },
  async handle({ tenant, requester, params: { roomId, eventId, txnId }, body }) {
    const transaction = transactionOf(requester, ["redact", roomId, eventId], txnId);
    const content = { ...body, reason: body.reason ?? undefined, redacts: eventId };
    const redaction = { type: "m.room.redaction", sender: requester.userId, content };
    return { event_id: await sendMessage(tenant, roomId, redaction, { transaction }) };
  },
});

export const endpoints = [redact];
