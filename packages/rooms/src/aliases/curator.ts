import { findUser } from "@insula/accounts";
import type { UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import type { RoomDraft } from "../write/draft.ts";

export async function isServerAdmin(tenant: Tenant, userId: UserId): Promise<boolean> {
  return (await findUser(tenant, userId))?.admin === true;
}

/** Whoever may set a room's canonical alias has the say over how this server advertises it. */
export async function isCurator({ tenant, state }: RoomDraft, userId: UserId): Promise<boolean> {
  if (await isServerAdmin(tenant, userId)) return true;
  const levels = await state.powerLevels();
  return (
    (await state.membership(userId)) === "join" &&
    levels.user(userId) >= levels.event("m.room.canonical_alias", true)
  );
}
