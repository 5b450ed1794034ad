// The replies are passed on as they are, and the service that asked checks them.
import { askServer, type Federation, tryInTurn, v1 } from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import { JsonObjectSchema, type ServerName, stringifyJson } from "@insula/protocol";
import type { DirectoryQuery } from "@insula/rooms/directory";
import { hierarchyCall, publicRoomsCall } from "@insula/rooms/remote";

/** A reply must fit in one bus message once it is escaped. */
const MAX_REPLY_BYTES = 768 * 1024;
const TURNS = { maxServers: 3, withinMs: 10_000 };

export async function serveRoomQueries({ tenants, egress }: ServiceContext): Promise<void> {
  await tenants.serve(publicRoomsCall, (tenant, { server, query }) =>
    fetchPublicRooms({ tenant, egress }, server, query),
  );
  // https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1hierarchyroomid
  await tenants.serve(hierarchyCall, (tenant, { roomId, via, suggestedOnly }) => {
    const federation = { tenant, egress };
    const query = { suggested_only: suggestedOnly };
    const request = { path: v1`/hierarchy/${roomId}`, query, maxBytes: MAX_REPLY_BYTES };
    return tryInTurn(federation, via, TURNS, async (server) =>
      stringifyJson(await askServer(federation, server, request, JsonObjectSchema)),
    );
  });
}

/** https://spec.matrix.org/v1.19/server-server-api/#published-room-directory */
async function fetchPublicRooms(
  federation: Federation,
  server: ServerName,
  { filter, ...query }: DirectoryQuery,
): Promise<string> {
  // Older servers have only the GET, which takes no filter.
  const form = filter === undefined ? { query } : ({ method: "POST", body: { ...query, filter } } as const);
  const request = { ...form, path: v1`/publicRooms`, maxBytes: MAX_REPLY_BYTES };
  return stringifyJson(await askServer(federation, server, request, JsonObjectSchema));
}
