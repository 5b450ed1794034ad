// A user's own membership.
import { endpoint, type Exchange, queryList, validate } from "@insula/http";
import {
  forbidden,
  type JsonObject,
  JsonObjectSchema,
  RoomAlias,
  RoomId,
  ServerName,
  UserId,
} from "@insula/protocol";
import { locateRoom } from "@insula/rooms/aliases";
import { forgetRoom, joinRoom, knockOnRoom, leaveRoom } from "@insula/rooms/membership";
import { redeemToJoin, SignedInvite } from "@insula/rooms/third-party-invites";
import { z } from "zod";
import { Reason } from "./reason.ts";

const ById = z.object({ roomId: RoomId });
const ByIdOrAlias = z.object({ room: z.union([RoomId, RoomAlias], "Not a room ID or alias") });
/** `server_name` is the name that `via` had before v1.12. */
const Via = z
  .object({ via: queryList(ServerName), server_name: queryList(ServerName) })
  .transform(({ via, server_name }) => (via.length > 0 ? via : server_name));

/** Clients put keys of their own in a join, and expect to find them in the member event. */
function joinContent({ third_party_signed: _, ...body }: JsonObject = {}): JsonObject {
  return { ...body, ...validate(Reason, body, "body") };
}

const Proof = z.object({ third_party_signed: SignedInvite });
const Inviter = z.object({ third_party_signed: z.object({ sender: UserId }) });

/** A join that brings proof of an invitation by address gets its invite first. */
async function redeemAny(
  outbound: Pick<Exchange, "tenant" | "egress">,
  { roomId, userId }: { readonly roomId: RoomId; readonly userId: UserId },
  body: JsonObject | undefined,
): Promise<void> {
  if (body?.third_party_signed === undefined) return;
  const { third_party_signed: proof } = validate(Proof, body, "body");
  const { sender } = validate(Inviter, body, "body").third_party_signed;
  if (proof.mxid !== userId) throw forbidden("The invitation was signed for another user");
  await redeemToJoin(outbound, { ...proof, roomId, sender });
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidjoin */
export const joinById = endpoint({
  method: "POST",
  path: "/rooms/:roomId/join",
  auth: "userOrGuest",
  rateLimit: "join",
  params: ById,
  body: JsonObjectSchema.optional(),
  async handle({ tenant, egress, requester: { userId }, params: { roomId }, body }) {
    const content = joinContent(body);
    await redeemAny({ tenant, egress }, { roomId, userId }, body);
    await joinRoom(tenant, { roomId, userId, content });
    return { room_id: roomId };
  },
});

/**
 * The spec lists only the other join for guests, but this is the one that their clients call.
 * https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3joinroomidoralias
 */
export const join = endpoint({
  method: "POST",
  path: "/join/:room",
  auth: "userOrGuest",
  rateLimit: "join",
  params: ByIdOrAlias,
  query: Via,
  body: JsonObjectSchema.optional(),
  async handle({ tenant, egress, requester: { userId }, params, query, body }) {
    const content = joinContent(body);
    const { roomId, servers: via } = await locateRoom(tenant, params.room, query);
    await redeemAny({ tenant, egress }, { roomId, userId }, body);
    await joinRoom(tenant, { roomId, userId, via, content });
    return { room_id: roomId };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3knockroomidoralias */
export const knock = endpoint({
  method: "POST",
  path: "/knock/:room",
  auth: "user",
  rateLimit: "join",
  params: ByIdOrAlias,
  query: Via,
  body: Reason.optional(),
  async handle({ tenant, requester: { userId }, params, query, body }) {
    const { roomId, servers: via } = await locateRoom(tenant, params.room, query);
    await knockOnRoom(tenant, { roomId, userId, via, content: body });
    return { room_id: roomId };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidleave */
export const leave = endpoint({
  method: "POST",
  path: "/rooms/:roomId/leave",
  auth: "userOrGuest",
  evenIf: "suspended",
  rateLimit: "join",
  params: ById,
  body: Reason.optional(),
  async handle({ tenant, requester: { userId }, params: { roomId }, body }) {
    await leaveRoom(tenant, { roomId, userId, content: body });
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidforget */
export const forget = endpoint({
  method: "POST",
  path: "/rooms/:roomId/forget",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "join",
  params: ById,
  async handle({ tenant, requester: { userId }, params: { roomId } }) {
    await forgetRoom(tenant, { roomId, userId });
    return {};
  },
});
