import { ignoredUsers, invitePolicyOf } from "@insula/accounts/account-data";
import { membershipOf, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { listEvents } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { roomsOfUser } from "../state/members.ts";
import { unreadIn } from "./unread.ts";
import { type Alert, alertFor, readVerdicts } from "./verdict.ts";

export interface Notification extends Alert {
  readonly event: StoredEvent;
  /** An invite is unread until it is answered. An event from before the user last joined is never unread. */
  readonly isUnread: boolean;
}

/** Rules that notify of little give a short page rather than a long search. */
const MAX_ROUNDS = 10;
const CHUNK = 200;

export function isInviteFor(event: StoredEvent, userId: UserId): boolean {
  return membershipOf(event) === "invite" && event.pdu.state_key === userId;
}

/** Those of the events, in order, that notify a user who was in their room. */
export async function notificationsAmong(
  tenant: Tenant,
  userId: UserId,
  events: readonly StoredEvent[],
): Promise<Notification[]> {
  const [verdicts, ignored, invitePolicy, rooms] = await Promise.all([
    readVerdicts(tenant, events),
    ignoredUsers(tenant, userId),
    invitePolicyOf(tenant, userId),
    roomsOfUser(tenant, userId),
  ]);
  const found = events.flatMap((event) => {
    const { sender } = event.pdu;
    const alert = alertFor(verdicts.get(event.verdict ?? ""), userId);
    const isUnwanted =
      sender === userId ||
      (isInviteFor(event, userId) ? invitePolicy(sender) !== "allow" : ignored.has(sender));
    if (alert === undefined || isUnwanted || event.redactedBy !== undefined) return [];
    return { ...alert, event, room: rooms.get(event.roomId) };
  });
  const joined = new Set(found.flatMap(({ room }) => (room?.membership === "join" ? room : [])));
  const unread = await unreadIn(tenant, userId, [...joined]);
  return found.map(({ room, event, ...alert }) => ({
    ...alert,
    event,
    isUnread: isInviteFor(event, userId)
      ? room?.eventNid === event.nid
      : unread.get(event.roomId)?.includes(event) === true,
  }));
}

/** The user's unread notifications in all rooms, open invites included. */
export async function badgeOf(tenant: Tenant, userId: UserId): Promise<number> {
  const rooms = [...(await roomsOfUser(tenant, userId)).values()];
  const invites = await listEvents(
    tenant,
    rooms.flatMap(({ membership, eventNid }) => (membership === "invite" ? eventNid : [])),
  );
  const unread = await unreadIn(
    tenant,
    userId,
    rooms.filter(({ membership }) => membership === "join"),
  );
  let badge = (await notificationsAmong(tenant, userId, invites)).length;
  for (const { total } of unread.values()) badge += total.notifications;
  return badge;
}

interface PageQuery {
  readonly upTo: number;
  readonly limit: number;
  readonly onlyHighlights: boolean;
}

/** Newest first. `next` is where the following page starts, unless there is surely none. */
export async function listNotifications(
  tenant: Tenant,
  userId: UserId,
  { upTo, limit, onlyHighlights }: PageQuery,
): Promise<{ notifications: Notification[]; next: number | undefined }> {
  const roomNids = Array.from((await roomsOfUser(tenant, userId)).values(), ({ roomNid }) => roomNid);
  const found: Notification[] = [];
  let next: number | undefined = upTo;
  for (let round = 0; round < MAX_ROUNDS && next !== undefined && found.length <= limit; round++) {
    const rows: { nid: number; position: number }[] = await tenant.db.rows(sql`
      SELECT nid, position FROM room_state s, LATERAL (
        SELECT nid, position FROM events
        WHERE tenant_id = $tenant AND room_nid = s.room_nid AND position >= from_position
          AND position <= least(${next}::bigint, CASE membership WHEN 'join' THEN to_position - 1 ELSE from_position END)
          AND ${onlyHighlights ? sql`verdict LIKE '%"highlight"%'` : sql`true`}
        ORDER BY position DESC LIMIT ${CHUNK}
      ) seen
      WHERE s.tenant_id = $tenant AND state_key = ${userId} AND membership IN ('join', 'invite')
        AND room_nid = ANY (${roomNids}::bigint[])
      ORDER BY position DESC LIMIT ${CHUNK}`);
    const events = await listEvents(
      tenant,
      rows.map(({ nid }) => nid),
    );
    const chunk = await notificationsAmong(tenant, userId, events);
    for (const each of chunk) if (each.isHighlight || !onlyHighlights) found.push(each);
    const last = rows[CHUNK - 1];
    next = last && last.position - 1;
  }
  return { notifications: found.slice(0, limit), next: found[limit]?.event.position ?? next };
}
