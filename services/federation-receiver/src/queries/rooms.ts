import { endpoint, FEDERATION_V1, queryBoolean, queryCount } from "@insula/http";
import { RoomId } from "@insula/protocol";
import { DirectoryQuery, listPublicRooms } from "@insula/rooms/directory";
import { hierarchyForServer } from "@insula/rooms/spaces";
import { z } from "zod";

const route = { under: FEDERATION_V1, auth: "server", rateLimit: "lookup" } as const;

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1hierarchyroomid */
const hierarchy = endpoint({
  ...route,
  method: "GET",
  path: "/hierarchy/:roomId",
  params: z.object({ roomId: RoomId }),
  query: z.object({ suggested_only: queryBoolean.default(false) }),
  handle: ({ tenant, origin, params, query }) =>
    hierarchyForServer(tenant, origin, params.roomId, query.suggested_only),
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1publicrooms */
const listRooms = endpoint({
  ...route,
  method: "GET",
  path: "/publicRooms",
  query: z
    .object({
      limit: queryCount(Number.MAX_SAFE_INTEGER).optional(),
      since: z.string().optional(),
      include_all_networks: queryBoolean.optional(),
      third_party_instance_id: z.string().optional(),
    })
    .transform((query): unknown => query)
    .pipe(DirectoryQuery),
  handle: ({ tenant, query }) => listPublicRooms(tenant, query, "server"),
});

/** https://spec.matrix.org/v1.19/server-server-api/#post_matrixfederationv1publicrooms */
const searchRooms = endpoint({
  ...route,
  method: "POST",
  path: "/publicRooms",
  body: DirectoryQuery,
  handle: ({ tenant, body }) => listPublicRooms(tenant, body, "server"),
});

export const roomQueries = [hierarchy, listRooms, searchRooms];
