import type { Requester } from "@insula/http";
import { type Json, type JsonObject, parseJson, type UserId } from "@insula/protocol";
import { groupBy } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { DEVICE_LIST_CHANGE, KEY_COUNT_CHANGE } from "../changes.ts";
import { deviceKey, ofDevice } from "../devices/devices.ts";

export interface KeyCounts {
  /** Unclaimed keys, by algorithm. */
  readonly oneTime: Readonly<Record<string, number>>;
  readonly unusedFallbackTypes: readonly string[];
}

const cachedCounts = localCache<KeyCounts>({
  share: 0.02,
  perClient: 600,
  sizeOf: ({ oneTime }) => 200 + JSON.stringify(oneTime).length,
  onChange({ kind, userId, key }, cache) {
    if (kind === KEY_COUNT_CHANGE || kind === DEVICE_LIST_CHANGE) cache.delete(deviceKey(userId, key));
  },
});

type Device = Pick<Requester, "userId" | "deviceId">;

interface CountRow {
  readonly algorithm: string;
  /** Null for an unused fallback key. */
  readonly count: number | null;
}

function countKeys(ofOneDevice: Statement): Statement<CountRow> {
  return sql`
    SELECT algorithm, count(*) FROM one_time_keys WHERE ${ofOneDevice} AND expires_at IS NULL GROUP BY algorithm
    UNION ALL
    SELECT algorithm, NULL FROM fallback_keys WHERE ${ofOneDevice} AND NOT used`;
}

function countsIn(rows: readonly CountRow[]): KeyCounts {
  const counts = rows.flatMap(({ algorithm, count }) =>
    count === null ? [] : [[algorithm, count] as const],
  );
  return {
    // Some clients take a missing count to mean "unchanged", and would never upload more.
    oneTime: Object.fromEntries([["signed_curve25519", 0], ...counts]),
    unusedFallbackTypes: rows.filter(({ count }) => count === null).map(({ algorithm }) => algorithm),
  };
}

export async function keyCounts(tenant: Tenant, device: Device): Promise<KeyCounts> {
  return cachedCounts(tenant).get(deviceKey(device.userId, device.deviceId), async () =>
    countsIn(await tenant.db.rows(countKeys(ofDevice(device)))),
  );
}

/** In one query, and not from the cache. */
export async function keyCountsOf(
  tenant: Tenant,
  devices: readonly Device[],
): Promise<(Device & KeyCounts)[]> {
  const rows = await tenant.db.rows(sql<CountRow & { nth: number }>`
    SELECT nth, counted.*
    FROM unnest(${devices.map(({ userId }) => userId)}::text[], ${devices.map(({ deviceId }) => deviceId)}::text[])
      WITH ORDINALITY AS wanted (user_id, device_id, nth), LATERAL (${countKeys(isWanted("device"))}) counted`);
  const byDevice = groupBy(rows, ({ nth }) => nth - 1);
  return devices.map((device, index) => ({ ...device, ...countsIn(byDevice.get(index) ?? []) }));
}

/** For each user, the algorithm that is wanted of each device. */
export type KeyClaims = ReadonlyMap<UserId, ReadonlyMap<string, string>>;

interface Wanted {
  user_id: UserId;
  device_id: string;
  algorithm: string;
}

const CLAIM_REMEMBERED_MS = 14 * 24 * 60 * 60_000;

/**
 * Hands out local devices' oldest keys, or their fallback keys, by user and device. Commits are serial, so each
 * claim sees exactly the keys that earlier claims left.
 */
export async function claimKeys(tenant: Tenant, claims: KeyClaims): Promise<Map<UserId, JsonObject>> {
  const asked = [...claims].flatMap(([user_id, devices]) =>
    Array.from(devices, ([device_id, algorithm]) => ({ user_id, device_id, algorithm })),
  );
  const wanted = await tenant.db.rows(sql<Wanted>`
    SELECT * FROM ${rowsOf(asked)} WHERE EXISTS (SELECT FROM devices WHERE ${isWanted("device")})`);
  if (wanted.length === 0) return new Map();

  const claim = sql<Wanted & { key_id: string; json: string }>`
    WITH oldest AS MATERIALIZED (
      SELECT wanted.*, (
        SELECT ctid FROM one_time_keys WHERE ${isWanted("key")} AND expires_at IS NULL
        ORDER BY position, key_id LIMIT 1
      ) AS found
      FROM ${rowsOf(wanted)}
    ), claimed AS (
      UPDATE one_time_keys SET expires_at = ${tenant.clock.now() + CLAIM_REMEMBERED_MS}
      WHERE ctid = ANY (ARRAY(SELECT found FROM oldest WHERE found IS NOT NULL))
      RETURNING user_id, device_id, algorithm, key_id, json
    ), fallen_back AS (
      UPDATE fallback_keys SET used = true
      WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM fallback_keys WHERE ${isWanted("key")}) FROM oldest wanted WHERE found IS NULL
      ))
      RETURNING user_id, device_id, algorithm, key_id, json
    )
    SELECT * FROM claimed UNION ALL SELECT * FROM fallen_back`;
  const receipt = await tenant.commit({
    changes: wanted.map(({ user_id: userId, device_id: key }) => ({ kind: KEY_COUNT_CHANGE, userId, key })),
    statements: [claim],
  });

  const byUser = new Map<UserId, [string, Json][]>();
  for (const { user_id, device_id, algorithm, key_id, json } of receipt.rowsOf(claim)) {
    const devices = byUser.get(user_id) ?? [];
    devices.push([device_id, { [`${algorithm}:${key_id}`]: parseJson(json) }]);
    byUser.set(user_id, devices);
  }
  return new Map(Array.from(byUser, ([userId, devices]) => [userId, Object.fromEntries(devices)]));
}

function rowsOf(wanted: readonly Wanted[]): Statement {
  return sql`
    unnest(
      ${wanted.map(({ user_id }) => user_id)}::text[],
      ${wanted.map(({ device_id }) => device_id)}::text[],
      ${wanted.map(({ algorithm }) => algorithm)}::text[]
    ) AS wanted (user_id, device_id, algorithm)`;
}

function isWanted(row: "device" | "key"): Statement {
  const device = sql`tenant_id = $tenant AND user_id = wanted.user_id AND device_id = wanted.device_id`;
  return row === "device" ? device : sql`${device} AND algorithm = wanted.algorithm`;
}
