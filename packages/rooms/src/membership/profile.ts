import { getProfile } from "@insula/accounts/profiles";
import { MatrixError, type RoomId, stringAt, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { writeRoom } from "../write/writer.ts";

/** Gives a joined user's member event their present name and avatar. */
export async function showProfile(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<void> {
  const { displayname, avatar_url } = await getProfile(tenant, userId);
  try {
    await writeRoom(tenant, roomId, async (draft) => {
      const current = await draft.state.content("m.room.member", userId);
      // In a public room, a join would bring back a user who has left meanwhile.
      if (stringAt(current, "membership") !== "join") return;
      if (stringAt(current, "displayname") === displayname && stringAt(current, "avatar_url") === avatar_url)
        return;
      const content = { membership: "join", displayname, avatar_url };
      await draft.append({ type: "m.room.member", stateKey: userId, sender: userId, content });
    });
  } catch (error) {
    if (!(error instanceof MatrixError)) throw error;
    tenant.logger.info({ roomId, cause: error.message }, "a room refused a change of profile");
  }
}

/** A change of profile is spread only to joined rooms, so one that is made while `enter` runs would miss its room. */
export async function keepingProfile(
  tenant: Tenant,
  userId: UserId,
  enter: () => Promise<RoomId>,
): Promise<RoomId> {
  const before = await getProfile(tenant, userId);
  const roomId = await enter();
  await tenant.catchUp();
  const after = await getProfile(tenant, userId);
  if (after.displayname !== before.displayname || after.avatar_url !== before.avatar_url) {
    await showProfile(tenant, userId, roomId);
  }
  return roomId;
}
