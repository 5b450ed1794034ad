import { queryCount, type Requester } from "@insula/http";
import {
  byteLength,
  forbidden,
  invalidParam,
  type JsonObject,
  MatrixError,
  MAX_EVENT_BYTES,
  maxStateKeyBytes,
  type RoomId,
  stringAt,
  stringifyJson,
  tooLarge,
  type UserId,
} from "@insula/protocol";
import { findRoom, transactionOf } from "@insula/rooms";
import { randomToken } from "@insula/runtime";
import { type Queries, sql } from "@insula/store";
import { announceJob, jobStatement, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { sendDueEvents } from "./sending.ts";

export interface EventToDelay {
  readonly roomId: RoomId;
  readonly type: string;
  readonly stateKey?: string;
  readonly content: JsonObject;
  readonly txnId?: string;
}

const MAX_FINALISED = 1000;
const MAX_TYPE_BYTES = 255;

type RequestPath = Pick<EventToDelay, "roomId" | "type" | "txnId">;

function txnKeyOf(requester: Requester, { roomId, type, txnId }: RequestPath): string | null {
  return txnId === undefined ? null : transactionOf(requester, ["delayed", roomId, type], txnId).key;
}

/** The answer to an earlier request with the same transaction id. */
export function scheduledEarlier(
  db: Queries,
  requester: Requester,
  path: RequestPath,
): Promise<{ delay_id: string } | undefined> {
  return db.first(sql`
    SELECT delay_id FROM delayed_events WHERE tenant_id = $tenant AND txn_key = ${txnKeyOf(requester, path)}`);
}

/** Gives the delay id. Whether the user may send the event is judged when it is sent. */
export async function scheduleEvent(
  tenant: Tenant,
  requester: Requester,
  event: EventToDelay,
  delayMs: number,
): Promise<string> {
  const { max_delay_ms: maxDelayMs, max_scheduled: maxScheduled } = tenant.settings.delayed_events;
  if (maxScheduled === 0) throw forbidden("This server does not allow delayed events");
  if (delayMs > maxDelayMs) throw forbidden(`The delay may be at most ${maxDelayMs} ms`);
  const { roomId, type, stateKey } = event;
  const content = stringifyJson(event.content);
  await checkEvent(tenant, event, content);
  const sender = requester.userId;
  const txnKey = txnKeyOf(requester, event);

  // Taking turns makes the limit exact, and lets a repeated request see the first.
  const delayId = await tenant.db.transaction(`delayed events of ${sender}`, async (tx) => {
    const earlier = await scheduledEarlier(tx, requester, event);
    if (earlier !== undefined) return earlier.delay_id;
    await requireFreeSlot(tenant, tx, sender);
    const newId = randomToken("d");
    await tx.run(
      sql`
        INSERT INTO delayed_events
          (tenant_id, delay_id, sender, room_id, type, state_key, content, delay_ms, due_at, txn_key)
        VALUES ($tenant, ${newId}, ${sender}, ${roomId}, ${type}, ${stateKey}, ${content}, ${delayMs},
          ${tenant.clock.now() + delayMs}, ${txnKey})`,
      sql`
        DELETE FROM delayed_events WHERE tenant_id = $tenant AND delay_id IN (
          SELECT delay_id FROM delayed_events
          WHERE tenant_id = $tenant AND sender = ${sender} AND finalised_at IS NOT NULL
          ORDER BY finalised_at DESC OFFSET ${MAX_FINALISED})`,
      jobStatement(tenant, sendDueEvents, { key: roomId, payload: null }),
    );
    return newId;
  });
  announceJob(tenant, sendDueEvents);
  return delayId;
}

async function requireFreeSlot(tenant: Tenant, tx: Queries, sender: UserId): Promise<void> {
  const { max_scheduled: max } = tenant.settings.delayed_events;
  const scheduled = await tx.first(sql<{ count: number; soonest: number }>`
    SELECT count(*), min(due_at) AS soonest FROM delayed_events
    WHERE tenant_id = $tenant AND sender = ${sender} AND finalised_at IS NULL`);
  if (scheduled === undefined || scheduled.count < max) return;
  throw new MatrixError(429, "M_LIMIT_EXCEEDED", `A user may have at most ${max} delayed events waiting`, {
    retry_after_ms: Math.max(scheduled.soonest - tenant.clock.now(), 1),
  });
}

/** How deployed clients delay an ordinary send. */
export const DelayQuery = z
  .object({ "org.matrix.msc4140.delay": queryCount(Infinity).optional() })
  .transform((query) => ({ delayMs: query["org.matrix.msc4140.delay"] }));

/** Refuses at once what could never be sent. */
async function checkEvent(tenant: Tenant, event: EventToDelay, json: string): Promise<void> {
  const { roomId, type, stateKey, content } = event;
  if (byteLength(json) > MAX_EVENT_BYTES)
    throw tooLarge(`An event may hold at most ${MAX_EVENT_BYTES} bytes`);
  if (byteLength(type) > MAX_TYPE_BYTES)
    throw tooLarge(`An event's type may hold at most ${MAX_TYPE_BYTES} bytes`);
  if (stateKey !== undefined) {
    const limit = maxStateKeyBytes((await findRoom(tenant, roomId))?.version);
    if (byteLength(stateKey) > limit) throw tooLarge(`An event's state key may hold at most ${limit} bytes`);
  }
  const membership = stringAt(content, "membership");
  if (type === "m.room.member" && membership !== "leave" && membership !== "ban") {
    throw invalidParam(
      "Only a leave or a ban can be delayed: other memberships may need another server's word",
    );
  }
}

/** The deployed form. Its clients lower a delay that is too long, but only if they are told in this way. */
export async function scheduleSend(
  tenant: Tenant,
  requester: Requester,
  event: EventToDelay,
  delayMs: number,
): Promise<{ delay_id: string }> {
  const { max_delay_ms: max } = tenant.settings.delayed_events;
  if (delayMs > max) {
    throw new MatrixError(400, "M_UNKNOWN", `The delay may be at most ${max} ms`, {
      "org.matrix.msc4140.errcode": "M_MAX_DELAY_EXCEEDED",
      "org.matrix.msc4140.max_delay": max,
    });
  }
  return { delay_id: await scheduleEvent(tenant, requester, event, delayMs) };
}
