import { isRoomId, type RoomId } from "@insula/protocol";
import { roomsOfUser } from "@insula/rooms";
import { type Counts, MAIN_THREAD, type Unread, unreadIn } from "@insula/rooms/notifications";
import { isReceiptChange } from "@insula/rooms/receipts";
import { sql } from "@insula/store";
import type { Fields } from "../rendering/json-text.ts";
import type { Window } from "./window.ts";

const NONE: Counts = { notifications: 0, highlights: 0 };

/** It may be ahead of the window. The changes that it is ahead by will make the next reply send it again. */
export async function readUnread(
  { tenant, viewer }: Window,
  roomIds: readonly RoomId[],
): Promise<Map<RoomId, Unread>> {
  if (roomIds.length === 0) return new Map();
  const rooms = await roomsOfUser(tenant, viewer.userId);
  return unreadIn(
    tenant,
    viewer.userId,
    roomIds.flatMap((roomId) => rooms.get(roomId) ?? []),
  );
}

/** Where the viewer's receipts moved, and so perhaps their counts, whether or not they asked for receipts. */
export async function roomsReadIn({
  tenant,
  viewer,
  since,
  upTo,
  known,
  joined,
}: Window): Promise<Set<RoomId>> {
  if (since === undefined) return new Set();
  if (known !== undefined)
    return new Set(
      known.own
        .filter(isReceiptChange)
        .map(({ roomId }) => roomId)
        .filter(isRoomId),
    );
  const rows = await tenant.db.rows(sql<{ room_id: RoomId }>`
    SELECT room_id FROM rooms r
    WHERE tenant_id = $tenant AND room_id = ANY (${[...joined.keys()]}::text[]) AND (
      SELECT true FROM receipts
      WHERE tenant_id = $tenant AND room_nid = r.nid AND user_id = ${viewer.userId}
        AND position > ${since} AND position <= ${upTo} LIMIT 1)`);
  return new Set(rows.map(({ room_id }) => room_id));
}

function countsText({ notifications, highlights }: Counts = NONE): string {
  return `{"notification_count":${notifications},"highlight_count":${highlights}}`;
}

/** Clients take a missing count for zero, so these go with every joined room in a reply. */
export function unreadFields(unread: Unread | undefined, byThread: boolean): Fields {
  if (!byThread) return { unread_notifications: countsText(unread?.total) };
  const threads = [...(unread?.threads ?? [])]
    .filter(([threadId]) => threadId !== MAIN_THREAD)
    .map(([threadId, counts]) => `${JSON.stringify(threadId)}:${countsText(counts)}`);
  return {
    unread_notifications: countsText(unread?.threads.get(MAIN_THREAD)),
    unread_thread_notifications: threads.length === 0 ? undefined : `{${threads.join()}}`,
  };
}
