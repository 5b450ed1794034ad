// https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3keysupload

import type { Requester } from "@insula/http";
import { badJson, boundedString, invalidParam, type Json, jsonMap, JsonObjectSchema } from "@insula/protocol";
import {
  ConflictError,
  guard,
  mergeWrites,
  positionOf,
  sql,
  type Statement,
  type Write,
} from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { KEY_COUNT_CHANGE } from "../changes.ts";
import { ofDevice } from "../devices/devices.ts";
import { deviceListChanged } from "../devices/list-changes.ts";
import { digestOf, encodeKey, signedObject } from "./stored-key.ts";

const MAX_ONE_TIME_KEYS = 1000;
const MAX_FALLBACK_KEYS = 10;

export const DeviceKeys = signedObject(
  z.object({
    user_id: z.string(),
    device_id: z.string(),
    algorithms: z.array(z.string()).max(100),
    keys: jsonMap(z.string(), z.string()),
    signatures: jsonMap(z.string(), jsonMap(z.string(), z.string())),
  }),
);

const KeysByName = jsonMap(
  boundedString(255).regex(/^[^:]+:./s, "expected <algorithm>:<key id>"),
  z.union([z.string(), JsonObjectSchema]),
);

export const KeyUpload = z.object({
  device_keys: DeviceKeys.nullish(),
  one_time_keys: KeysByName.nullish(),
  fallback_keys: KeysByName.nullish(),
  "org.matrix.msc2732.fallback_keys": KeysByName.nullish(),
});
export type KeyUpload = z.output<typeof KeyUpload>;

type Device = Pick<Requester, "userId" | "deviceId">;

/** All of the upload is stored, or none of it. */
export async function uploadKeys(tenant: Tenant, device: Device, upload: KeyUpload): Promise<void> {
  const stored =
    upload.device_keys &&
    (await tenant.db.first(sql<{ json: string }>`SELECT json FROM device_keys WHERE ${ofDevice(device)}`));
  const isRepeat = upload.device_keys && stored?.json === encodeKey(upload.device_keys.json);
  const write = storeKeys(device, isRepeat ? { ...upload, device_keys: undefined } : upload);
  if (write.statements.length === 0) return;
  const exists = guard(sql`SELECT FROM devices WHERE ${ofDevice(device)}`);
  const withinLimits = guard(sql`
    SELECT WHERE (SELECT count(*) FROM one_time_keys WHERE ${ofDevice(device)} AND expires_at IS NULL) <= ${MAX_ONE_TIME_KEYS}
      AND (SELECT count(*) FROM fallback_keys WHERE ${ofDevice(device)}) <= ${MAX_FALLBACK_KEYS}`);
  const clashes = sql<{ name: string }>`
    SELECT algorithm || ':' || key_id AS name
    FROM one_time_keys old JOIN ${rowsOf(upload.one_time_keys)} USING (algorithm, key_id)
    WHERE ${ofDevice(device)} AND expires_at IS NULL AND old.digest <> uploaded.digest`;
  const noClash = guard(sql`SELECT WHERE NOT EXISTS (${clashes})`);
  try {
    await tenant.commit({ ...write, statements: [exists, ...write.statements, noClash, withinLimits] });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    const clash = await tenant.db.first(clashes);
    throw invalidParam(
      clash === undefined
        ? `A device may hold at most ${MAX_ONE_TIME_KEYS} one-time keys and ${MAX_FALLBACK_KEYS} fallback keys`
        : `One time key ${clash.name} already exists, with another value`,
    );
  }
}

/** For a device that exists by the time that the statements run. */
export function storeKeys(device: Device, upload: KeyUpload): Write {
  const fallbackKeys = upload.fallback_keys ?? upload["org.matrix.msc2732.fallback_keys"];
  if (
    (upload.one_time_keys?.size ?? 0) > MAX_ONE_TIME_KEYS ||
    (fallbackKeys?.size ?? 0) > MAX_FALLBACK_KEYS
  ) {
    throw invalidParam(
      `Upload at most ${MAX_ONE_TIME_KEYS} one-time keys and ${MAX_FALLBACK_KEYS} fallback keys`,
    );
  }
  const change = { kind: KEY_COUNT_CHANGE, userId: device.userId, key: device.deviceId };
  const statements: Statement[] = [];
  if (upload.one_time_keys?.size) {
    statements.push(sql`
      INSERT INTO one_time_keys AS old (tenant_id, user_id, device_id, position, algorithm, key_id, digest, json)
      SELECT $tenant, ${device.userId}, ${device.deviceId}, ${positionOf(change)}, * FROM ${rowsOf(upload.one_time_keys)}
      ON CONFLICT (tenant_id, user_id, device_id, algorithm, key_id) DO UPDATE
      SET digest = excluded.digest, json = excluded.json, position = excluded.position, expires_at = NULL
      WHERE old.expires_at IS NOT NULL AND old.digest <> excluded.digest`);
  }
  if (fallbackKeys?.size) {
    statements.push(sql`
      INSERT INTO fallback_keys AS old (tenant_id, user_id, device_id, algorithm, key_id, digest, json)
      SELECT DISTINCT ON (algorithm) $tenant, ${device.userId}, ${device.deviceId}, * FROM ${rowsOf(fallbackKeys)}
      ON CONFLICT (tenant_id, user_id, device_id, algorithm) DO UPDATE
      SET key_id = excluded.key_id, digest = excluded.digest, json = excluded.json,
        used = old.used AND old.digest = excluded.digest`);
  }
  const identity = upload.device_keys ? [storeIdentity(device, upload.device_keys)] : [];
  return mergeWrites([...identity, { changes: [change], statements }]);
}

function storeIdentity(device: Device, { json, fields }: z.output<typeof DeviceKeys>): Write {
  const { userId, deviceId } = device;
  if (fields.user_id !== userId || fields.device_id !== deviceId) {
    throw badJson("The user_id and device_id of device_keys must be those of the device");
  }
  const digest = digestOf(json);
  const statements = [
    sql`
      INSERT INTO device_keys (tenant_id, user_id, device_id, digest, json)
      VALUES ($tenant, ${userId}, ${deviceId}, ${digest}, ${encodeKey(json)})
      ON CONFLICT (tenant_id, user_id, device_id) DO UPDATE SET digest = excluded.digest, json = excluded.json`,
    sql`
      DELETE FROM key_signatures
      WHERE tenant_id = $tenant AND signer = ${userId} AND user_id = ${userId} AND device_id = ${deviceId}
        AND role = 'self_signing' AND digest <> ${digest}`,
  ];
  return mergeWrites([{ changes: [], statements }, deviceListChanged(userId, [deviceId])]);
}

function rowsOf(keys: ReadonlyMap<string, Json> | null | undefined): Statement {
  const names = [...(keys?.keys() ?? [])];
  const values = [...(keys?.values() ?? [])];
  return sql`
    unnest(
      ${names.map((name) => name.slice(0, name.indexOf(":")))}::text[],
      ${names.map((name) => name.slice(name.indexOf(":") + 1))}::text[],
      ${values.map(digestOf)}::text[],
      ${values.map(encodeKey)}::text[]
    ) AS uploaded (algorithm, key_id, digest, json)`;
}
