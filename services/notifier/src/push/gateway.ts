// https://spec.matrix.org/v1.19/push-gateway-api/#post_matrixpushv1notify
import { deletePusher, type Pusher } from "@insula/accounts/pushers";
import { type Egress, EgressError } from "@insula/http";
import { type JsonObject, membershipOf, objectAt, stringAt, stringifyJson, tweaksOf } from "@insula/protocol";
import { badgeOf, type Notification } from "@insula/rooms/notifications";
import { backOffMs, counter } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { labelsOf } from "./labels.ts";
import { dequeue, pace, readBacklog } from "./queue.ts";

/** A device that is further behind than this is told only of the newest. */
const MAX_BACKLOG = 100;
/** After this many, other pushers have their turn, and what has been read or redacted is looked at again. */
const PUSHES_A_TURN = 5;
const WAITS = { firstMs: 1000, maxMs: 60 * 60_000, spread: true };
/** After about a day, what has been waiting is dropped, and only something new brings another attempt. */
const MAX_FAILURES = 36;
/** A notification that a live gateway will never take must not stop its queue. */
const REFUSED_FOR_ITS_CONTENT = new Set([400, 413, 422]);

const pushes = counter("pushes_sent_total", "Requests to push gateways", ["result"]);

interface Context {
  readonly tenant: Tenant;
  readonly egress: Egress;
  readonly signal: AbortSignal;
}

type Result = "sent" | "refused" | "rejected" | "failed";

/** Sends what is queued, in order, and then the badge if it has fallen. Gives the time to try again, if need be. */
export async function serveGateway(context: Context, pusher: Pusher): Promise<number | undefined> {
  const { tenant } = context;
  const backlog = await readBacklog(tenant, pusher, MAX_BACKLOG);
  const unread = backlog?.unread ?? [];
  const badge = unread.length > 0 || pusher.badge > 0 ? await badgeOf(tenant, pusher.userId) : 0;
  const due = unread.length === 0 && badge < pusher.badge ? [undefined] : unread.slice(0, PUSHES_A_TURN);

  let { streak } = pusher;
  for (const notification of due) {
    const result = await notify(context, pusher, await payloadOf(tenant, pusher, badge, notification));
    if (result === "rejected") return deletePusher(tenant, pusher.id).then(() => undefined);
    if (result === "failed") return backOff(tenant, pusher, streak, backlog?.last ?? 0);
    const [kept] = await tenant.db.rows(sql<{ set_at: number }>`
      WITH done AS (${dequeue(pusher, notification?.event.position ?? 0)})
      UPDATE pushers SET badge = ${badge}, streak = 0 WHERE tenant_id = $tenant AND pusher_id = ${pusher.id}
      RETURNING set_at`);
    // It has been deleted, as by a logout, or now names another gateway.
    if (kept?.set_at !== pusher.setAt) return tenant.clock.now();
    streak = 0;
  }
  if (unread.length > PUSHES_A_TURN) return tenant.clock.now();
  if (backlog !== undefined && backlog.last !== unread.at(-1)?.event.position)
    await tenant.db.run(dequeue(pusher, backlog.last));
  return undefined;
}

async function backOff(
  tenant: Tenant,
  pusher: Pusher,
  failures: number,
  last: number,
): Promise<number | undefined> {
  const at = tenant.clock.now() + backOffMs(failures, WAITS);
  const givesUp = failures >= MAX_FAILURES;
  await tenant.db.run(pace(pusher, failures + 1, at), ...(givesUp ? [dequeue(pusher, last)] : []));
  return givesUp ? undefined : at;
}

/** A gateway may take far less than an event can hold. The spec lets `content` be left out, and a device can fetch it. */
async function notify(context: Context, pusher: Pusher, payload: JsonObject): Promise<Result> {
  const result = await post(context, pusher, payload);
  pushes.inc({ result });
  const isWorthRepeating = result === "refused" && payload.content !== undefined;
  return isWorthRepeating ? notify(context, pusher, { ...payload, content: undefined }) : result;
}

async function post(
  { tenant, egress, signal }: Context,
  { description }: Pusher,
  payload: JsonObject,
): Promise<Result> {
  const body = stringifyJson({ notification: payload });
  try {
    const { status, body: answer } = await egress.request({
      url: stringAt(objectAt(description, "data"), "url") ?? "",
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
      maxBytes: 64 * 1024,
      signal,
    });
    if (status >= 300) return REFUSED_FOR_ITS_CONTENT.has(status) ? "refused" : "failed";
    return rejectedIn(answer).includes(description.pushkey) ? "rejected" : "sent";
  } catch (error) {
    signal.throwIfAborted();
    if (!(error instanceof EgressError)) throw error;
    tenant.logger.debug({ err: error }, "a push gateway could not be reached");
    return "failed";
  }
}

const Answer = z.object({ rejected: z.array(z.unknown()) });

/** A gateway that took the notification must not get it again, however oddly it answered. */
function rejectedIn(answer: Buffer): unknown[] {
  try {
    return Answer.parse(JSON.parse(answer.toString())).rejected;
  } catch {
    return [];
  }
}

async function payloadOf(
  tenant: Tenant,
  { description, setAt, userId }: Pusher,
  badge: number,
  notification: Notification | undefined,
): Promise<JsonObject> {
  const { app_id, pushkey } = description;
  const data = objectAt(description, "data");
  const device = { app_id, pushkey, pushkey_ts: Math.floor(setAt / 1000), data: { ...data, url: undefined } };
  // The spec would leave a zero out, but gateways clear a badge only when they are given one.
  const counts = { unread: badge };
  if (notification === undefined) return { counts, prio: "low", devices: [device] };

  const { event, actions, isHighlight } = notification;
  const { type, sender, content, state_key: stateKey } = event.pdu;
  const tweaks = tweaksOf(actions);
  // Only the device can tell whether an encrypted message is urgent.
  const isUrgent = isHighlight || tweaks.sound !== undefined || type === "m.room.encrypted";
  const bare = { event_id: event.eventId, room_id: event.roomId, counts, prio: isUrgent ? "high" : "low" };
  if (data?.format === "event_id_only") return { ...bare, devices: [device] };

  const { roomName, roomAlias, senderName } = await labelsOf(tenant, userId, event);
  const membership = membershipOf(event);
  return {
    ...bare,
    type,
    sender,
    content,
    membership,
    user_is_target: membership && stateKey === userId,
    sender_display_name: senderName,
    room_name: roomName,
    room_alias: roomAlias,
    devices: [{ ...device, tweaks }],
  };
}
