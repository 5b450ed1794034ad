import { ignoredUsers } from "@insula/accounts/account-data";
import type { RoomId, UserId } from "@insula/protocol";
import type { LoggedChange } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import {
  EVENT_CHANGE,
  isMembershipChange,
  PURGE_CHANGE,
  RETRACTION_CHANGE,
  WITHDRAWAL_CHANGE,
} from "../changes.ts";
import { eventsByNid } from "../events/load.ts";
import { isReceiptChange } from "../receipts/storage.ts";
import { recount } from "./recount.ts";
import type { Tally, Unread } from "./tally.ts";
import { alertFor, readVerdicts } from "./verdict.ts";

/** A tally that is further behind than this is counted afresh. */
const MAX_TAIL = 400;
const MAX_THREADS = 2000;

/** A room's events and redactions after `from`. All its members' tallies catch up from the one list. */
interface Tail {
  from: number;
  readonly changes: LoggedChange[];
}

const tails = localCache<Tail>({
  share: 0.03,
  sizeOf: ({ changes }) => 100 + 150 * changes.length,
  onChange(change, cache) {
    const { kind, roomId } = change;
    if (roomId !== undefined && (kind === RETRACTION_CHANGE || kind === PURGE_CHANGE)) cache.delete(roomId);
    if (roomId === undefined || (kind !== EVENT_CHANGE && kind !== WITHDRAWAL_CHANGE)) return;
    const tail = cache.peek(roomId);
    if (tail === undefined) return;
    if (tail.changes.push(change) > MAX_TAIL) tail.from = tail.changes.shift()?.position ?? tail.from;
    cache.remeasure(roomId);
  },
});

const keyOf = (userId: string, roomId: string): string => `${userId} ${roomId}`;

const tallies = localCache<Tally>({
  share: 0.2,
  perClient: 16_000,
  sizeOf: ({ threads }) => 400 + 150 * threads.size,
  onChange(change, cache) {
    const { userId, roomId, key: threadId, ref = 0 } = change;
    if (userId === undefined || roomId === undefined) return;
    const key = keyOf(userId, roomId);
    const isOutdated = isReceiptChange(change)
      ? cache.peek(key)?.read(threadId, ref) !== true
      : isMembershipChange(change);
    if (isOutdated) cache.delete(key);
  },
});

interface RoomRef {
  readonly roomId: RoomId;
  readonly roomNid: number;
}

/**
 * For rooms that the user is in. It includes all that the feed has passed, and may be ahead of it. Once a room has
 * been counted, it costs a query only after a receipt that leaves part of a thread unread.
 */
export async function unreadIn(
  tenant: Tenant,
  userId: UserId,
  rooms: readonly RoomRef[],
): Promise<Map<RoomId, Unread>> {
  if (rooms.length === 0) return new Map();
  const ignored = await ignoredUsers(tenant, userId);
  const cache = tallies(tenant);
  const followed = new Map(
    rooms.map((room) => [keyOf(userId, room.roomId), { ...room, tail: tailOf(tenant, room.roomId) }]),
  );
  for (const [key, { tail }] of followed) {
    const tally = cache.peek(key);
    if (tally === undefined) continue;
    if (tally.upTo < tail.from || tally.threads.size > MAX_THREADS || !isSameSet(tally.ignored, ignored))
      cache.delete(key);
  }
  const found = await cache.getMany(followed.keys(), async (keys) => {
    const wanted = keys.map((key) => ({ userId, ignored, roomNid: followed.get(key)?.roomNid ?? 0 }));
    const counted = await recount(tenant, wanted);
    return new Map(keys.flatMap((key, index) => (counted[index] ? [[key, counted[index]]] : [])));
  });

  const unread = new Map<RoomId, Unread>();
  const behind: [Tally, LoggedChange[]][] = [];
  const overtaken: RoomRef[] = [];
  for (const [key, { roomId, roomNid, tail }] of followed) {
    const tally = found.get(key);
    if (tally === undefined || tally.upTo < tail.from || !isSameSet(tally.ignored, ignored)) {
      overtaken.push({ roomId, roomNid });
      continue;
    }
    unread.set(roomId, tally);
    const missed = tail.changes.slice(
      tail.changes.findLastIndex(({ position }) => position <= tally.upTo) + 1,
    );
    if (missed.length > 0) behind.push([tally, missed]);
  }
  if (behind.length > 0) await catchUp(tenant, userId, behind);
  for (const [key, { threads }] of found) if (threads.size > 1) cache.remeasure(key);
  return overtaken.length === 0
    ? unread
    : new Map([...unread, ...(await unreadIn(tenant, userId, overtaken))]);
}

function tailOf(tenant: Tenant, roomId: RoomId): Tail {
  const known = tails(tenant).peek(roomId);
  if (known !== undefined) return known;
  const tail = { from: tenant.feed.position, changes: [] };
  tails(tenant).set(roomId, tail);
  return tail;
}

function isSameSet(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return a === b || (a.size === b.size && [...a].every((each) => b.has(each)));
}

async function catchUp(
  tenant: Tenant,
  userId: UserId,
  behind: readonly (readonly [Tally, readonly LoggedChange[]])[],
): Promise<void> {
  const events = await eventsByNid(
    tenant,
    behind.flatMap(([, changes]) => changes.flatMap(({ ref }) => ref ?? [])),
  );
  const verdicts = await readVerdicts(tenant, [...events.values()]);
  for (const [tally, changes] of behind) {
    for (const { kind, ref = 0, position } of changes) {
      // Another of the user's requests may have got here first.
      if (position <= tally.upTo) continue;
      const event = events.get(ref);
      const alert = alertFor(verdicts.get(event?.verdict ?? ""), userId);
      if (event !== undefined && kind === WITHDRAWAL_CHANGE) tally.withdraw(event, alert);
      else if (event?.position === position) tally.arrive(event, alert);
      tally.reach(position);
    }
  }
}
