import {
  byteLength,
  isJsonObject,
  type JsonObject,
  MatrixError,
  parseJson,
  type RoomId,
  stringifyJson,
  tooLarge,
  type UserId,
} from "@insula/protocol";
import { guard, positionOf, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { writeOptimistically } from "../optimistic-write.ts";

/** An entry changed: its owner in `userId`, its type in `key`, and `roomId` unless it is global. */
export const ACCOUNT_DATA_CHANGE = "account_data";

export interface AccountDataKey {
  readonly userId: UserId;
  /** Left out for global data. */
  readonly roomId?: RoomId;
  readonly type: string;
}

const MAX_ENTRY_KIB = 512;
/** Each entry counts in whole KiB, so this bounds their number too. */
const MAX_TOTAL_KIB = 32 * 1024;

const kibOf = (json: string | undefined): number => Math.ceil(byteLength(json ?? "") / 1024);

/** What is no JSON object, as a damaged archive may hold, reads as an empty one. */
export function parseContent(json: string): JsonObject {
  try {
    // The server's own wrapping, as of push rules, may lie around content of the greatest legal depth.
    const content = parseJson(json, { maxDepth: Infinity });
    return isJsonObject(content) ? content : {};
  } catch (error) {
    if (error instanceof MatrixError) return {};
    throw error;
  }
}

export function loadEntry(
  tenant: Tenant,
  { userId, roomId, type }: AccountDataKey,
): Promise<{ position: number; json: string } | undefined> {
  return tenant.db.first(sql`
    SELECT position, json FROM account_data
    WHERE tenant_id = $tenant AND user_id = ${userId} AND room_id = ${roomId ?? ""} AND type = ${type}`);
}

export function setAccountData(tenant: Tenant, key: AccountDataKey, content: JsonObject): Promise<void> {
  return updateAccountData(tenant, key, () => content);
}

/** Loses no concurrent edit, so `edit` may run more than once. If it gives undefined, nothing is written. */
export function updateAccountData(
  tenant: Tenant,
  key: AccountDataKey,
  edit: (content: JsonObject | undefined) => JsonObject | undefined | Promise<JsonObject | undefined>,
): Promise<void> {
  const { userId, roomId, type } = key;
  return writeOptimistically(tenant, `account-data:${userId}`, async () => {
    const before = await loadEntry(tenant, key);
    const content = await edit(before && parseContent(before.json));
    if (content === undefined) return;
    const json = stringifyJson(content);
    const growthKib = kibOf(json) - kibOf(before?.json);
    if (kibOf(json) > MAX_ENTRY_KIB) throw tooLarge(`"${type}" may hold at most ${MAX_ENTRY_KIB} KiB`);
    if (growthKib > 0) await requireSpace(tenant, userId, growthKib);

    const change = { kind: ACCOUNT_DATA_CHANGE, userId, roomId, key: type };
    const store = sql`
      INSERT INTO account_data (tenant_id, user_id, room_id, type, position, json)
      VALUES ($tenant, ${userId}, ${roomId ?? ""}, ${type}, ${positionOf(change)}, ${json})
      ON CONFLICT (tenant_id, user_id, room_id, type)
      DO UPDATE SET position = excluded.position, json = excluded.json
      WHERE account_data.position = ${before?.position ?? 0}
      RETURNING 1`;
    await tenant.commit({ changes: [change], statements: [guard(store)] });
  });
}

/** Requests in flight together may each pass, so the limit can be overshot once by that much. */
async function requireSpace(tenant: Tenant, userId: UserId, kib: number): Promise<void> {
  const usage = await tenant.db.first(sql<{ kib: number | null }>`
    SELECT sum((octet_length(json) + 1023) / 1024) AS kib FROM account_data
    WHERE tenant_id = $tenant AND user_id = ${userId}`);
  if ((usage?.kib ?? 0) + kib > MAX_TOTAL_KIB) {
    throw tooLarge(`A user's account data may hold at most ${MAX_TOTAL_KIB / 1024} MiB in all`);
  }
}
