// https://spec.matrix.org/v1.19/client-server-api/#key-management-api

import { hasDevice } from "@insula/accounts/devices";
import {
  claimKeys,
  claimRemoteKeys,
  keyCounts,
  type KeyQuery,
  keyQueryReply,
  KeyUpload,
  MAX_KEY_WAIT_MS,
  type PublishedKeys,
  publishedKeys,
  queryRemoteKeys,
  uploadKeys,
} from "@insula/accounts/keys";
import { endpoint } from "@insula/http";
import { type JsonObject, jsonMap, missingParam, UserId } from "@insula/protocol";
import { PositionToken } from "@insula/rooms";
import { deviceListsBetween } from "@insula/rooms/device-lists";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

const MAX_USERS = 2000;
const DEFAULT_WAIT_MS = 10_000;

const timeout = z
  .int()
  .nonnegative()
  .nullish()
  .transform((ms) => Math.min(ms || DEFAULT_WAIT_MS, MAX_KEY_WAIT_MS));

export function byUser<T>(value: z.ZodType<T>): z.ZodType<Map<UserId, T>> {
  return jsonMap(UserId, value).refine(
    ({ size }) => size <= MAX_USERS,
    `name at most ${MAX_USERS} users at once`,
  );
}

function split<T>(
  tenant: Tenant,
  users: ReadonlyMap<UserId, T>,
): [local: Map<UserId, T>, remote: Map<UserId, T>] {
  const part = (local: boolean): Map<UserId, T> =>
    new Map([...users].filter(([id]) => tenant.owns(id) === local));
  return [part(true), part(false)];
}

export async function keysOf(
  tenant: Tenant,
  query: KeyQuery,
  viewer: UserId,
  waitMs = DEFAULT_WAIT_MS,
): Promise<{ users: Map<UserId, PublishedKeys>; failures: JsonObject }> {
  const [local, remote] = split(tenant, query);
  const [ours, theirs] = await Promise.all([
    publishedKeys(tenant, [...local.keys()], viewer),
    queryRemoteKeys(tenant, remote, viewer, waitMs),
  ]);
  return { users: new Map([...ours, ...theirs.users]), failures: theirs.failures };
}

const route = { auth: "userOrGuest", evenIf: "suspended", rateLimit: "keys" } as const;

const upload = endpoint({
  ...route,
  method: "POST",
  // Old clients name their device in the path.
  path: "/keys/upload{/:deviceId}",
  body: KeyUpload,
  async handle({ tenant, requester, body }) {
    if (!hasDevice(requester))
      throw missingParam('An application service must give a "device_id" to upload keys');
    await uploadKeys(tenant, requester, body);
    return { one_time_key_counts: (await keyCounts(tenant, requester)).oneTime };
  },
});

const query = endpoint({
  ...route,
  method: "POST",
  path: "/keys/query",
  body: z.object({ device_keys: byUser(z.array(z.string()).max(1000)), timeout }),
  async handle({ tenant, requester, body }) {
    const { users, failures } = await keysOf(tenant, body.device_keys, requester.userId, body.timeout);
    return { ...keyQueryReply(body.device_keys, users), failures };
  },
});

const claim = endpoint({
  ...route,
  method: "POST",
  path: "/keys/claim",
  body: z.object({ one_time_keys: byUser(jsonMap(z.string(), z.string())), timeout }),
  async handle({ tenant, body }) {
    const [local, remote] = split(tenant, body.one_time_keys);
    const [ours, theirs] = await Promise.all([
      claimKeys(tenant, local),
      claimRemoteKeys(tenant, remote, body.timeout),
    ]);
    return { one_time_keys: Object.fromEntries([...ours, ...theirs.users]), failures: theirs.failures };
  },
});

const changes = endpoint({
  ...route,
  method: "GET",
  path: "/keys/changes",
  query: z.object({ from: PositionToken, to: PositionToken }),
  handle: (call) =>
    deviceListsBetween(call.tenant, call.requester.userId, { since: call.query.from, upTo: call.query.to }),
});

export const keyEndpoints = [upload, query, claim, changes];
