// https://spec.matrix.org/v1.19/server-server-api/#third-party-invites
import { requireAllowedIn } from "@insula/federation";
import { type Endpoint, endpoint, FEDERATION_V1, limitRate } from "@insula/http";
import { forbidden, invalidParam, MatrixError, RoomId, serverNameOf, UserId } from "@insula/protocol";
import { findRoom } from "@insula/rooms";
import { honourInvite, redeemInvite, SignedInvite } from "@insula/rooms/third-party-invites";
import { z } from "zod";

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv1exchange_third_party_inviteroomid */
const exchange = endpoint({
  method: "PUT",
  path: "/exchange_third_party_invite/:roomId",
  under: FEDERATION_V1,
  auth: "server",
  rateLimit: "invite",
  params: z.object({ roomId: RoomId }),
  body: z.object({
    type: z.literal("m.room.member"),
    room_id: RoomId,
    sender: UserId,
    state_key: UserId,
    content: z.object({
      membership: z.literal("invite"),
      third_party_invite: z.object({ signed: SignedInvite }),
    }),
  }),
  async handle(call) {
    const { tenant, origin, params, body } = call;
    const { signed } = body.content.third_party_invite;
    if (body.room_id !== params.roomId)
      throw invalidParam("The event is not for the room that the path names");
    if (body.state_key !== signed.mxid) throw forbidden("The invitation was signed for another user");
    if (serverNameOf(signed.mxid) !== origin)
      throw forbidden("The invited user must be one of your server's");
    const room = await findRoom(tenant, params.roomId);
    if (room !== undefined) await requireAllowedIn(tenant, room, origin);
    await honourInvite(call, { ...signed, roomId: params.roomId, sender: body.sender });
    return {};
  },
});

const MAX_INVITES = 100;

const Binding = z.object({
  mxid: UserId,
  invites: z
    .array(z.object({ room_id: RoomId, sender: UserId, signed: SignedInvite }))
    .max(MAX_INVITES)
    .default([]),
});

/**
 * Anyone may call this: each invitation carries its own proof.
 * https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv13pidonbind
 */
function onBind(method: "PUT" | "POST"): Endpoint {
  return endpoint({
    method,
    path: "/3pid/onbind",
    under: FEDERATION_V1,
    auth: "none",
    body: Binding,
    async handle(call) {
      const { mxid, invites } = call.body;
      const failures: MatrixError[] = [];
      for (const { room_id: roomId, sender, signed } of invites) {
        await limitRate(call.tenant, "invite", call.address);
        try {
          if (signed.mxid !== mxid) throw forbidden("The invitation was signed for another user");
          await redeemInvite(call, { ...signed, roomId, sender });
        } catch (error) {
          if (!(error instanceof MatrixError)) throw error;
          failures.push(error);
        }
      }
      // An error makes the identity server send them all again, which is of no use if the rest got through.
      const passing = failures.find(({ status }) => status === 429 || status >= 500);
      const failure = passing ?? (failures.length === invites.length ? failures[0] : undefined);
      if (failure !== undefined) throw failure;
      return {};
    },
  });
}

/** The spec says PUT, and deployed identity servers send POST. */
export const endpoints = [exchange, onBind("PUT"), onBind("POST")];
