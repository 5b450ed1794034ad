import { quotaExceeded } from "@insula/accounts/quotas";
import { MatrixError, type UserId } from "@insula/protocol";
import { type Queries, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

interface Total {
  readonly files: number;
  readonly bytes: number;
}

const NOTHING: Total = { files: 0, bytes: 0 };

/** An account is a user, "uploads" for all users, or "cache" for remote media, thumbnails and previews. */
async function totalsOf(db: Queries, accounts: readonly string[]): Promise<Map<string, Total>> {
  const rows = await db.rows(sql<Total & { account: string }>`
    SELECT account, files, bytes FROM media_usage WHERE tenant_id = $tenant AND account = ANY (${accounts}::text[])`);
  return new Map(rows.map(({ account, ...total }) => [account, total]));
}

/** An empty file takes a row and an object too, so their number is bounded as if each had this size. */
const NOMINAL_BYTES = 4096;
const ALWAYS_ALLOWED_FILES = 10_000;

/** How far the cache is over its bounds. Either figure is negative where there is room. */
export async function cacheExcess({ settings, db: own }: Tenant, db: Queries = own): Promise<Total> {
  const cache = (await totalsOf(db, ["cache"])).get("cache") ?? NOTHING;
  const maxBytes = settings.media.cache_bytes;
  const maxFiles = Math.max(ALWAYS_ALLOWED_FILES, Math.floor(maxBytes / NOMINAL_BYTES));
  return { files: cache.files - maxFiles, bytes: cache.bytes - maxBytes };
}

/** Throws unless the user may add `bytes`. Gives the most that they may add. */
export async function requireQuota(
  tenant: Tenant,
  userId: UserId,
  bytes: number,
  db: Queries = tenant.db,
): Promise<number> {
  const { quota_bytes: tenantQuota = Infinity, user_quota_bytes: userQuota = Infinity } =
    tenant.settings.media;
  if (tenantQuota === Infinity && userQuota === Infinity) return Infinity;
  const totals = await totalsOf(db, ["uploads", userId]);
  const userRoom = userQuota - (totals.get(userId) ?? NOTHING).bytes;
  const tenantRoom = tenantQuota - (totals.get("uploads") ?? NOTHING).bytes;
  if (bytes > userRoom) {
    throw new MatrixError(
      403,
      "M_USER_LIMIT_EXCEEDED",
      `Your uploads may hold at most ${userQuota} bytes in all`,
      {
        info_uri: tenant.settings.support?.support_page ?? tenant.publicUrl,
      },
    );
  }
  if (bytes > tenantRoom) throw quotaExceeded(tenant, "media_bytes");
  return Math.min(userRoom, tenantRoom);
}

/** Goes with every insertion (1) into `media`, and every deletion (-1). */
export function usageStatement(
  sign: 1 | -1,
  records: readonly { readonly uploader: UserId | null; readonly size: number }[],
): Statement {
  const entries = records.flatMap(({ uploader, size }) =>
    (uploader === null ? ["cache"] : ["uploads", uploader]).map((account) => ({ account, size })),
  );
  return sql`
    INSERT INTO media_usage (tenant_id, account, files, bytes)
    SELECT $tenant, account, ${sign} * count(*), ${sign} * sum(size)
    FROM unnest(${entries.map(({ account }) => account)}::text[], ${entries.map(({ size }) => size)}::bigint[]) AS e (account, size)
    GROUP BY account
    ON CONFLICT (tenant_id, account) DO UPDATE
    SET files = media_usage.files + excluded.files, bytes = media_usage.bytes + excluded.bytes`;
}
