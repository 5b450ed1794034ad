import { endpoint } from "@insula/http";
import { JsonNumber, RoomId, UserId } from "@insula/protocol";
import { noteActivity } from "@insula/rooms/presence";
import { setTyping } from "@insula/rooms/typing";
import { z } from "zod";
import { ownUserId } from "../own-user.ts";
import { requireJoined } from "./taking-part.ts";

const DEFAULT_TIMEOUT_MS = 30_000;

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3roomsroomidtypinguserid */
export const putTyping = endpoint({
  method: "PUT",
  path: "/rooms/:roomId/typing/:userId",
  auth: "userOrGuest",
  rateLimit: "ephemeral",
  params: z.object({ roomId: RoomId, userId: UserId }),
  body: z.object({ typing: z.boolean(), timeout: JsonNumber.nullish() }),
  async handle({ tenant, requester, params, body }) {
    const userId = ownUserId(requester, params);
    await requireJoined(tenant, userId, params.roomId);
    const timeoutMs = body.typing ? Math.max(body.timeout ?? DEFAULT_TIMEOUT_MS, 0) : 0;
    await Promise.all([setTyping(tenant, params.roomId, userId, timeoutMs), noteActivity(tenant, requester)]);
    return {};
  },
});
