import { PUSHER_CHANGE } from "@insula/accounts/pushers";
import { isRoomId, isUserId, type RoomId, type UserId } from "@insula/protocol";
import { EVENT_CHANGE, eventsByNid, isMembershipChange, WITHDRAWAL_CHANGE } from "@insula/rooms";
import { alertFor, readVerdicts } from "@insula/rooms/notifications";
import { isReceiptChange } from "@insula/rooms/receipts";
import { type LoggedChange, sql } from "@insula/store";
import {
  announceJob,
  ensureJobsStatement,
  jobStatement,
  localCache,
  type QueuedWork,
  type Tenant,
} from "@insula/tenants";
import { enqueue, type Entry, pusherJob, resetPace } from "./queue.ts";

interface Listener {
  readonly id: string;
  readonly userId: UserId;
  readonly hasBadge: boolean;
}

/** The pushers of a room's members and invitees, and perhaps some that are gone. Delivery has the last word. */
const listeners = localCache<readonly Listener[]>({
  share: 0.05,
  sizeOf: ({ length }) => 50 + 200 * length,
  onChange(change, cache) {
    if (change.kind === PUSHER_CHANGE) cache.clear();
    else if (isMembershipChange(change)) cache.delete(change.roomId);
  },
});

const LISTENER = sql`pusher_id AS id, user_id AS "userId", address IS NULL AS "hasBadge"`;

/** Queues a page of the log for the pushers that it notifies, and wakes those whose badge it may have lowered. */
export async function fanOut(
  tenant: Tenant,
  changes: readonly LoggedChange[],
): Promise<QueuedWork | undefined> {
  const inRooms = changes.filter(
    (change) => change.kind === EVENT_CHANGE || change.kind === WITHDRAWAL_CHANGE || isReceiptChange(change),
  );
  const byRoom: ReadonlyMap<string | undefined, readonly Listener[]> = await listenersIn(
    tenant,
    inRooms.map(({ roomId }) => roomId).filter(isRoomId),
  );
  const heard = inRooms.filter(({ roomId }) => (byRoom.get(roomId)?.length ?? 0) > 0);
  const events = await eventsByNid(
    tenant,
    heard.flatMap((change) => (isReceiptChange(change) ? [] : (change.ref ?? []))),
  );
  const verdicts = await readVerdicts(tenant, [...events.values()]);

  const entries: Entry[] = [];
  const readers = new Set<string>();
  const woken = new Set(await badgesOfMoved(tenant, changes));
  for (const change of heard) {
    const event = isReceiptChange(change) ? undefined : events.get(change.ref ?? 0);
    const verdict = verdicts.get(event?.verdict ?? "");
    const actor = event?.pdu.sender ?? change.userId;
    for (const { id, userId, hasBadge } of byRoom.get(change.roomId) ?? []) {
      const isNotified = userId !== actor && alertFor(verdict, userId) !== undefined;
      const isNews = isNotified && change.kind === EVENT_CHANGE && event?.position === change.position;
      if (isNews) entries.push({ pusherId: id, position: change.position, nid: event.nid });
      if (isNews || (hasBadge && (isNotified || userId === actor))) woken.add(id);
      if (!hasBadge && userId === actor && event?.pdu.state_key === undefined) readers.add(id);
    }
  }

  // A pusher that is set again stops backing off.
  const renewed = changes.flatMap(({ kind, key }) => (kind === PUSHER_CHANGE ? (key ?? []) : []));
  for (const id of renewed) woken.add(id);
  if (woken.size + readers.size === 0) return undefined;
  const statements = [
    enqueue(tenant, entries),
    resetPace([...readers]),
    ensureJobsStatement(tenant, pusherJob, [...woken], null),
    ...renewed.map((key) => jobStatement(tenant, pusherJob, { key, payload: null })),
  ];
  return { statements, announce: () => announceJob(tenant, pusherJob) };
}

function listenersIn(tenant: Tenant, roomIds: readonly RoomId[]): Promise<Map<RoomId, readonly Listener[]>> {
  return listeners(tenant).getMany(roomIds, async (missing) => {
    const rows = await tenant.db.rows(sql<Listener & { roomId: RoomId }>`
      SELECT room_id AS "roomId", ${LISTENER} FROM rooms r
        JOIN room_state s ON s.tenant_id = $tenant AND s.room_nid = r.nid
        JOIN pushers p ON p.tenant_id = $tenant AND p.user_id = s.state_key
      WHERE r.tenant_id = $tenant AND room_id = ANY (${missing}::text[])
        AND to_position IS NULL AND membership IN ('join', 'invite')`);
    const found = new Map(missing.map((roomId) => [roomId, new Array<Listener>()]));
    for (const { roomId, ...listener } of rows) found.get(roomId)?.push(listener);
    return found;
  });
}

/** Of users whose membership changed, and who may so have left the room's listeners. */
async function badgesOfMoved(tenant: Tenant, changes: readonly LoggedChange[]): Promise<string[]> {
  const moved = changes
    .filter(isMembershipChange)
    .map(({ userId }) => userId)
    .filter((userId) => isUserId(userId) && tenant.owns(userId));
  if (moved.length === 0) return [];
  const rows = await tenant.db.rows(sql<Listener>`
    SELECT ${LISTENER} FROM pushers WHERE tenant_id = $tenant AND user_id = ANY (${moved}::text[])`);
  return rows.flatMap(({ id, hasBadge }) => (hasBadge ? id : []));
}
