// https://spec.matrix.org/v1.19/client-server-api/#post_matrixmediav1create
import { MatrixError, type UserId } from "@insula/protocol";
import { type Queries, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { changeRecords, type MediaKey } from "./records.ts";

const MAX_PENDING = 50;
const PENDING_MS = 24 * 60 * 60_000;

/** Keeps an id for content that `creator` will upload later. Gives the time at which it lapses. */
export function reserveId(tenant: Tenant, { mediaId }: MediaKey, creator: UserId): Promise<number> {
  return changeRecords(tenant, async (tx) => {
    const now = tenant.clock.now();
    const [first, ...others] = await tx.rows(sql<{ expires_at: number }>`
      SELECT expires_at FROM pending_media
      WHERE tenant_id = $tenant AND creator = ${creator} AND expires_at > ${now} ORDER BY expires_at`);
    if (first !== undefined && 1 + others.length >= MAX_PENDING) {
      throw new MatrixError(429, "M_LIMIT_EXCEEDED", `You have ${MAX_PENDING} ids that await their content`, {
        retry_after_ms: first.expires_at - now,
      });
    }
    await tx.run(sql`
      INSERT INTO pending_media (tenant_id, media_id, creator, expires_at)
      VALUES ($tenant, ${mediaId}, ${creator}, ${now + PENDING_MS})`);
    return now + PENDING_MS;
  });
}

export function findPending(tenant: Tenant, { mediaId }: MediaKey): Promise<{ creator: UserId } | undefined> {
  return tenant.db.first(sql`
    SELECT creator FROM pending_media
    WHERE tenant_id = $tenant AND media_id = ${mediaId} AND expires_at > ${tenant.clock.now()}`);
}

/** Says whether the id still awaited its content. */
export async function takePending(tx: Queries, { mediaId }: MediaKey): Promise<boolean> {
  const taken = await tx.first(
    sql`DELETE FROM pending_media WHERE tenant_id = $tenant AND media_id = ${mediaId} RETURNING 1`,
  );
  return taken !== undefined;
}
