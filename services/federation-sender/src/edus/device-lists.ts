// https://spec.matrix.org/v1.19/server-server-api/#device-management
//
// A destination's queue holds at most one update for each user. One that takes another's place names a `prev_id`
// that the destination never saw, so it fetches the whole list: an outage costs by users, and loses nothing.
import { publishedKeys } from "@insula/accounts/keys";
import { type OutboundEdu, streamIdsOf } from "@insula/federation";
import type { JsonObject, ServerName, UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Audiences, inEither, serversAroundSince } from "./audiences.ts";

/** For each user, the devices that changed, and at what position. `undefined` stands for the cross-signing keys. */
type Changed = ReadonlyMap<UserId, ReadonlyMap<string | undefined, number>>;

/** The servers that have yet to hear of each user's devices, by whether any of those has keys. */
interface Newcomers {
  readonly withKeys: Audiences;
  /** A part of `withKeys`. */
  readonly withoutKeys: Audiences;
}

export async function deviceListEdus(
  tenant: Tenant,
  changed: Changed,
  around: Audiences,
  newcomers: Newcomers,
): Promise<{ edus: OutboundEdu[]; statements: Statement[] }> {
  const statements = changed.size === 0 ? [] : [advanceStreams(changed)];
  const userIds = [
    ...new Set([...[...changed.keys()].filter((id) => around.has(id)), ...newcomers.withKeys.keys()]),
  ];
  if (userIds.length === 0) return { edus: [], statements };
  const [streamIds, published, names] = await Promise.all([
    streamIdsOf(tenant, userIds),
    publishedKeys(tenant, userIds, undefined),
    deviceNames(tenant, userIds),
  ]);

  // The log is read late. A change that touches no keys is no news to a server that the user has met since.
  const keyless = new Map<UserId, number>();
  for (const [userId, positions] of changed) {
    if (!around.has(userId) || (published.get(userId)?.devices.size ?? 0) > 0) continue;
    const isDeletion = devicesAmong(positions).some((deviceId) => !names.get(userId)?.has(deviceId));
    const latest = [...positions.values()].reduce((a, b) => Math.max(a, b), -Infinity);
    if (!isDeletion) keyless.set(userId, latest);
  }
  const aroundKeyless = inEither(await serversAroundSince(tenant, keyless), newcomers.withoutKeys);

  const edus: OutboundEdu[] = [];
  for (const userId of userIds) {
    const [keys, devices] = [published.get(userId), names.get(userId)];
    const deviceIds = devicesAmong(changed.get(userId));
    const streamId = (streamIds.get(userId) ?? 0) + deviceIds.length;
    const send = (type: string, destinations: readonly ServerName[] = [], content: JsonObject): void =>
      void edus.push({ type, destinations, key: userId, content: { user_id: userId, ...content } });
    const update = (deviceId: string, prevIds: number[]): JsonObject => {
      const device = keys?.devices.get(deviceId);
      return {
        device_id: deviceId,
        stream_id: streamId,
        prev_id: prevIds,
        device_display_name: devices?.get(deviceId) ?? undefined,
        keys: device && { ...device, unsigned: undefined },
        deleted: devices?.has(deviceId) === true ? undefined : true,
      };
    };

    const last = deviceIds.at(-1);
    const [any] = [...(keys?.devices.keys() ?? []), ...(devices?.keys() ?? [])];
    const strangers = (keys?.devices.size ?? 0) > 0 ? newcomers.withKeys : newcomers.withoutKeys;
    const told = keyless.has(userId) ? aroundKeyless : around;
    if (last !== undefined) send("m.device_list_update", told.get(userId), update(last, [streamId - 1]));
    // With no `prev_id` it starts a sequence, which has the server fetch the rest.
    else if (any !== undefined) send("m.device_list_update", strangers.get(userId), update(any, []));
    if (changed.get(userId)?.has(undefined) === true) {
      send("m.signing_key_update", around.get(userId), {
        master_key: keys?.crossSigning.get("master"),
        self_signing_key: keys?.crossSigning.get("self_signing"),
      });
    }
  }
  return { edus, statements };
}

function devicesAmong(changed: ReadonlyMap<string | undefined, number> = new Map()): string[] {
  return [...changed.keys()].filter((deviceId) => deviceId !== undefined);
}

/** Even when no server is told, so that one that still holds an old list sees a gap. */
function advanceStreams(changed: Changed): Statement {
  const steps = Array.from(changed.values(), (deviceIds) => devicesAmong(deviceIds).length);
  return sql`
    INSERT INTO device_list_streams (tenant_id, user_id, stream_id)
    SELECT $tenant, * FROM unnest(${[...changed.keys()]}::text[], ${steps}::bigint[])
    ON CONFLICT (tenant_id, user_id) DO UPDATE SET stream_id = device_list_streams.stream_id + excluded.stream_id`;
}

async function deviceNames(
  tenant: Tenant,
  userIds: readonly UserId[],
): Promise<Map<UserId, Map<string, string | null>>> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId; device_id: string; display_name: string | null }>`
    SELECT user_id, device_id, display_name FROM devices
    WHERE tenant_id = $tenant AND user_id = ANY (${userIds}::text[])`);
  const names = new Map(userIds.map((userId) => [userId, new Map<string, string | null>()]));
  for (const row of rows) names.get(row.user_id)?.set(row.device_id, row.display_name);
  return names;
}
