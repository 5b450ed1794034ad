import { type Pusher, unsubscribeUrl } from "@insula/accounts/pushers";
import { sendEmail } from "@insula/accounts/threepids";
import { tenantName } from "@insula/http/pages";
import { stringAt, type UserId } from "@insula/protocol";
import type { StoredEvent } from "@insula/rooms";
import { isInviteFor, type Notification } from "@insula/rooms/notifications";
import { DAY_MS } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { labelsOf } from "./labels.ts";
import { dequeue, pace, readBacklog } from "./queue.ts";

const MAX_BACKLOG = 500;
const MAX_ROOMS = 10;
const LINES_PER_ROOM = 5;

/** Mails what has stayed unread for the tenant's delay. Gives the time to look again, if that has yet to pass. */
export async function sendDigest(tenant: Tenant, pusher: Pusher, to: string): Promise<number | undefined> {
  const backlog = await readBacklog(tenant, pusher, MAX_BACKLOG);
  if (backlog === undefined) return undefined;
  const { unread, last, queuedAt } = backlog;
  const { email, email_digests: digests } = tenant.settings;
  if (unread.length === 0 || email === undefined) {
    await tenant.db.run(dequeue(pusher, last), pace(pusher, 0, 0));
    return undefined;
  }
  const now = tenant.clock.now();
  const dueAt = queuedAt + digests.delay_ms;
  if (dueAt > now) return dueAt;

  const link = unsubscribeUrl(tenant, pusher.id);
  const { subject, text } = await compose(tenant, pusher.userId, unread);
  await sendEmail(tenant, {
    to,
    subject,
    text: `${text}\n\n-- \nThis is for ${pusher.userId}. To stop these emails:\n${link}\n`,
    headers: { "list-unsubscribe": `<${link}>`, "list-unsubscribe-post": "List-Unsubscribe=One-Click" },
  });
  // Someone who is away gets ever fewer, down to one a day.
  const streak = now - pusher.waitUntil > DAY_MS ? 1 : pusher.streak + 1;
  const gap = Math.min(digests.delay_ms * 4 ** streak, DAY_MS);
  await tenant.db.run(dequeue(pusher, last), pace(pusher, streak, now + gap));
  return undefined;
}

async function compose(
  tenant: Tenant,
  userId: UserId,
  unread: readonly Notification[],
): Promise<{ subject: string; text: string }> {
  const byRoom = new Map<string, StoredEvent[]>();
  for (const { event } of unread.toReversed())
    byRoom.set(event.roomId, [event, ...(byRoom.get(event.roomId) ?? [])]);
  const rooms = await Promise.all(
    [...byRoom].slice(0, MAX_ROOMS).map(([roomId, events]) => describeRoom(tenant, userId, roomId, events)),
  );
  const unlisted = byRoom.size - rooms.length;
  const where = byRoom.size === 1 ? rooms[0]?.where : `in ${byRoom.size} rooms`;
  return {
    subject: `[${tenantName(tenant)}] ${plural(unread.length, "notification")} ${where}`,
    text: [
      ...rooms.map(({ text }) => text),
      ...(unlisted > 0 ? [`And ${plural(unlisted, "more room")}.`] : []),
    ].join("\n\n"),
  };
}

async function describeRoom(
  tenant: Tenant,
  userId: UserId,
  roomId: string,
  events: readonly StoredEvent[],
): Promise<{ where: string; text: string }> {
  const { include_content: withContent, room_link: roomLink } = tenant.settings.email_digests;
  const lines = events.length > LINES_PER_ROOM ? [`(${events.length - LINES_PER_ROOM} earlier)`] : [];
  let where = "";
  for (const event of events.slice(-LINES_PER_ROOM)) {
    const { roomName, roomAlias, senderName } = await labelsOf(tenant, userId, event);
    const [room, sender] = [roomName ?? roomAlias, oneLine(senderName ?? event.pdu.sender, 60)];
    where = room === undefined ? `from ${sender}` : `in ${oneLine(room, 60)}`;
    const body =
      withContent && event.pdu.type === "m.room.message" ? stringAt(event.pdu.content, "body") : undefined;
    if (isInviteFor(event, userId)) lines.push(`${sender} invited you`);
    else lines.push(body === undefined ? `${sender} sent a message` : `${sender}: ${oneLine(body, 300)}`);
  }
  const text = [
    `Unread ${where}`,
    ...lines.map((line) => `  ${line}`),
    roomLink + encodeURIComponent(roomId),
  ].join("\n");
  return { where, text };
}

/** So that no one's words can pass for a line of ours. */
function oneLine(text: string, maxLength: number): string {
  const line = text.replaceAll(/[\s\p{Cc}]+/gu, " ").trim();
  return line.length > maxLength ? `${line.slice(0, maxLength).toWellFormed()}…` : line;
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
