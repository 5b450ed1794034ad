import { findUser } from "@insula/accounts";
import type { Pusher } from "@insula/accounts/pushers";
import { listEvents } from "@insula/rooms";
import { type Notification, notificationsAmong } from "@insula/rooms/notifications";
import { sql, type Statement } from "@insula/store";
import { jobKind, type Tenant } from "@insula/tenants";
import { z } from "zod";

/** Keyed by the pusher's id. */
export const pusherJob = jobKind("deliver-to-pusher", z.null());

/** Longer than a digest can be put off for. */
const KEPT_MS = 3 * 24 * 60 * 60_000;

export interface Entry {
  readonly pusherId: string;
  readonly position: number;
  readonly nid: number;
}

export function enqueue(tenant: Tenant, entries: readonly Entry[]): Statement {
  return sql`
    INSERT INTO pusher_queue (tenant_id, expires_at, pusher_id, position, event_nid)
    SELECT $tenant, ${tenant.clock.now() + KEPT_MS}, * FROM unnest(
      ${entries.map(({ pusherId }) => pusherId)}::text[],
      ${entries.map(({ position }) => position)}::bigint[],
      ${entries.map(({ nid }) => nid)}::bigint[]
    )`;
}

export interface Backlog {
  /** Oldest first. */
  readonly unread: readonly Notification[];
  /** The position of the last entry, whether or not that is still unread. */
  readonly last: number;
  /** When the first unread one was queued. */
  readonly queuedAt: number;
}

/** What is still worth sending of a queue's newest entries, if it has any. Older ones are passed over. */
export async function readBacklog(
  tenant: Tenant,
  pusher: Pusher,
  limit: number,
): Promise<Backlog | undefined> {
  const rows = await tenant.db.rows(sql<{ position: number; nid: number; expires_at: number }>`
    SELECT position, event_nid AS nid, expires_at FROM pusher_queue
    WHERE tenant_id = $tenant AND pusher_id = ${pusher.id} AND position > ${pusher.since}
    ORDER BY position DESC LIMIT ${limit}`);
  const last = rows[0]?.position;
  if (last === undefined) return undefined;
  // Another replica may have queued what this one has yet to hear of.
  await tenant.feed.reach(last);
  const isLocked = (await findUser(tenant, pusher.userId))?.locked !== false;
  const events = await listEvents(tenant, isLocked ? [] : rows.map(({ nid }) => nid).toReversed());
  const unread = (await notificationsAmong(tenant, pusher.userId, events)).filter(({ isUnread }) => isUnread);
  const oldest = rows.find(({ nid }) => nid === unread[0]?.event.nid);
  // In a busy room the newest entries are always recent, and the user has been behind for longer.
  const first =
    oldest !== undefined && oldest === rows[limit - 1] ? await firstEntry(tenant, pusher) : oldest;
  return { unread, last, queuedAt: (first?.expires_at ?? KEPT_MS) - KEPT_MS };
}

function firstEntry(tenant: Tenant, { id }: Pusher): Promise<{ expires_at: number } | undefined> {
  return tenant.db.first(sql`
    SELECT expires_at FROM pusher_queue WHERE tenant_id = $tenant AND pusher_id = ${id} ORDER BY position LIMIT 1`);
}

export function dequeue({ id }: Pusher, upTo: number): Statement {
  return sql`DELETE FROM pusher_queue WHERE tenant_id = $tenant AND pusher_id = ${id} AND position <= ${upTo}`;
}

/** Does nothing if the pusher has been set again meanwhile, which gives it a fresh start. */
export function pace({ id, setAt }: Pusher, streak: number, waitUntil: number): Statement {
  return sql`
    UPDATE pushers SET streak = ${streak}, wait_until = ${waitUntil}
    WHERE tenant_id = $tenant AND pusher_id = ${id} AND set_at = ${setAt}`;
}

/** For the digests of users who are reading again. */
export function resetPace(pusherIds: readonly string[]): Statement {
  return sql`
    UPDATE pushers SET streak = 0, wait_until = 0
    WHERE tenant_id = $tenant AND pusher_id = ANY (${pusherIds}::text[]) AND streak > 0`;
}
