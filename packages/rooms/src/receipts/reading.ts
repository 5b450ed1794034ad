import type { JsonObject, RoomId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Receipt } from "./storage.ts";

/** Of other people's receipts, only the newest are given. */
export const MAX_PER_ROOM = 1000;

interface Range {
  /** The caller checks that the viewer is in them. */
  readonly roomIds: readonly RoomId[];
  /** Left out for an initial read. */
  readonly since?: number;
  readonly upTo: number;
}

/**
 * The receipts that changed in (since, upTo], in one query. Private ones are the viewer's alone; with no viewer
 * there are none. One that has moved again after `upTo` is left for the next read.
 */
export async function readReceipts(
  tenant: Tenant,
  viewer: UserId | undefined,
  { roomIds, since = 0, upTo }: Range,
): Promise<Map<RoomId, Receipt[]>> {
  const byRoom = new Map<RoomId, Receipt[]>();
  if (roomIds.length === 0) return byRoom;
  const changed = sql`
    SELECT * FROM receipts
    WHERE tenant_id = $tenant AND room_nid = r.nid AND position > ${since} AND position <= ${upTo}`;
  const rows = await tenant.db.rows(sql<Receipt & { roomId: RoomId }>`
    SELECT room_id AS "roomId", user_id AS "userId", type, event_id AS "eventId", ts,
      nullif(thread_id, '') AS "threadId"
    FROM rooms r, LATERAL (
      (${changed} AND user_id = ${viewer})
      UNION ALL
      (${changed} AND user_id IS DISTINCT FROM ${viewer} AND type = 'm.read'
       ORDER BY position DESC LIMIT ${MAX_PER_ROOM})
    ) receipt
    WHERE r.tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])`);
  for (const { roomId, ...receipt } of rows) {
    const receipts = byRoom.get(roomId) ?? [];
    receipts.push(receipt);
    byRoom.set(roomId, receipts);
  }
  return byRoom;
}

type ReceiptContent = Record<string, Partial<Record<Receipt["type"], JsonObject>>>;

const breadthOf = ({ threadId }: Receipt): number => (threadId == null ? 2 : Number(threadId === "main"));

/**
 * One room's receipts, as clients get them. The format has room for only one receipt of a type for each user and
 * event, so the one that covers most wins. https://spec.matrix.org/v1.19/client-server-api/#mreceipt
 */
export function receiptEvent(receipts: readonly Receipt[]): { type: "m.receipt"; content: JsonObject } {
  // Event ids and user ids begin with a sigil, so none can be `__proto__`.
  const content: ReceiptContent = {};
  for (const { eventId, type, userId, ts, threadId } of receipts.toSorted(
    (a, b) => breadthOf(a) - breadthOf(b),
  )) {
    const readers = ((content[eventId] ??= {})[type] ??= {});
    readers[userId] = { ts, thread_id: threadId ?? undefined };
  }
  return { type: "m.receipt", content };
}
