// https://spec.matrix.org/v1.19/server-server-api/#receipts
import { type Queued, queueEdus } from "@insula/federation";
import { isRoomId, isUserId, type RoomId, type ServerName } from "@insula/protocol";
import { readReceipts, RECEIPT_CHANGE } from "@insula/rooms/receipts";
import type { LoggedChange } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { serversIn } from "./audiences.ts";

const WORTH_SENDING_MS = 7 * 24 * 60 * 60_000;

export async function queueReceipts(tenant: Tenant, changes: readonly LoggedChange[]): Promise<Queued> {
  const ours = changes.filter(
    ({ kind, userId }) => kind === RECEIPT_CHANGE && isUserId(userId) && tenant.owns(userId),
  );
  const audiences = new Map<RoomId, ServerName[]>();
  for (const roomId of [...new Set(ours.map((change) => change.roomId))].filter(isRoomId)) {
    const servers = await serversIn(tenant, roomId);
    if (servers.length > 0) audiences.set(roomId, servers);
  }
  // With no viewer, no private receipt is read.
  const byRoom = await readReceipts(tenant, undefined, {
    roomIds: [...audiences.keys()],
    since: (ours[0]?.position ?? 1) - 1,
    upTo: ours.at(-1)?.position ?? 0,
  });
  const edus = [...byRoom].flatMap(([roomId, receipts]) =>
    receipts
      .filter(({ userId }) => tenant.owns(userId))
      .map(({ userId, eventId, threadId, ts }) => ({
        destinations: audiences.get(roomId) ?? [],
        type: "m.receipt",
        content: {
          [roomId]: {
            "m.read": { [userId]: { event_ids: [eventId], data: { ts, thread_id: threadId ?? undefined } } },
          },
        },
        key: JSON.stringify([roomId, userId, threadId]),
        expiresAt: tenant.clock.now() + WORTH_SENDING_MS,
      })),
  );
  return queueEdus(tenant, edus);
}
