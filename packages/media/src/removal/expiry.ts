// Each function does one step, and gives the time of the next. A tenant with nothing to expire has no job.
import { DAY_MS } from "@insula/runtime";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { cacheExcess } from "../usage.ts";
import { removeSelected, removeUnusedUploads, someWhere } from "./remove.ts";

const FILES_A_STEP = 10_000;
/** Whatever the cache's size, the request that stored a file has this long to serve it. */
const KEPT_AT_LEAST_MS = 60_000;
/** Files that fall due one after another go together, up to this part of their life late. */
const LATENESS = 0.02;

export async function expireCache(tenant: Tenant): Promise<number | undefined> {
  const now = tenant.clock.now();
  const lifeMs = Math.ceil(tenant.settings.media.cache_days * DAY_MS);
  const cached = sql`uploader IS NULL`;
  if ((await removeSelected(tenant, someWhere(sql`${cached} AND used_at < ${now - lifeMs}`))).length > 0)
    return now;

  const excess = await cacheExcess(tenant);
  if (excess.bytes <= 0 && excess.files <= 0) return nextExpiry(tenant, cached, lifeMs, now);
  const evicted = await removeSelected(
    tenant,
    sql`
      SELECT origin, media_id, variant FROM (
        SELECT *, sum(size) OVER by_use - size AS freed_already, count(*) OVER by_use AS place FROM (
          SELECT * FROM media WHERE tenant_id = $tenant AND ${cached} AND used_at < ${now - KEPT_AT_LEAST_MS}
          ORDER BY used_at LIMIT 500) oldest
        WINDOW by_use AS (ORDER BY used_at ROWS UNBOUNDED PRECEDING)
      ) counted WHERE freed_already < ${excess.bytes} OR place <= ${excess.files}`,
  );
  return evicted.length > 0 ? now : now + Math.min(KEPT_AT_LEAST_MS, lifeMs);
}

export async function expireUploads(tenant: Tenant): Promise<number | undefined> {
  const { retention_days: days } = tenant.settings.media;
  if (days === undefined) return undefined;
  const now = tenant.clock.now();
  const lifeMs = Math.ceil(days * DAY_MS);
  const unused = { usedBefore: now - lifeMs, largerThan: -1, keepAvatars: true, maxFiles: FILES_A_STEP };
  if ((await removeUnusedUploads(tenant, unused)).length >= FILES_A_STEP) return now;
  return nextExpiry(tenant, sql`uploader IS NOT NULL`, lifeMs, now);
}

async function nextExpiry(
  tenant: Tenant,
  among: Statement,
  lifeMs: number,
  now: number,
): Promise<number | undefined> {
  const next = await tenant.db.first(sql<{ used_at: number }>`
    SELECT used_at FROM media WHERE tenant_id = $tenant AND ${among} AND used_at >= ${now - lifeMs}
    ORDER BY used_at LIMIT 1`);
  return next && next.used_at + Math.ceil(lifeMs * (1 + LATENESS));
}
