import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { boundedString, forbidden, UserId } from "@insula/protocol";
import { mutualRooms } from "@insula/rooms/acquaintance";
import { getPresence, MAX_STATUS_BYTES, PresenceState, setPresence } from "@insula/rooms/presence";
import { z } from "zod";
import { ownUserId } from "../own-user.ts";

const status = {
  under: CLIENT_ORIGINAL,
  path: "/presence/:userId/status",
  auth: "userOrGuest",
  params: z.object({ userId: UserId }),
} as const;

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3presenceuseridstatus */
export const getStatus = endpoint({
  ...status,
  method: "GET",
  rateLimit: "lookup",
  async handle({ tenant, requester, params: { userId } }) {
    if (userId !== requester.userId && (await mutualRooms(tenant, requester.userId, userId)).length === 0) {
      throw forbidden("You can see the presence only of those who share a room with you");
    }
    return getPresence(tenant, userId);
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3presenceuseridstatus */
export const putStatus = endpoint({
  ...status,
  method: "PUT",
  rateLimit: "presence",
  body: z.object({ presence: PresenceState, status_msg: boundedString(MAX_STATUS_BYTES).nullish() }),
  async handle({ tenant, requester, params, body }) {
    ownUserId(requester, params);
    await setPresence(tenant, requester, body.presence, body.status_msg || null);
    return {};
  },
});
