import type { UserId } from "@insula/protocol";
import { OverloadedError } from "@insula/runtime";
import { ConflictError } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { findRecord, type Presence, type PresenceRecord, replaceRecord } from "./records.ts";
import { readClaims, readLastActive } from "./signs-of-life.ts";

export const TIMER_QUEUE = "presence";

/** Servers take a remote user to be offline after half an hour without news, so ours is repeated sooner. */
const REMOTE_TIMEOUT_MS = 30 * 60_000;
const REPEAT_MS = 20 * 60_000;
const MAX_ROUNDS = 20;

interface Verdict {
  /** Left out if the record is right as it is. */
  readonly update?: Presence;
  /** When the passing of time could next make it wrong. */
  readonly reviewAt: number;
}

/**
 * Brings the user's record into line with their signs of life, and sets the timer for the next look. `given` is
 * stored whatever those say. Every write is followed by another look, so racing replicas end in agreement.
 */
export async function settle(tenant: Tenant, userId: UserId, given?: Partial<Presence>): Promise<void> {
  let pending = given;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const record = await findRecord(tenant, userId);
    const { update, reviewAt } = tenant.owns(userId)
      ? await judgeLocal(tenant, record)
      : judgeRemote(tenant, record);
    if (update === undefined && pending === undefined) {
      if (record.state !== "offline") await tenant.cache.setTimer(TIMER_QUEUE, userId, reviewAt);
      return;
    }
    try {
      await replaceRecord(tenant, record, { ...(update ?? record), ...pending });
      pending = undefined;
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
    }
  }
  throw new OverloadedError("A user's presence is changing too quickly");
}

/** https://spec.matrix.org/v1.19/client-server-api/#idle-timeout */
async function judgeLocal(tenant: Tenant, record: PresenceRecord): Promise<Verdict> {
  const [byDevice, activeAt] = await Promise.all([
    readClaims(tenant, record.userId),
    readLastActive(tenant, record.userId),
  ]);
  const now = tenant.clock.now();
  const claims = [...byDevice.values()];
  const lastActiveAt = Math.max(activeAt, record.lastActiveAt);
  const idleAt = lastActiveAt + tenant.settings.presence.idle_after_ms;
  const repeatAt = record.updatedAt + REPEAT_MS;
  const online = now < idleAt && claims.some((claim) => claim.state === "online");
  const state = online ? "online" : claims.length > 0 ? "unavailable" : "offline";

  const reviewAt = claims.reduce((at, { until }) => Math.min(at, until), online ? idleAt : Infinity);
  const isRight = state === record.state && (state === "offline" || now < repeatAt);
  return {
    update: isRight ? undefined : { ...record, state, lastActiveAt, currentlyActive: online },
    reviewAt: Math.min(reviewAt, repeatAt),
  };
}

function judgeRemote(tenant: Tenant, record: PresenceRecord): Verdict {
  const reviewAt = record.updatedAt + REMOTE_TIMEOUT_MS;
  if (record.state === "offline" || tenant.clock.now() < reviewAt) return { reviewAt };
  return { update: { ...record, state: "offline", currentlyActive: false }, reviewAt };
}
