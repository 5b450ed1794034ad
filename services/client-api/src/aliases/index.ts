import { endpoint } from "@insula/http";
import { RoomAlias, RoomId } from "@insula/protocol";
import { addAlias, listAliases, removeAlias, resolveAlias } from "@insula/rooms/aliases";
import { z } from "zod";

const byAlias = { path: "/directory/room/:alias", params: z.object({ alias: RoomAlias }) };

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3directoryroomroomalias */
const resolve = endpoint({
  ...byAlias,
  method: "GET",
  auth: "none",
  rateLimit: "lookup",
  async handle({ tenant, params }) {
    const { roomId, servers } = await resolveAlias(tenant, params.alias);
    return { room_id: roomId, servers };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3directoryroomroomalias */
const add = endpoint({
  ...byAlias,
  method: "PUT",
  auth: "user",
  rateLimit: "message",
  body: z.object({ room_id: RoomId }),
  async handle({ tenant, requester, params, body }) {
    await addAlias(tenant, requester, params.alias, body.room_id);
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#delete_matrixclientv3directoryroomroomalias */
const remove = endpoint({
  ...byAlias,
  method: "DELETE",
  auth: "user",
  rateLimit: "message",
  async handle({ tenant, requester, params }) {
    await removeAlias(tenant, requester, params.alias);
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidaliases */
const list = endpoint({
  method: "GET",
  path: "/rooms/:roomId/aliases",
  auth: "user",
  rateLimit: "lookup",
  params: z.object({ roomId: RoomId }),
  async handle({ tenant, requester, params }) {
    return { aliases: await listAliases(tenant, requester.userId, params.roomId) };
  },
});

export const endpoints = [resolve, add, remove, list];
