import { requireCreatable } from "@insula/accounts/application-services";
import { endpoint, limitRate } from "@insula/http";
import { RoomId, UserId } from "@insula/protocol";
import { localAlias } from "@insula/rooms/aliases";
import { RoomRequest } from "@insula/rooms/creation";
import { AddressInvite, createRoomInviting } from "@insula/rooms/third-party-invites";
import { upgradeRoom } from "@insula/rooms/upgrades";
import { z } from "zod";

const MAX_ADDRESSES = 20;

function countInvites({ invite = [], initial_state: state = [] }: RoomRequest): number {
  const inState = state.filter(
    ({ type, content }) => type === "m.room.member" && content.membership === "invite",
  );
  return new Set(invite).size + inState.length;
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3createroom */
const create = endpoint({
  method: "POST",
  path: "/createRoom",
  auth: "user",
  rateLimit: "room_creation",
  body: RoomRequest.extend({ invite_3pid: z.array(AddressInvite).max(MAX_ADDRESSES).default([]) }),
  async handle(call) {
    const { invite_3pid: invites, ...request } = call.body;
    const { tenant, requester } = call;
    const name = request.room_alias_name;
    if (name !== undefined) requireCreatable(tenant, localAlias(tenant, name), requester.service);
    const invited = invites.length + countInvites(request);
    if (invited > 0) await limitRate(tenant, "invite", requester, invited);
    return { room_id: await createRoomInviting(call, requester.userId, request, invites) };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidupgrade */
const upgrade = endpoint({
  method: "POST",
  path: "/rooms/:roomId/upgrade",
  auth: "user",
  rateLimit: "room_creation",
  params: z.object({ roomId: RoomId }),
  body: z.object({ new_version: z.string(), additional_creators: z.array(UserId).max(1000).optional() }),
  async handle({ tenant, requester: { userId }, params: { roomId }, body }) {
    const { new_version: version, additional_creators: additionalCreators } = body;
    return { replacement_room: await upgradeRoom(tenant, { roomId, userId, version, additionalCreators }) };
  },
});

export const endpoints = [create, upgrade];
