import { boundedString, forbidden, type UserId } from "@insula/protocol";
import { mergeWrites, sql, type Statement } from "@insula/store";
import type { ApplicationService, Tenant } from "@insula/tenants";
import { deviceListChanged } from "./list-changes.ts";

const STAND_IN = "\u0001";

export const DeviceId = boundedString(255)
  .min(1)
  .refine((id) => !id.startsWith(STAND_IN), "Must not begin with U+0001");
export const DeviceName = boundedString(255);

/** Scopes the transaction ids of a service that acts with no device. No real device can have this id. */
export function standInDevice(service: ApplicationService): string {
  return STAND_IN + service.id;
}

export function hasDevice({ deviceId }: { readonly deviceId: string }): boolean {
  return !deviceId.startsWith(STAND_IN);
}

export interface Device {
  readonly deviceId: string;
  readonly displayName: string | null;
  readonly lastSeenAt: number | null;
  readonly lastSeenAddress: string | null;
  readonly lastSeenAgent: string | null;
}

function devicesOf(userId: UserId): Statement<Device> {
  return sql`
    SELECT device_id AS "deviceId", display_name AS "displayName", last_seen_at AS "lastSeenAt",
      last_seen_address AS "lastSeenAddress", last_seen_agent AS "lastSeenAgent"
    FROM devices WHERE tenant_id = $tenant AND user_id = ${userId}`;
}

export function listDevices(tenant: Tenant, userId: UserId): Promise<Device[]> {
  return tenant.db.rows(sql<Device>`${devicesOf(userId)} ORDER BY device_id`);
}

export function findDevice(tenant: Tenant, userId: UserId, deviceId: string): Promise<Device | undefined> {
  return tenant.db.first(sql<Device>`${devicesOf(userId)} AND device_id = ${deviceId}`);
}

export async function renameDevice(
  tenant: Tenant,
  userId: UserId,
  deviceId: string,
  name: string,
): Promise<void> {
  const rename = sql`UPDATE devices SET display_name = ${name} WHERE ${ofDevice({ userId, deviceId })}`;
  await tenant.commit(
    mergeWrites([{ changes: [], statements: [rename] }, deviceListChanged(userId, [deviceId])]),
  );
}

/** Devices and cross-signing keys share the names by which they are verified, so one could pass for the other. */
export async function checkNewDeviceId(tenant: Tenant, userId: UserId, deviceId: string): Promise<void> {
  const clash = await tenant.db.first(sql`
    SELECT FROM cross_signing_keys WHERE tenant_id = $tenant AND user_id = ${userId} AND public_key = ${deviceId}`);
  if (clash !== undefined)
    throw forbidden("A device id must not be the same as one of your cross-signing keys");
}

/** The condition for one device's rows, in any table that has them. */
export function ofDevice({ userId, deviceId }: { userId: UserId; deviceId: string }): Statement {
  return sql`tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}`;
}

/** A device's key in a local cache. A user id holds no NUL. */
export function deviceKey(userId: string | undefined, deviceId: string | undefined): string {
  return `${userId}\0${deviceId}`;
}
