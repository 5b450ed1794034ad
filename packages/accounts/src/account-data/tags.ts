// https://spec.matrix.org/v1.19/client-server-api/#room-tagging
import { type JsonObject, objectAt, type RoomId, type UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { getAccountData } from "./reading.ts";
import { updateAccountData } from "./storage.ts";

const type = "m.tag";

export const SERVER_NOTICE_TAG = "m.server_notice";

export async function getTags(tenant: Tenant, userId: UserId, roomId: RoomId): Promise<JsonObject> {
  return objectAt(await getAccountData(tenant, { userId, roomId, type }), "tags") ?? {};
}

/** Removes the tag if `details` is undefined. */
export function setTag(
  tenant: Tenant,
  { userId, roomId, tag }: { readonly userId: UserId; readonly roomId: RoomId; readonly tag: string },
  details: JsonObject | undefined,
): Promise<void> {
  return updateAccountData(tenant, { userId, roomId, type }, (content) => {
    const tags = objectAt(content, "tags") ?? {};
    if (details === undefined && !Object.hasOwn(tags, tag)) return undefined;
    return { tags: { ...tags, [tag]: details } };
  });
}
