import { USER_CHANGE } from "@insula/accounts";
import type { UserId } from "@insula/protocol";
import { guard, positionOf, sql } from "@insula/store";
import { announceJob, jobKind, jobStatement, localCache, type Tenant } from "@insula/tenants";
import { z } from "zod";

/** The presence of `userId`, local or remote, changed. It concerns them and whoever is in their joined rooms. */
export const PRESENCE_CHANGE = "presence";
export const MAX_STATUS_BYTES = 1024;

export const PresenceState = z.enum(["online", "unavailable", "offline"]);
export type PresenceState = z.output<typeof PresenceState>;

/** What others have been told. It is written when that changes, never for a mere sign of life. */
export interface Presence {
  readonly state: PresenceState;
  readonly statusMsg: string | null;
  /** 0 if unknown. */
  readonly lastActiveAt: number;
  readonly currentlyActive: boolean;
}

export interface PresenceRecord extends Presence {
  readonly userId: UserId;
  readonly updatedAt: number;
  /** 0 for a user who has never been seen. */
  readonly position: number;
}

export const RECORD_COLUMNS = sql`
  user_id AS "userId", state, status_msg AS "statusMsg", last_active_at AS "lastActiveAt",
  currently_active AS "currentlyActive", updated_at AS "updatedAt", position`;

/** One for each tenant, for as long as any of its users is not offline. */
export const presenceTimers = jobKind("presence-timers", z.null());

const cachedRecords = localCache<PresenceRecord>({
  share: 0.01,
  perClient: 500,
  sizeOf: ({ userId, statusMsg }) => 120 + userId.length + 2 * (statusMsg?.length ?? 0),
  onChange({ kind, userId }, cache) {
    // Erasing an account takes its status message away.
    if ((kind === PRESENCE_CHANGE || kind === USER_CHANGE) && userId !== undefined) cache.delete(userId);
  },
});

function neverSeen(userId: UserId): PresenceRecord {
  const unseen = { state: "offline", statusMsg: null, lastActiveAt: 0, currentlyActive: false } as const;
  return { ...unseen, userId, updatedAt: 0, position: 0 };
}

export function findRecords(
  tenant: Tenant,
  userIds: readonly UserId[],
): Promise<Map<UserId, PresenceRecord>> {
  return cachedRecords(tenant).getMany(userIds, async (missing) => {
    const stored = await tenant.db.rows(sql<PresenceRecord>`
      SELECT ${RECORD_COLUMNS} FROM presence WHERE tenant_id = $tenant AND user_id = ANY (${missing}::text[])`);
    return new Map([...missing.map(neverSeen), ...stored].map((record) => [record.userId, record]));
  });
}

export async function findRecord(tenant: Tenant, userId: UserId): Promise<PresenceRecord> {
  return (await findRecords(tenant, [userId])).get(userId) ?? neverSeen(userId);
}

/** The same for every caller within a tick, so that scheduling the job again never puts it off. */
export function nextTick(tenant: Tenant): number {
  const tickMs = Math.ceil(tenant.settings.presence.offline_after_ms / 3);
  return (Math.floor(tenant.clock.now() / tickMs) + 1) * tickMs;
}

/** Throws a `ConflictError` if `before` is no longer the stored record. */
export async function replaceRecord(tenant: Tenant, before: PresenceRecord, after: Presence): Promise<void> {
  const change = { kind: PRESENCE_CHANGE, userId: before.userId };
  const store = guard(sql`
    INSERT INTO presence
      (tenant_id, user_id, position, updated_at, state, status_msg, last_active_at, currently_active)
    VALUES ($tenant, ${before.userId}, ${positionOf(change)}, ${tenant.clock.now()}, ${after.state},
      ${after.statusMsg}, ${after.lastActiveAt}, ${after.currentlyActive})
    ON CONFLICT (tenant_id, user_id) DO UPDATE
    SET position = excluded.position, updated_at = excluded.updated_at, state = excluded.state,
      status_msg = excluded.status_msg, last_active_at = excluded.last_active_at,
      currently_active = excluded.currently_active
    WHERE presence.position = ${before.position}
    RETURNING 1`);
  const at = nextTick(tenant);
  const arrives = before.state === "offline" && after.state !== "offline";
  const timers = arrives ? [jobStatement(tenant, presenceTimers, { key: "", payload: null, at })] : [];
  try {
    await tenant.commit({ changes: [change], statements: [store, ...timers] });
  } finally {
    // After a conflict, the winner's change may not have been announced yet.
    cachedRecords(tenant).delete(before.userId);
  }
  if (arrives) announceJob(tenant, presenceTimers, at);
}
