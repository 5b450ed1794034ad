import type { UserId } from "@insula/protocol";
import { mergeWrites, sql, type Write } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { accountDataDeletion } from "../account-data/storage.ts";
import { SESSION_CHANGE } from "../changes.ts";
import { deviceListChanged } from "./list-changes.ts";

export type DeviceSelection = { readonly only: readonly string[] } | { readonly except: readonly string[] };

/** The account data that goes with a device. https://github.com/matrix-org/matrix-spec-proposals/pull/3890 */
function notificationSettingsOf(deviceId: string): string[] {
  return ["m", "org.matrix.msc3890"].map((prefix) => `${prefix}.local_notification_settings.${deviceId}`);
}

/**
 * The only way that devices are deleted. Their tokens, and every other row that refers to them, go by cascade.
 * `alongside` is committed in the same write.
 */
export async function deleteDevices(
  tenant: Tenant,
  userId: UserId,
  selection: DeviceSelection,
  alongside: Write = { changes: [], statements: [] },
): Promise<void> {
  const selected =
    "only" in selection
      ? sql`device_id = ANY (${selection.only}::text[])`
      : sql`device_id <> ALL (${selection.except}::text[])`;

  async function removal(): Promise<Write[]> {
    const own = sql`FROM devices WHERE tenant_id = $tenant AND user_id = ${userId}`;
    const rows = await tenant.db.rows(sql<{ device_id: string }>`SELECT device_id ${own} AND ${selected}`);
    const ids = rows.map((row) => row.device_id);
    if (ids.length === 0) return [];
    const changes = ids.map((key) => ({ kind: SESSION_CHANGE, userId, key }));
    const statements = [sql`DELETE ${own} AND device_id = ANY (${ids}::text[])`];
    const settings = accountDataDeletion(userId, ids.flatMap(notificationSettingsOf));
    return [{ changes, statements }, settings, deviceListChanged(userId, ids)];
  }

  await tenant.commit(mergeWrites([...(await removal()), alongside]));
  if ("only" in selection) return;
  // These signed in between the read and the write, which may have been the one to change the password.
  const latecomers = await removal();
  if (latecomers.length > 0) await tenant.commit(mergeWrites(latecomers));
}
