// https://spec.matrix.org/v1.19/server-server-api/#end-to-end-encryption
import { claimKeys, keyQueryReply, publishedKeys } from "@insula/accounts/keys";
import { streamIdsOf } from "@insula/federation";
import { endpoint, FEDERATION_V1 } from "@insula/http";
import { invalidParam, isUserId, jsonMap, objectAt, UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const MAX_USERS = 2000;

const route = { under: FEDERATION_V1, auth: "server" } as const;

function byUser<T>(value: z.ZodType<T>): z.ZodType<Map<string, T>> {
  return jsonMap(z.string(), value).refine(
    ({ size }) => size <= MAX_USERS,
    `name at most ${MAX_USERS} users at once`,
  );
}

/** We speak for no other server's users, even those whose keys we hold. */
function ours<T>(tenant: Tenant, users: ReadonlyMap<string, T>): Map<UserId, T> {
  return new Map(
    [...users].flatMap(([id, value]) => (isUserId(id) && tenant.owns(id) ? [[id, value] as const] : [])),
  );
}

const query = endpoint({
  ...route,
  method: "POST",
  path: "/user/keys/query",
  body: z.object({ device_keys: byUser(z.array(z.string())) }),
  async handle({ tenant, body }) {
    const wanted = ours(tenant, body.device_keys);
    const users = await publishedKeys(tenant, [...wanted.keys()], undefined);
    return { ...keyQueryReply(wanted, users), user_signing_keys: undefined };
  },
});

const claim = endpoint({
  ...route,
  method: "POST",
  path: "/user/keys/claim",
  body: z.object({ one_time_keys: byUser(jsonMap(z.string(), z.string())) }),
  async handle({ tenant, body }) {
    const claimed = await claimKeys(tenant, ours(tenant, body.one_time_keys));
    return { one_time_keys: Object.fromEntries(claimed) };
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1userdevicesuserid */
const devices = endpoint({
  ...route,
  method: "GET",
  path: "/user/devices/:userId",
  params: z.object({ userId: UserId }),
  async handle({ tenant, params: { userId } }) {
    if (!tenant.owns(userId)) throw invalidParam("That user belongs to another server");
    const streamId = (await streamIdsOf(tenant, [userId])).get(userId) ?? 0;
    const published = (await publishedKeys(tenant, [userId], undefined)).get(userId);
    return {
      user_id: userId,
      stream_id: streamId,
      devices: Array.from(published?.devices ?? [], ([deviceId, keys]) => ({
        device_id: deviceId,
        device_display_name: objectAt(keys, "unsigned")?.device_display_name,
        keys: { ...keys, unsigned: undefined },
      })),
      master_key: published?.crossSigning.get("master"),
      self_signing_key: published?.crossSigning.get("self_signing"),
    };
  },
});

export const keyEndpoints = [query, claim, devices];
