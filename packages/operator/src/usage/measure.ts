import { ACTIVE_DAYS, USAGE_JOB } from "@insula/accounts/quotas";
import { sql } from "@insula/store";
import { handleJob } from "@insula/tenants";
import { currentFigures } from "./figures.ts";

/**
 * Stores the figures of a day that has ended, and of the month after it as they will be if no one comes. A later
 * measurement replaces those, so a tenant that falls idle has a true history without being measured again.
 */
export const measureUsage = handleJob(USAGE_JOB, async ({ tenant, key }) => {
  const day = Number(key);
  await tenant.db.run(sql`
    WITH figures AS MATERIALIZED (${currentFigures(day)}),
    last_days AS MATERIALIZED (
      SELECT max(day) AS day FROM active_days WHERE tenant_id = $tenant AND day <= ${day} GROUP BY user_id
    )
    INSERT INTO daily_usage AS old
      (tenant_id, day, measured_on, users, rooms, events, media_bytes, daily_active_users, monthly_active_users)
    SELECT $tenant, ${day} + later, ${day}, users, rooms, events, media_bytes,
      CASE later WHEN 0 THEN daily_active_users ELSE 0 END,
      (SELECT count(*) FROM last_days WHERE day > ${day - ACTIVE_DAYS} + later)
    FROM figures, generate_series(0, ${ACTIVE_DAYS}::integer) later
    ON CONFLICT (tenant_id, day) DO UPDATE
    SET (measured_on, users, rooms, events, media_bytes, daily_active_users, monthly_active_users) = (
      excluded.measured_on, excluded.users, excluded.rooms, excluded.events, excluded.media_bytes,
      excluded.daily_active_users, excluded.monthly_active_users)
    WHERE old.measured_on <= excluded.measured_on`);
});
