// https://github.com/matrix-org/matrix-spec-proposals/pull/4306
// Callers check that the user may see the thread's root.
import { writeOptimistically } from "@insula/accounts";
import { quietUnsubscribedThreads } from "@insula/accounts/push-rules";
import { type EventId, MatrixError, tooLarge, type UserId } from "@insula/protocol";
import { guard, positionOf, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { findEvent } from "../events/load.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import { placeOf } from "../receipts/storage.ts";
import { relationOf } from "../relations/relation.ts";
import { THREAD_SUBSCRIPTION_CHANGE } from "./subscribers.ts";

/** For one user in one room. As many unsubscriptions are remembered. */
const MAX_SUBSCRIPTIONS = 10_000;

export interface Subscription {
  readonly state: "manual" | "automatic" | "unsubscribed";
  readonly position: number;
}

function inRoom(userId: UserId, root: StoredEvent): Statement {
  return sql`tenant_id = $tenant AND room_nid = ${root.roomNid} AND user_id = ${userId}`;
}

export function findSubscription(
  tenant: Tenant,
  userId: UserId,
  root: StoredEvent,
): Promise<Subscription | undefined> {
  return tenant.db.first(sql`
    SELECT state, position FROM thread_subscriptions WHERE ${inRoom(userId, root)} AND event_id = ${root.eventId}`);
}

/** With a `causeId` it is automatic: it yields to a manual one, and to an unsubscription made since that event. */
export async function subscribe(
  tenant: Tenant,
  userId: UserId,
  root: StoredEvent,
  causeId: EventId | undefined,
): Promise<void> {
  const cause = causeId && (await findInThread(tenant, root, causeId));
  await update(tenant, userId, root, async (old) => {
    if (old?.state === "manual") return undefined;
    if (old?.state === "automatic") return cause === undefined ? "manual" : undefined;
    if (old !== undefined && cause !== undefined && placeOf(cause) <= old.position) {
      const errcode = "IO.ELEMENT.MSC4306.M_CONFLICTING_UNSUBSCRIPTION";
      throw new MatrixError(409, errcode, "You unsubscribed from the thread after that event");
    }
    await requireSpace(tenant, userId, root);
    return cause === undefined ? "manual" : "automatic";
  });
}

/** It is stored even when there was no subscription, to stop an automatic one that another device has yet to make. */
export async function unsubscribe(tenant: Tenant, userId: UserId, root: StoredEvent): Promise<void> {
  await update(tenant, userId, root, () => Promise.resolve("unsubscribed"));
  const ended = sql`${inRoom(userId, root)} AND state = 'unsubscribed'`;
  await tenant.db.run(sql`
    DELETE FROM thread_subscriptions WHERE ${ended} AND position <= (
      SELECT position FROM thread_subscriptions WHERE ${ended}
      ORDER BY position DESC OFFSET ${MAX_SUBSCRIPTIONS} LIMIT 1)`);
}

async function findInThread(tenant: Tenant, root: StoredEvent, eventId: EventId): Promise<StoredEvent> {
  const event = await findEvent(tenant, eventId);
  if (event?.roomNid === root.roomNid) {
    // Backfilled history is given no `threadId`.
    const relation = relationOf(event.pdu);
    const threadId = relation?.relType === "m.thread" ? relation.parentId : event.threadId;
    if (threadId === root.eventId) return event;
  }
  throw new MatrixError(
    400,
    "IO.ELEMENT.MSC4306.M_NOT_IN_THREAD",
    `${eventId} is not a reply in that thread`,
  );
}

/** Requests in flight together may each pass, so the limit can be overshot once by that many. */
async function requireSpace(tenant: Tenant, userId: UserId, root: StoredEvent): Promise<void> {
  const held = await tenant.db.first(sql<{ count: number }>`
    SELECT count(*) FROM thread_subscriptions WHERE ${inRoom(userId, root)} AND state <> 'unsubscribed'`);
  if ((held?.count ?? 0) >= MAX_SUBSCRIPTIONS) {
    throw tooLarge(`A user may subscribe to at most ${MAX_SUBSCRIPTIONS} threads in a room`);
  }
}

/** `decide` may run more than once. If it gives undefined, the subscription stays as it is. */
async function update(
  tenant: Tenant,
  userId: UserId,
  root: StoredEvent,
  decide: (old: Subscription | undefined) => Promise<Subscription["state"] | undefined>,
): Promise<void> {
  await writeOptimistically(tenant, `thread-subscriptions:${userId}`, async () => {
    const old = await findSubscription(tenant, userId, root);
    const state = await decide(old);
    if (state === undefined) return;
    const change = { kind: THREAD_SUBSCRIPTION_CHANGE, userId, key: root.eventId };
    const store = sql`
      INSERT INTO thread_subscriptions (tenant_id, room_nid, user_id, event_id, state, position)
      VALUES ($tenant, ${root.roomNid}, ${userId}, ${root.eventId}, ${state}, ${positionOf(change)})
      ON CONFLICT (tenant_id, room_nid, user_id, event_id)
      DO UPDATE SET state = excluded.state, position = excluded.position
      WHERE thread_subscriptions.position = ${old?.position ?? 0}
      RETURNING 1`;
    await tenant.commit({ changes: [change], statements: [guard(store)] });
  });
  // Second, so that the thread is never silent on its way to being subscribed.
  await quietUnsubscribedThreads(tenant, userId);
}
