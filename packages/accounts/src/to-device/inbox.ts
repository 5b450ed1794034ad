import type { Requester } from "@insula/http";
import { type Json, parseJson } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { TO_DEVICE_CHANGE } from "../changes.ts";
import { ofDevice } from "../devices/devices.ts";

type Device = Pick<Requester, "userId" | "deviceId">;

/** Which of a user's devices may have messages waiting, so that the others' syncs cost no query. */
const waitingDevices = localCache<Set<string>>({
  share: 0.02,
  perClient: 500,
  sizeOf: ({ size }) => 200 + 80 * size,
  onChange({ kind, userId }, cache) {
    if (kind === TO_DEVICE_CHANGE && userId !== undefined) cache.delete(userId);
  },
});

function devicesWithMessages(tenant: Tenant, userId: string): Promise<Set<string>> {
  return waitingDevices(tenant).get(userId, async () => {
    const rows = await tenant.db.rows(sql<{ device_id: string }>`
      SELECT device_id FROM devices d WHERE tenant_id = $tenant AND user_id = ${userId} AND (
        SELECT true FROM to_device_inbox WHERE tenant_id = $tenant AND user_id = d.user_id AND device_id = d.device_id LIMIT 1
      )`);
    return new Set(rows.map(({ device_id }) => device_id));
  });
}

export interface InboxPage {
  readonly events: Json[];
  /** The position that these reach to: `upTo`, unless more are waiting. */
  readonly reached: number;
  readonly more: boolean;
}

const PAGE = 100;

/** The messages in (`after`, `upTo`], oldest first. They stay until they are acknowledged. */
export async function readInbox(
  tenant: Tenant,
  device: Device,
  after: number,
  upTo: number,
  limit = PAGE,
): Promise<InboxPage> {
  if (!(await devicesWithMessages(tenant, device.userId)).has(device.deviceId)) {
    return { events: [], reached: upTo, more: false };
  }
  const rows = await tenant.db.rows(sql<{ position: number; json: string }>`
    SELECT position, json FROM to_device_inbox
    WHERE ${ofDevice(device)} AND position > ${after} AND position <= ${upTo} ORDER BY position LIMIT ${limit + 1}`);
  const page = rows.slice(0, limit);
  const more = rows.length > limit;
  return {
    events: page.map(({ json }) => parseJson(json)),
    reached: more ? (page.at(-1)?.position ?? after) : upTo,
    more,
  };
}

/** Deletes the messages that the device has shown that it received. */
export async function acknowledgeInbox(tenant: Tenant, device: Device, upTo: number): Promise<void> {
  const waiting = await devicesWithMessages(tenant, device.userId);
  if (!waiting.has(device.deviceId)) return;
  const later = await tenant.db.first(sql`
    WITH acknowledged AS (DELETE FROM to_device_inbox WHERE ${ofDevice(device)} AND position <= ${upTo})
    SELECT FROM to_device_inbox WHERE ${ofDevice(device)} AND position > ${upTo} LIMIT 1`);
  // A message that arrives after this set was loaded drops the set from the cache.
  if (later === undefined) waiting.delete(device.deviceId);
}
