import { AUTO_JOIN_JOB, findUser } from "@insula/accounts";
import { isRoomAlias, localpartOf, MatrixError, type RoomAlias, type RoomId, UserId } from "@insula/protocol";
import { locateRoom } from "@insula/rooms/aliases";
import { createRoom } from "@insula/rooms/creation";
import { joinRoom } from "@insula/rooms/membership";
import { handleJob, type Tenant } from "@insula/tenants";

/** One room a step. A room that refuses does not hold up the others. */
export const autoJoin = handleJob(AUTO_JOIN_JOB, async ({ tenant, key, payload: index }) => {
  const userId = UserId.parse(key);
  const room = tenant.settings.auto_join_rooms[index];
  if (room === undefined || (await findUser(tenant, userId))?.deactivated) return undefined;
  await joinOrCreate(tenant, userId, room).catch((err: unknown) => {
    if (!(err instanceof MatrixError)) throw err;
    tenant.logger.warn({ err, room, userId }, "a new user could not be joined to a room of auto_join_rooms");
  });
  return { payload: index + 1 };
});

async function joinOrCreate(tenant: Tenant, userId: UserId, room: RoomId | RoomAlias): Promise<void> {
  const join = async (): Promise<void> => {
    const { roomId, servers } = await locateRoom(tenant, room);
    await joinRoom(tenant, { roomId, userId, via: servers });
  };
  try {
    await join();
  } catch (error) {
    if (!hasCode(error, "M_NOT_FOUND") || !isRoomAlias(room) || !tenant.owns(room)) throw error;
    await createRoom(tenant, userId, { preset: "public_chat", room_alias_name: localpartOf(room) }).catch(
      (refusal: unknown) => (hasCode(refusal, "M_ROOM_IN_USE") ? join() : Promise.reject(refusal)),
    );
  }
}

function hasCode(error: unknown, errcode: string): boolean {
  return error instanceof MatrixError && error.errcode === errcode;
}
