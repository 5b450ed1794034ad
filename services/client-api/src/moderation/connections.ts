import { listDevices } from "@insula/accounts/devices";
import type { UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3adminwhoisuserid */
export async function connectionsOf(tenant: Tenant, userId: UserId): Promise<object> {
  const devices = (await listDevices(tenant, userId)).map((device) => {
    const connection = {
      ip: device.lastSeenAddress ?? undefined,
      last_seen: device.lastSeenAt ?? undefined,
      user_agent: device.lastSeenAgent ?? undefined,
    };
    return [device.deviceId, { sessions: [{ connections: [connection] }] }] as const;
  });
  return { user_id: userId, devices: Object.fromEntries(devices) };
}
