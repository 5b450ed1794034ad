// https://spec.matrix.org/v1.19/client-server-api/#server-notices
import { getTags, SERVER_NOTICE_TAG, setTag } from "@insula/accounts/account-data";
import type { RoomId, UserId } from "@insula/protocol";
import { writeRoom } from "@insula/rooms";
import { createRoom } from "@insula/rooms/creation";
import { DuplicateError, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** The user's one notices room, tagged, and with the user invited or joined. Each step is safe to repeat. */
export async function openNoticeRoom(tenant: Tenant, sender: UserId, userId: UserId): Promise<RoomId> {
  const roomId = await findOrCreate(tenant, sender, userId);
  // The tag comes first, so that a client never takes the invite for an ordinary one.
  if (!(SERVER_NOTICE_TAG in (await getTags(tenant, userId, roomId))))
    await setTag(tenant, { userId, roomId, tag: SERVER_NOTICE_TAG }, {});
  // Not `inviteUser`: a user who blocks invites still gets notices.
  await writeRoom(tenant, roomId, async (draft) => {
    const membership = await draft.state.membership(userId);
    if (membership === "join" || membership === "invite") return;
    await draft.append({
      type: "m.room.member",
      stateKey: userId,
      sender,
      content: { membership: "invite" },
    });
  });
  return roomId;
}

export async function findNoticeRoom(
  tenant: Tenant,
  sender: UserId,
  userId: UserId,
): Promise<RoomId | undefined> {
  const known = await tenant.db.first(sql<{ room_id: RoomId }>`
    SELECT room_id FROM server_notice_rooms WHERE tenant_id = $tenant AND user_id = ${userId} AND sender = ${sender}`);
  return known?.room_id;
}

async function findOrCreate(tenant: Tenant, sender: UserId, userId: UserId): Promise<RoomId> {
  const known = await findNoticeRoom(tenant, sender, userId);
  if (known !== undefined) return known;
  const request = {
    name: tenant.settings.server_notices.room_name,
    creation_content: { "m.federate": false },
    power_level_content_override: { users_default: -10 },
  };
  try {
    return await createRoom(tenant, sender, request, (roomId) => [
      sql`
        INSERT INTO server_notice_rooms (tenant_id, user_id, sender, room_id)
        VALUES ($tenant, ${userId}, ${sender}, ${roomId})`,
    ]);
  } catch (error) {
    if (!(error instanceof DuplicateError && error.constraint === "server_notice_rooms_pkey")) throw error;
    return findOrCreate(tenant, sender, userId);
  }
}
