// https://spec.matrix.org/v1.19/client-server-api/#room-aliases
import { requireCreatable, requireUnreserved } from "@insula/accounts/application-services";
import type { Requester } from "@insula/http";
import {
  forbidden,
  invalidParam,
  localpartOf,
  MatrixError,
  notFound,
  type RoomAlias,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { appendStateIfAllowed } from "../sending/append-state.ts";
import { findState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { aliasesIn, keepingAliases } from "./canonical.ts";
import { isCurator, isServerAdmin } from "./curator.ts";
import { aliasesOf, deleteAlias, findLocalAlias, insertAlias, isAliasTaken, localAlias } from "./storage.ts";

const MAX_ALIASES = 200;

/** An application service has full control over the aliases in its namespaces, in any room. */
type Actor = Pick<Requester, "userId" | "service">;

export async function addAlias(
  tenant: Tenant,
  { userId, service }: Actor,
  alias: RoomAlias,
  roomId: RoomId,
): Promise<void> {
  if (localAlias(tenant, localpartOf(alias)) !== alias) {
    throw invalidParam(`An alias on this server must end in :${tenant.serverName}`);
  }

  requireCreatable(tenant, alias, service);
  async function add(draft: RoomDraft): Promise<void> {
    if (
      !service &&
      (await draft.state.membership(userId)) !== "join" &&
      !(await isServerAdmin(tenant, userId))
    ) {
      throw forbidden("You must be in a room to give it an alias");
    }
    if ((await aliasesOf(tenant, roomId)).length >= MAX_ALIASES) {
      throw forbidden(`A room may have at most ${MAX_ALIASES} aliases on this server`);
    }
    draft.statements.push(insertAlias(alias, roomId, userId));
  }

  await writeRoom(tenant, roomId, add).catch((error: unknown) => {
    throw isAliasTaken(error) ? new MatrixError(409, "M_UNKNOWN", `The alias ${alias} is taken`) : error;
  });
}

/** Also takes it out of the room's canonical alias event, if the user may send that. */
export async function removeAlias(
  tenant: Tenant,
  { userId, service }: Actor,
  alias: RoomAlias,
): Promise<void> {
  requireUnreserved(tenant, alias, service);
  const found = await findLocalAlias(tenant, alias);
  if (found === undefined) throw notFound(`This server has no alias ${alias}`);
  await writeRoom(tenant, found.roomId, async (draft) => {
    if (found.creator !== userId && !service?.covers(alias) && !(await isCurator(draft, userId))) {
      throw forbidden("Only whoever made an alias, or may set the room's canonical alias, may remove it");
    }
    draft.statements.push(deleteAlias(alias, found.roomId));
    const type = "m.room.canonical_alias";
    const advertised = await draft.state.content(type);
    if (advertised === undefined || !aliasesIn(advertised).includes(alias)) return;
    const content = keepingAliases(advertised, (each) => each !== alias);
    await appendStateIfAllowed(draft, { type, stateKey: "", sender: userId, content });
  });
}

export async function listAliases(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<RoomAlias[]> {
  const state = await findState(tenant, roomId);
  const maySee =
    (await state?.membership(userId)) === "join" ||
    (await state?.content("m.room.history_visibility"))?.history_visibility === "world_readable" ||
    (await isServerAdmin(tenant, userId));
  if (!maySee) throw forbidden("You are not in this room");
  return aliasesOf(tenant, roomId);
}
