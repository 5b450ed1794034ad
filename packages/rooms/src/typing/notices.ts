// https://spec.matrix.org/v1.19/client-server-api/#typing-notifications
import { topic } from "@insula/bus";
import { RoomId, UserId } from "@insula/protocol";
import { type Tenant, unlessUnavailable } from "@insula/tenants";
import { z } from "zod";

const MAX_TIMEOUT_MS = 60_000;
/** How long a notice is remembered after it ends, so that a client also hears of typing that it missed. */
export const LINGER_MS = 30_000;
/** Notices are filed under the period in which they were made. Old files expire whole, so nobody prunes. */
const PERIOD_MS = MAX_TIMEOUT_MS + LINGER_MS;

/** The user, local or remote, is typing until that time. One who has stopped has a time in the past. */
const Notice = z.object({ roomId: RoomId, userId: UserId, until: z.number() });
export type Notice = z.output<typeof Notice>;

export const typingTopic = topic("typing", Notice);

const fileAt = (time: number): string => `typing:${Math.floor(time / PERIOD_MS)}`;

/** A timeout of 0 stops the typing. The caller checks that the user is in the room. */
export async function setTyping(
  tenant: Tenant,
  roomId: RoomId,
  userId: UserId,
  timeoutMs: number,
): Promise<void> {
  const now = tenant.clock.now();
  const notice = { roomId, userId, until: now + Math.min(timeoutMs, MAX_TIMEOUT_MS) };
  await unlessUnavailable(
    tenant.cache.setField(fileAt(now), `${roomId}\0${userId}`, JSON.stringify(notice), 2 * PERIOD_MS),
  );
  tenant.bus.publish(typingTopic, notice);
}

/** Older notices come before those that replace them. Undefined while the cache is down. */
export async function loadNotices(tenant: Tenant): Promise<Notice[] | undefined> {
  const now = tenant.clock.now();
  // The next period has begun already for a replica whose clock is ahead.
  const names = [now - PERIOD_MS, now, now + PERIOD_MS].map(fileAt);
  const files = await unlessUnavailable(tenant.cache.fieldsOfMany(names));
  return files?.flatMap((file) => [...file.values()].map((json) => Notice.parse(JSON.parse(json))));
}
