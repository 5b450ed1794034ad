// https://github.com/matrix-org/matrix-spec-proposals/pull/3814

import { invalidParam, type JsonObject, notFound, stringifyJson, type UserId } from "@insula/protocol";
import { DuplicateError, mergeWrites, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { deleteDevices } from "../devices/delete.ts";
import { checkNewDeviceId } from "../devices/devices.ts";
import { decodeKey } from "./stored-key.ts";
import { type KeyUpload, storeKeys } from "./upload.ts";

interface DehydratedDevice {
  readonly deviceId: string;
  readonly data: JsonObject;
}

async function findDehydratedDevice(tenant: Tenant, userId: UserId): Promise<DehydratedDevice | undefined> {
  const row = await tenant.db.first(sql<{ device_id: string; data: string }>`
    SELECT device_id, data FROM dehydrated_devices WHERE tenant_id = $tenant AND user_id = ${userId}`);
  return row && { deviceId: row.device_id, data: decodeKey(row.data) };
}

export async function requireDehydratedDevice(tenant: Tenant, userId: UserId): Promise<DehydratedDevice> {
  const device = await findDehydratedDevice(tenant, userId);
  if (device === undefined) throw notFound("You have no dehydrated device");
  return device;
}

/** The earlier dehydrated device goes in the same write, so a refusal leaves it and its messages in place. */
export async function dehydrateDevice(
  tenant: Tenant,
  userId: UserId,
  { deviceId, data, name }: DehydratedDevice & { readonly name: string | undefined },
  keys: KeyUpload,
): Promise<void> {
  await checkNewDeviceId(tenant, userId, deviceId);
  const earlier = await findDehydratedDevice(tenant, userId);
  const statements = [
    sql`INSERT INTO devices (tenant_id, user_id, device_id, display_name) VALUES ($tenant, ${userId}, ${deviceId}, ${name})`,
    sql`
      INSERT INTO dehydrated_devices (tenant_id, user_id, device_id, data)
      VALUES ($tenant, ${userId}, ${deviceId}, ${stringifyJson(data)})`,
  ];
  const write = mergeWrites([{ changes: [], statements }, storeKeys({ userId, deviceId }, keys)]);
  try {
    await deleteDevices(tenant, userId, { only: earlier === undefined ? [] : [earlier.deviceId] }, write);
  } catch (error) {
    if (!(error instanceof DuplicateError)) throw error;
    throw invalidParam("That device id is in use, or another dehydrated device has just been stored");
  }
}
