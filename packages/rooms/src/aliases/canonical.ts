// https://spec.matrix.org/v1.19/client-server-api/#mroomcanonical_alias
import {
  arrayAt,
  type EventTemplate,
  invalidParam,
  isRoomAlias,
  type Json,
  type JsonObject,
  MatrixError,
  type RoomAlias,
  type RoomId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { writeRoom } from "../write/writer.ts";
import { resolveAlias } from "./resolve.ts";

const MAX_NEW_ALIASES = 20;

export function aliasesIn(content: JsonObject | undefined): Json[] {
  const main = content?.alias ?? "";
  return [...(main === "" ? [] : [main]), ...arrayAt(content, "alt_aliases")];
}

export function keepingAliases(content: JsonObject, keeps: (alias: Json) => boolean): JsonObject {
  const { alias, alt_aliases: _others, ...rest } = content;
  const others = arrayAt(content, "alt_aliases").filter(keeps);
  return {
    ...rest,
    ...(alias !== undefined && keeps(alias) ? { alias } : {}),
    ...(others.length > 0 ? { alt_aliases: others } : {}),
  };
}

/** Each alias that the event adds must point to the room. Those that it keeps are not checked again. */
export async function checkCanonicalAlias(
  tenant: Tenant,
  roomId: RoomId,
  template: EventTemplate,
): Promise<void> {
  // Someone who may not send the event must not set us asking other servers.
  const current = await writeRoom(tenant, roomId, async (draft) => {
    await draft.build(template);
    return draft.state.content(template.type, template.stateKey);
  });
  const added = addedAliases(template.content, aliasesIn(current));
  await Promise.all(added.map((alias) => requirePointsTo(tenant, alias, roomId)));
}

/** Only the alias that is made with a room can point to it from the start. */
export function checkFirstCanonicalAlias(content: JsonObject, own: RoomAlias | undefined): void {
  const [other] = addedAliases(content, own === undefined ? [] : [own]);
  if (other !== undefined) throw badAlias(other, "does not point to the new room");
}

function addedAliases(content: JsonObject, before: readonly Json[]): RoomAlias[] {
  const { alt_aliases: others = [] } = content;
  if (!Array.isArray(others)) throw invalidParam('"alt_aliases" must be a list');
  const kept = new Set(before);
  const added = [...new Set(aliasesIn(content))].filter((alias) => !kept.has(alias));
  if (!added.every(isRoomAlias)) throw invalidParam("Each alias must have the form #name:server");
  if (added.length > MAX_NEW_ALIASES) throw invalidParam(`Add at most ${MAX_NEW_ALIASES} aliases at a time`);
  return added;
}

function badAlias(alias: RoomAlias, why: string): MatrixError {
  return new MatrixError(400, "M_BAD_ALIAS", `${alias} ${why}`);
}

async function requirePointsTo(tenant: Tenant, alias: RoomAlias, roomId: RoomId): Promise<void> {
  const target = await resolveAlias(tenant, alias).catch((error: unknown) => {
    throw error instanceof MatrixError ? badAlias(alias, `could not be resolved: ${error.message}`) : error;
  });
  if (target.roomId !== roomId) throw badAlias(alias, "points to another room");
}
