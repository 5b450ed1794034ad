import { getAccountData, SERVER_NOTICE_TAG, updateAccountData } from "@insula/accounts/account-data";
import { copyRoomPushRules } from "@insula/accounts/push-rules";
import { isRoomId, MatrixError, objectAt, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { findState } from "../state/room-state.ts";

interface Move {
  readonly userId: UserId;
  readonly from: RoomId;
  readonly to: RoomId;
}

/** Gives a room that replaces another the user's tags and notification rules for that one, and its place in `m.direct`. */
export async function carryOverSettings(tenant: Tenant, userId: UserId, to: RoomId): Promise<void> {
  const create = await (await findState(tenant, to))?.get("m.room.create");
  const from = objectAt(create?.pdu.content, "predecessor")?.room_id;
  if (!isRoomId(from)) return;
  // Anyone can make a room that names a predecessor, and must not pass it off as someone's direct chat.
  const tombstone = await (await findState(tenant, from))?.content("m.room.tombstone");
  const isGenuine = tombstone?.replacement_room === to || create?.pdu.sender === userId;
  try {
    await copyRoomPushRules(tenant, userId, from, to);
    await copyTags(tenant, { userId, from, to });
    if (isGenuine) await copyDirect(tenant, { userId, from, to });
  } catch (error) {
    // The user is in the room by now, so being at a limit must not look like a failure to join.
    if (!(error instanceof MatrixError)) throw error;
    tenant.logger.info(
      { userId, cause: error.message },
      "settings were not carried over to an upgraded room",
    );
  }
}

async function copyTags(tenant: Tenant, { userId, from, to }: Move): Promise<void> {
  const type = "m.tag";
  const tags = await getAccountData(tenant, { userId, roomId: from, type });
  // The notices room is never replaced, and clients trust whatever room has its tag to speak for the server.
  if (objectAt(objectAt(tags, "tags"), SERVER_NOTICE_TAG) !== undefined) return;
  await updateAccountData(tenant, { userId, roomId: to, type }, (own) => (own ? undefined : tags));
}

function copyDirect(tenant: Tenant, { userId, from, to }: Move): Promise<void> {
  return updateAccountData(tenant, { userId, type: "m.direct" }, (chats = {}) => {
    const extended = Object.entries(chats).flatMap(([peer, rooms]) =>
      Array.isArray(rooms) && rooms.includes(from) && !rooms.includes(to)
        ? [[peer, rooms.concat(to)] as const]
        : [],
    );
    return extended.length === 0 ? undefined : { ...chats, ...Object.fromEntries(extended) };
  });
}
