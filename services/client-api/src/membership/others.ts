// Someone else's membership.
import { endpoint, type Endpoint, validate } from "@insula/http";
import { JsonObjectSchema, RoomId, UserId } from "@insula/protocol";
import { banUser, inviteUser, kickUser, unbanUser } from "@insula/rooms/membership";
import { AddressInvite, inviteByAddress } from "@insula/rooms/third-party-invites";
import { z } from "zod";
import { Reason } from "./reason.ts";

const ById = z.object({ roomId: RoomId });
const Target = Reason.extend({ user_id: UserId });

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidinvite */
export const invite = endpoint({
  method: "POST",
  path: "/rooms/:roomId/invite",
  auth: "user",
  rateLimit: "invite",
  params: ById,
  body: JsonObjectSchema,
  async handle({ tenant, egress, requester, params: { roomId }, body }) {
    if (body.user_id === undefined && body.address !== undefined) {
      const invitee = validate(AddressInvite, body, "body");
      await inviteByAddress({ tenant, egress }, { roomId, sender: requester.userId }, invitee);
      return {};
    }
    const { user_id: target, reason } = validate(Target, body, "body");
    await inviteUser(tenant, { roomId, sender: requester.userId, target, content: { reason } });
    return {};
  },
});

function moderation(action: string, perform: typeof kickUser): Endpoint {
  return endpoint({
    method: "POST",
    path: `/rooms/:roomId/${action}`,
    auth: "user",
    rateLimit: "message",
    params: ById,
    body: Target,
    async handle({ tenant, requester, params: { roomId }, body: { user_id: target, reason } }) {
      await perform(tenant, { roomId, sender: requester.userId, target, content: { reason } });
      return {};
    },
  });
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidkick */
export const kick = moderation("kick", kickUser);

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidban */
export const ban = moderation("ban", banUser);

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidunban */
export const unban = moderation("unban", unbanUser);
