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
import { guard, positionOf, sql, type Write } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { writeOptimistically } from "../optimistic-write.ts";

/** An entry changed: its owner in `userId`, its type in `key` unless several did, and `roomId` unless it is global. */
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
const MAX_DELETED = 1000;

/** In place of the JSON of a deleted entry, whose row stays so that a sync can tell of the deletion (MSC3391). */
export const DELETED = "";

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

/** Even an entry that was absent comes down sync as deleted, because clients wait for the echo of what they set. */
export function setAccountData(tenant: Tenant, key: AccountDataKey, content: JsonObject): Promise<void> {
  const json = stringifyJson(content);
  return rewrite(tenant, key, () => (isDeleted(tenant, json) ? DELETED : json));
}

export function deleteAccountData(tenant: Tenant, key: AccountDataKey): Promise<void> {
  return rewrite(tenant, key, (json) => (json === undefined ? undefined : DELETED));
}

/** Deletes those of these global entries that exist. No local cache may hold their types. */
export function accountDataDeletion(userId: UserId, types: readonly string[]): Write {
  const change = { kind: ACCOUNT_DATA_CHANGE, userId };
  const deletion = sql`
    UPDATE account_data SET json = ${DELETED}, position = ${positionOf(change)}
    WHERE tenant_id = $tenant AND user_id = ${userId} AND room_id = '' AND type = ANY (${types}::text[])
      AND json <> ${DELETED}`;
  return { changes: [change], statements: [deletion] };
}

/** The spec has `{}` read back like any other content, and MSC3391 has it mean deletion, so the tenant chooses. */
export function isDeleted(tenant: Tenant, json: string): boolean {
  return json === DELETED || (json === "{}" && tenant.settings.empty_account_data_deletes);
}

/** Loses no concurrent edit, so `edit` may run more than once. If it gives undefined, nothing is written. */
export function updateAccountData(
  tenant: Tenant,
  key: AccountDataKey,
  edit: (content: JsonObject | undefined) => JsonObject | undefined | Promise<JsonObject | undefined>,
): Promise<void> {
  return rewrite(tenant, key, async (json) => {
    const content = await edit(json === undefined ? undefined : parseContent(json));
    return content && stringifyJson(content);
  });
}

function rewrite(
  tenant: Tenant,
  key: AccountDataKey,
  edit: (json: string | undefined) => string | undefined | Promise<string | undefined>,
): Promise<void> {
  const { userId, roomId, type } = key;
  return writeOptimistically(tenant, `account-data:${userId}`, async () => {
    const before = await loadEntry(tenant, key);
    const json = await edit(before?.json === DELETED ? undefined : before?.json);
    if (json === undefined) return;
    const growthKib = kibOf(json) - kibOf(before?.json);
    if (kibOf(json) > MAX_ENTRY_KIB) throw tooLarge(`"${type}" may hold at most ${MAX_ENTRY_KIB} KiB`);
    if (growthKib > 0 || before === undefined) await makeSpace(tenant, userId, growthKib);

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

/** Requests in flight together may each pass, so the limits can be overshot once by that much. */
async function makeSpace(tenant: Tenant, userId: UserId, kib: number): Promise<void> {
  const own = sql`FROM account_data WHERE tenant_id = $tenant AND user_id = ${userId}`;
  const usage = await tenant.db.first(sql<{ kib: number | null; deleted: number }>`
    SELECT sum((octet_length(json) + 1023) / 1024) AS kib, count(*) FILTER (WHERE octet_length(json) = 0) AS deleted
    ${own}`);
  if (kib > 0 && (usage?.kib ?? 0) + kib > MAX_TOTAL_KIB) {
    throw tooLarge(`A user's account data may hold at most ${MAX_TOTAL_KIB / 1024} MiB in all`);
  }
  if ((usage?.deleted ?? 0) <= MAX_DELETED) return;
  const deleted = sql`${own} AND json = ${DELETED}`;
  await tenant.db.run(sql`
    DELETE ${deleted} AND position < (
      SELECT position ${deleted} ORDER BY position DESC OFFSET ${MAX_DELETED - 1} LIMIT 1)`);
}
