import type { JsonObject, RoomId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { effectiveRules, parseDifferences, PUSH_RULES } from "../push-rules/differences.ts";
import { type AccountDataKey, isDeleted, loadEntry, parseContent } from "./storage.ts";

interface AccountDataEvent {
  readonly type: string;
  readonly content: JsonObject;
}

export interface AccountData {
  readonly global: AccountDataEvent[];
  readonly rooms: Map<RoomId, AccountDataEvent[]>;
}

interface Range {
  /** Left out for an initial read, which always includes the push rules. */
  readonly since?: number;
  readonly upTo: number;
  /** Left out for all rooms. */
  readonly roomIds?: readonly RoomId[];
  /** The default is true. */
  readonly global?: boolean;
  /** Whether deleted entries are given, as empty ones. The default is that they are unless the read is initial. */
  readonly deletions?: boolean;
}

function pushRulesContent(userId: UserId, stored: JsonObject | undefined): JsonObject {
  return { global: effectiveRules(userId, parseDifferences(stored)) };
}

export async function getAccountData(tenant: Tenant, key: AccountDataKey): Promise<JsonObject | undefined> {
  const entry = await loadEntry(tenant, key);
  const stored = entry === undefined || isDeleted(tenant, entry.json) ? undefined : parseContent(entry.json);
  return key.type === PUSH_RULES && key.roomId === undefined ? pushRulesContent(key.userId, stored) : stored;
}

/**
 * What changed in (since, upTo], oldest first, in one query. Only an entry's newest content is kept, so one
 * that has changed again after `upTo` is left for the next read. An initial read omits nothing, and may
 * therefore hold what the next read repeats.
 */
export async function readAccountData(tenant: Tenant, userId: UserId, range: Range): Promise<AccountData> {
  const { since, upTo, roomIds, global = true, deletions = since !== undefined } = range;
  const period = since === undefined ? sql`true` : sql`position > ${since} AND position <= ${upTo}`;
  const scope =
    roomIds === undefined
      ? sql`(${global} OR room_id <> '')`
      : sql`room_id = ANY (${global ? ["", ...roomIds] : roomIds}::text[])`;
  const rows = await tenant.db.rows(sql<{ room_id: RoomId | ""; type: string; json: string }>`
    SELECT room_id, type, json FROM account_data
    WHERE tenant_id = $tenant AND user_id = ${userId} AND ${period} AND ${scope}
    ORDER BY position`);

  const data: AccountData = { global: [], rooms: new Map() };
  for (const { room_id: roomId, type, json } of rows) {
    const isGone = isDeleted(tenant, json);
    if (isGone && !deletions) continue;
    const content = isGone ? {} : parseContent(json);
    if (roomId === "") {
      data.global.push({ type, content: type === PUSH_RULES ? pushRulesContent(userId, content) : content });
    } else {
      const events = data.rooms.get(roomId) ?? [];
      events.push({ type, content });
      data.rooms.set(roomId, events);
    }
  }
  if (global && since === undefined && !data.global.some(({ type }) => type === PUSH_RULES)) {
    data.global.push({ type: PUSH_RULES, content: pushRulesContent(userId, undefined) });
  }
  return data;
}
