import type { Endpoint } from "@insula/http";
import { background, DAY_MS } from "@insula/runtime";
import { ConflictError, guard, sql } from "@insula/store";
import { localCache, type Tenant, unlessUnavailable } from "@insula/tenants";
import { isReserved } from "../application-services/namespaces.ts";
import type { User } from "../users/users.ts";
import { ACTIVE_DAYS, dayOf, USAGE_JOB } from "./counts.ts";
import { hasRoom, quotaExceeded, turnAway } from "./limits.ts";

/** What this process last learnt of a user. It holds until `until`, or until the quota is changed. */
interface Verdict {
  readonly admitted: boolean;
  readonly until: number;
  readonly quota: number | undefined;
}

const REFUSAL_KEPT_MS = 60_000;

const verdicts = localCache<Verdict>({ share: 0.01, perClient: 400, sizeOf: () => 60 });

/**
 * Counts the user as active today, which costs each process one write a day. A user for whom the quota has no room
 * may still read and join, so as to see the notice, and leave. Without an endpoint, this is a sign-in.
 */
export async function admitActiveUser(
  tenant: Tenant,
  user: User,
  endpoint?: Pick<Endpoint, "method" | "evenIf" | "rateLimit">,
): Promise<void> {
  if (user.guest || isReserved(tenant, user.userId)) return;
  const now = tenant.clock.now();
  const quota = user.admin ? undefined : tenant.settings.quotas.monthly_active_users;
  let verdict = verdicts(tenant).peek(user.userId);
  if (verdict === undefined || verdict.until <= now || verdict.quota !== quota) {
    const admitted = quota === undefined || (await takePlace(tenant, user, dayOf(now)));
    verdict = { admitted, quota, until: admitted ? (dayOf(now) + 1) * DAY_MS : now + REFUSAL_KEPT_MS };
    verdicts(tenant).set(user.userId, verdict);
    if (quota === undefined) {
      const counted = unlessUnavailable(tenant.db.run(...countAsActive(user, dayOf(now))));
      background(tenant.logger, "count an active user", counted);
    }
  }
  if (verdict.admitted) return;
  if (endpoint && (endpoint.method === "GET" || endpoint.evenIf || endpoint.rateLimit === "join")) return;
  throw quotaExceeded(tenant, "monthly_active_users");
}

async function takePlace(tenant: Tenant, user: User, day: number): Promise<boolean> {
  const hasPlace = guard(sql`
    SELECT WHERE EXISTS (
      SELECT FROM active_days WHERE tenant_id = $tenant AND user_id = ${user.userId} AND day > ${day - ACTIVE_DAYS}
    ) OR ${hasRoom(tenant, "monthly_active_users")}`);
  try {
    // Commits run one at a time, so two users cannot both take the last place.
    await tenant.commit({ changes: [], statements: [hasPlace, ...countAsActive(user, day)] });
    return true;
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    await turnAway(tenant, "monthly_active_users", user.userId);
    return false;
  }
}

function countAsActive({ userId }: User, day: number): ReturnType<typeof sql>[] {
  return [
    sql`
      INSERT INTO active_days (tenant_id, day, user_id, expires_at)
      VALUES ($tenant, ${day}, ${userId}, ${(day + 2 * ACTIVE_DAYS) * DAY_MS}) ON CONFLICT DO NOTHING`,
    sql`
      INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
      VALUES ($tenant, ${USAGE_JOB.name}, ${String(day)}, 'null', ${(day + 1) * DAY_MS}) ON CONFLICT DO NOTHING`,
  ];
}
