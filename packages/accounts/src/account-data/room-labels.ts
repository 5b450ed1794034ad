// What a user has said of their rooms, in the form that lists of rooms are filtered by.
import { objectAt, type RoomId, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { getAccountData } from "./reading.ts";
import { ACCOUNT_DATA_CHANGE, DELETED, parseContent } from "./storage.ts";

function cacheOf<Value extends { readonly size: number }>(
  type: string,
): ReturnType<typeof localCache<Value>> {
  return localCache<Value>({
    share: 0.005,
    perClient: 4000,
    sizeOf: ({ size }) => 200 + 200 * size,
    onChange({ kind, key, userId }, cache) {
      if (kind === ACCOUNT_DATA_CHANGE && key === type && userId !== undefined) cache.delete(userId);
    },
  });
}

const cachedDirectRooms = cacheOf<ReadonlySet<string>>("m.direct");
const cachedTags = cacheOf<ReadonlyMap<RoomId, readonly string[]>>("m.tag");

/** https://spec.matrix.org/v1.19/client-server-api/#mdirect */
export function directRooms(tenant: Tenant, userId: UserId): Promise<ReadonlySet<string>> {
  return cachedDirectRooms(tenant).get(userId, async () => {
    const byUser = (await getAccountData(tenant, { userId, type: "m.direct" })) ?? {};
    const listed = Object.values(byUser).flatMap((roomIds) => (Array.isArray(roomIds) ? roomIds : []));
    return new Set(listed.filter((roomId) => typeof roomId === "string"));
  });
}

export function tagsByRoom(tenant: Tenant, userId: UserId): Promise<ReadonlyMap<RoomId, readonly string[]>> {
  return cachedTags(tenant).get(userId, async () => {
    const rows = await tenant.db.rows(sql<{ room_id: RoomId; json: string }>`
      SELECT room_id, json FROM account_data
      WHERE tenant_id = $tenant AND user_id = ${userId} AND room_id <> '' AND type = 'm.tag' AND json <> ${DELETED}`);
    return new Map(
      rows.map(({ room_id, json }) => [room_id, Object.keys(objectAt(parseContent(json), "tags") ?? {})]),
    );
  });
}
