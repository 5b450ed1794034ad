import {
  type EventId,
  type JsonObject,
  JsonObjectSchema,
  type MatrixError,
  parseJson,
  type RoomId,
  type UserId,
} from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

export interface DelayedEvent {
  readonly delayId: string;
  readonly sender: UserId;
  readonly roomId: RoomId;
  readonly type: string;
  readonly stateKey: string | null;
  /** JSON. */
  readonly content: string;
  readonly delayMs: number;
  readonly dueAt: number;
  /** Null while it is scheduled. */
  readonly finalisedAt: number | null;
  readonly eventId: EventId | null;
  /** JSON. A finalised event with neither this nor an id was cancelled. */
  readonly error: string | null;
}

const KEPT_MS = 7 * 24 * 60 * 60_000;

function select(condition: Statement): Statement<DelayedEvent> {
  return sql`
    SELECT delay_id AS "delayId", sender, room_id AS "roomId", type, state_key AS "stateKey", content,
      delay_ms AS "delayMs", due_at AS "dueAt", finalised_at AS "finalisedAt", event_id AS "eventId", error
    FROM delayed_events WHERE tenant_id = $tenant AND ${condition}`;
}

export function findDelayed(tenant: Tenant, delayId: string): Promise<DelayedEvent | undefined> {
  return tenant.db.first(select(sql`delay_id = ${delayId}`));
}

/** Soonest first. */
export function scheduledBy(tenant: Tenant, sender: UserId): Promise<DelayedEvent[]> {
  return tenant.db.rows(select(sql`sender = ${sender} AND finalised_at IS NULL ORDER BY due_at`));
}

export function nextInRoom(tenant: Tenant, roomId: string): Promise<DelayedEvent | undefined> {
  return tenant.db.first(select(sql`room_id = ${roomId} AND finalised_at IS NULL ORDER BY due_at LIMIT 1`));
}

export function contentOf({ content }: DelayedEvent): JsonObject {
  return JsonObjectSchema.parse(parseJson(content));
}

interface Outcome {
  readonly eventId?: EventId;
  readonly error?: MatrixError;
  /** Leave the event alone unless it is due by then. */
  readonly dueBy?: number;
}

/** Returns a row only if the event was still scheduled, so each is finalised once. */
export function finaliseStatement(
  tenant: Tenant,
  delayId: string,
  { eventId, error, dueBy }: Outcome,
): Statement {
  const now = tenant.clock.now();
  const errorJson = error && JSON.stringify({ ...error.extra, errcode: error.errcode, error: error.message });
  return sql`
    UPDATE delayed_events
    SET finalised_at = ${now}, expires_at = ${now + KEPT_MS}, event_id = ${eventId}, error = ${errorJson}
    WHERE tenant_id = $tenant AND delay_id = ${delayId} AND finalised_at IS NULL
      AND due_at <= coalesce(${dueBy}, due_at)
    RETURNING 1`;
}

/** Says whether the event was still scheduled. The room's job finds the new time when it wakes at the old one. */
export async function restartDelay(tenant: Tenant, delayId: string): Promise<boolean> {
  const restarted = await tenant.db.first(sql`
    UPDATE delayed_events SET due_at = ${tenant.clock.now()} + delay_ms
    WHERE tenant_id = $tenant AND delay_id = ${delayId} AND finalised_at IS NULL RETURNING 1`);
  return restarted !== undefined;
}
