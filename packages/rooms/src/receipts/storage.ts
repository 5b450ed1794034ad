import type { EventId, UserId } from "@insula/protocol";
import { type Change, ConflictError, guard, positionOf, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import { isPossibleThread, type ThreadId } from "./threads.ts";

/**
 * `userId`, local or remote, has read `roomId` up to the position `ref`, in the thread `key` if there is one.
 * It concerns everyone in the room.
 */
export const RECEIPT_CHANGE = "receipt";

/** The same, for `m.read.private`. It concerns `userId` alone. */
export const PRIVATE_RECEIPT_CHANGE = "private_receipt";

export function isReceiptChange({ kind }: Change): boolean {
  return kind === RECEIPT_CHANGE || kind === PRIVATE_RECEIPT_CHANGE;
}

export interface Receipt {
  readonly userId: UserId;
  readonly type: "m.read" | "m.read.private";
  readonly eventId: EventId;
  readonly threadId?: ThreadId | null;
  readonly ts: number;
}

/** An event that came without its history, such as old state, lies before the whole timeline. */
export const placeOf = (event: StoredEvent): number => event.position ?? -NOW;

/** For any user; the caller checks that they are in the room. A receipt that is no step forward is dropped. */
export async function storeReceipt(tenant: Tenant, room: Room, receipt: Receipt): Promise<void> {
  const { userId, type, eventId, threadId, ts } = receipt;
  const event = await findEvent(tenant, eventId);
  if (
    (event !== undefined && event.roomNid !== room.nid) ||
    !(await isPossibleThread(tenant, room, threadId))
  )
    return;
  // A remote user's receipt can overtake its event, which is then newer than any that we have.
  const place = event === undefined ? room.position : placeOf(event);
  const advances = sql`receipts.event_position <= ${place} AND receipts.event_id <> ${eventId}`;

  // Clients repeat receipts often, and a write that fails its guard makes its whole batch start again.
  const earlier = await tenant.db.first(sql<{ advances: boolean }>`
    SELECT ${advances} AS advances FROM receipts
    WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND user_id = ${userId} AND type = ${type}
      AND thread_id = ${threadId ?? ""}`);
  if (earlier?.advances === false) return;

  const kind = type === "m.read" ? RECEIPT_CHANGE : PRIVATE_RECEIPT_CHANGE;
  const change = { kind, roomId: room.roomId, userId, ref: place, key: threadId ?? undefined };
  const store = sql`
    INSERT INTO receipts (tenant_id, room_nid, user_id, type, thread_id, event_id, event_position, ts, position)
    VALUES ($tenant, ${room.nid}, ${userId}, ${type}, ${threadId ?? ""}, ${eventId}, ${place}, ${ts},
      ${positionOf(change)})
    ON CONFLICT (tenant_id, room_nid, user_id, type, thread_id) DO UPDATE
    SET event_id = excluded.event_id, event_position = excluded.event_position, ts = excluded.ts,
      position = excluded.position
    WHERE ${advances}
    RETURNING 1`;
  try {
    await tenant.commit({ changes: [change], statements: [guard(store)] });
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
  }
}
