import {
  JsonObjectSchema,
  MatrixError,
  parseJson,
  RoomId,
  type ServerName,
  stringifyJson,
  UserId,
} from "@insula/protocol";
import { OverloadedError, UnavailableError, withDeadline } from "@insula/runtime";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { hash } from "node:crypto";
import { z } from "zod";
import { RoomSummary, validItems } from "../directory/summary.ts";
import { fetchRemoteHierarchy } from "../remote/index.ts";

const MAX_SERVERS = 3;
const WAIT_MS = 10_000;
const KEEP_MS = 60_000;

const ChildEvent = z.object({
  type: z.literal("m.space.child"),
  state_key: RoomId,
  sender: UserId,
  origin_server_ts: z.int(),
  content: JsonObjectSchema,
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1hierarchyroomid */
const RemoteSpace = z.object({
  room: RoomSummary.extend({ children_state: validItems(ChildEvent).catch([]) }),
  children: validItems(RoomSummary).catch([]),
  inaccessible_children: validItems(RoomId).catch([]),
});
type RemoteSpace = z.output<typeof RemoteSpace>;

interface RemoteQuestion {
  readonly roomId: RoomId;
  readonly via: readonly ServerName[];
  readonly suggestedOnly: boolean;
}

/** What other servers say of a room that we are not in. They are "silent" if none gives a usable answer in time. */
export async function askAboutRoom(
  tenant: Tenant,
  question: RemoteQuestion,
): Promise<RemoteSpace | "refused" | "silent"> {
  const via = question.via.filter((server) => server !== tenant.serverName).slice(0, MAX_SERVERS);
  if (via.length === 0) return "refused";
  try {
    const asking = fetchRemoteHierarchy(tenant, { ...question, via });
    const reply = await withDeadline(asking, WAIT_MS, () => new UnavailableError("no answer in time"));
    const space = RemoteSpace.safeParse(reply).data;
    return space?.room.room_id === question.roomId ? space : "silent";
  } catch (error) {
    if (error instanceof MatrixError)
      return error.status === 403 || error.status === 404 ? "refused" : "silent";
    if (error instanceof UnavailableError || error instanceof OverloadedError) return "silent";
    throw error;
  }
}

/**
 * Answers and silences are kept for all replicas, and without `mayAsk` only those are used. A refusal is not kept,
 * as it may end the moment that one of our users joins the space.
 */
export async function recallOrAsk(
  tenant: Tenant,
  question: RemoteQuestion,
  mayAsk: boolean,
): Promise<RemoteSpace | undefined> {
  // The servers are part of the key: one that a stranger's space names must not speak for the room elsewhere.
  const { roomId, via, suggestedOnly } = question;
  const key = `hierarchy:${hash("sha256", JSON.stringify([roomId, via, suggestedOnly]), "base64url")}`;
  const kept = await unlessUnavailable(tenant.cache.get(key));
  if (kept !== undefined) return RemoteSpace.safeParse(parseJson(kept)).data;
  const answer = mayAsk ? await askAboutRoom(tenant, question) : "refused";
  if (answer !== "refused") await unlessUnavailable(tenant.cache.set(key, stringifyJson(answer), KEEP_MS));
  return typeof answer === "string" ? undefined : answer;
}
