import { endpoint, queryCount } from "@insula/http";
import { boundedString, RoomId, ServerName } from "@insula/protocol";
import { browseDirectory, DirectoryQuery, setVisibility, visibilityOf } from "@insula/rooms/directory";
import { z } from "zod";

const byRoom = { path: "/directory/list/room/:roomId", params: z.object({ roomId: RoomId }) };
const Server = z.object({ server: ServerName.optional() });

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3directorylistroomroomid */
const getVisibility = endpoint({
  ...byRoom,
  method: "GET",
  auth: "none",
  async handle({ tenant, params }) {
    return { visibility: await visibilityOf(tenant, params.roomId) };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#put_matrixclientv3directorylistroomroomid */
const putVisibility = endpoint({
  ...byRoom,
  method: "PUT",
  auth: "user",
  rateLimit: "message",
  body: z.object({ visibility: z.enum(["public", "private"]).default("public") }),
  async handle({ tenant, requester, params, body }) {
    await setVisibility(tenant, requester.userId, params.roomId, body.visibility);
    return {};
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3publicrooms */
const list = endpoint({
  method: "GET",
  path: "/publicRooms",
  auth: "optional",
  rateLimit: "lookup",
  query: Server.extend({
    limit: queryCount(Number.MAX_SAFE_INTEGER).optional(),
    since: boundedString(1024).optional(),
  }),
  handle: ({ tenant, query: { server, ...query } }) => browseDirectory(tenant, server, query),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3publicrooms */
const search = endpoint({
  method: "POST",
  path: "/publicRooms",
  auth: "user",
  evenIf: "suspended",
  rateLimit: "lookup",
  query: Server,
  body: DirectoryQuery,
  handle: ({ tenant, query, body }) => browseDirectory(tenant, query.server, body),
});

export const endpoints = [getVisibility, putVisibility, list, search];
