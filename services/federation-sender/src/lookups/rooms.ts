import { askServer, type Federation, tryInTurn, v1 } from "@insula/federation";
import { type JsonObject, JsonObjectSchema, type RoomId, type ServerName } from "@insula/protocol";
import type { DirectoryQuery } from "@insula/rooms/directory";
import { z } from "zod";

const TURNS = { maxServers: 3, withinMs: 10_000 };
/** Short enough that a silent server leaves time to ask the next. */
const HIERARCHY_TIMEOUT_MS = 4000;

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1hierarchyroomid */
export function fetchHierarchy(
  federation: Federation,
  { roomId, via, suggestedOnly }: { roomId: RoomId; via: readonly ServerName[]; suggestedOnly: boolean },
): Promise<{ server: ServerName; answer: JsonObject }> {
  const query = { suggested_only: suggestedOnly };
  const request = { path: v1`/hierarchy/${roomId}`, query, timeoutMs: HIERARCHY_TIMEOUT_MS };
  const aboutRoom = z.object({ room: z.object({ room_id: z.literal(roomId) }) });
  const schema = JsonObjectSchema.refine((answer) => aboutRoom.safeParse(answer).success);
  return tryInTurn(federation, via, TURNS, async (server) => ({
    server,
    answer: await askServer(federation, server, request, schema),
  }));
}

/** https://spec.matrix.org/v1.19/server-server-api/#published-room-directory */
export function fetchPublicRooms(
  federation: Federation,
  server: ServerName,
  { filter, ...query }: DirectoryQuery,
): Promise<JsonObject> {
  const path = v1`/publicRooms`;
  // Not every server can search, so POST is used only where it is needed.
  const searches = Boolean(filter?.generic_search_term) || filter?.room_types !== undefined;
  const request = searches
    ? ({ method: "POST", path, body: { ...query, filter } } as const)
    : { path, query };
  return askServer(federation, server, request, JsonObjectSchema);
}
