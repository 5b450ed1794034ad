import { forbidden, type UserId } from "@insula/protocol";
import { ConflictError, guard, mergeWrites, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { checkNewDeviceId } from "./devices.ts";
import { deviceListChanged } from "./list-changes.ts";

export const MAX_DEVICES = 500;

/** Finds a row if the user may have this device as well as their others. */
export function roomForDevice(userId: UserId, deviceId: string): Statement {
  return sql`
    SELECT FROM devices WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id <> ${deviceId}
    HAVING count(*) < ${MAX_DEVICES}`;
}

/** Creates a device that has no tokens, unless it is there already. */
export async function createDevice(
  tenant: Tenant,
  userId: UserId,
  deviceId: string,
  name: string | undefined,
): Promise<void> {
  await checkNewDeviceId(tenant, userId, deviceId);
  const statements = [
    guard(roomForDevice(userId, deviceId)),
    sql`
      INSERT INTO devices (tenant_id, user_id, device_id, display_name)
      VALUES ($tenant, ${userId}, ${deviceId}, ${name}) ON CONFLICT DO NOTHING`,
  ];
  try {
    await tenant.commit(mergeWrites([{ changes: [], statements }, deviceListChanged(userId, [deviceId])]));
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    throw forbidden(`An account may have at most ${MAX_DEVICES} devices: delete one first`);
  }
}
