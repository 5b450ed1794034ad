// https://spec.matrix.org/v1.19/client-server-api/#reporting-content
import { findUser } from "@insula/accounts";
import { endpoint } from "@insula/http";
import { boundedString, EventId, notFound, RoomId, UserId } from "@insula/protocol";
import { findEvent, findRoom, viewOf } from "@insula/rooms";
import { joinedRoom } from "@insula/rooms/acquaintance";
import { z } from "zod";
import { storeReport } from "./store.ts";

const Reason = boundedString(8192);
const reporting = { method: "POST", auth: "user", rateLimit: "report", evenIf: "suspended" } as const;

const reportEvent = endpoint({
  ...reporting,
  path: "/rooms/:roomId/report/:eventId",
  params: z.object({ roomId: RoomId, eventId: EventId }),
  body: z.object({ reason: Reason.nullish() }),
  async handle({ tenant, requester: { userId }, params: { roomId, eventId }, body }) {
    const room = await joinedRoom(tenant, userId, roomId);
    const event = room && (await findEvent(tenant, eventId));
    if (
      room === undefined ||
      event?.roomNid !== room.nid ||
      !(await viewOf(tenant, userId, room)).canSee(event)
    ) {
      throw notFound("There is no such event, or you are not in its room");
    }
    const { sender } = event.pdu;
    await storeReport(tenant, {
      reporter: userId,
      target: eventId,
      roomId,
      sender,
      reason: body.reason ?? "",
    });
    return {};
  },
});

/** The answer does not tell whether the room exists. */
const reportRoom = endpoint({
  ...reporting,
  path: "/rooms/:roomId/report",
  params: z.object({ roomId: RoomId }),
  body: z.object({ reason: Reason }),
  async handle({ tenant, requester, params: { roomId }, body: { reason } }) {
    const exists = (await findRoom(tenant, roomId)) !== undefined;
    await storeReport(tenant, { reporter: requester.userId, target: roomId, reason }, exists);
    return {};
  },
});

/** The answer does not tell whether the user exists. */
const reportUser = endpoint({
  ...reporting,
  path: "/users/:userId/report",
  params: z.object({ userId: UserId }),
  body: z.object({ reason: Reason }),
  async handle({ tenant, requester, params: { userId }, body: { reason } }) {
    const exists = !tenant.owns(userId) || (await findUser(tenant, userId)) !== undefined;
    await storeReport(tenant, { reporter: requester.userId, target: userId, reason }, exists);
    return {};
  },
});

export const endpoints = [reportEvent, reportRoom, reportUser];
