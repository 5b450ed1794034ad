// https://spec.matrix.org/v1.19/client-server-api/#account-deactivation
import type { UserId } from "@insula/protocol";
import { mergeWrites, positionOf, sql, type Write } from "@insula/store";
import { announceJob, jobStatement, type Tenant } from "@insula/tenants";
import { USER_CHANGE } from "../changes.ts";
import { profileErasure } from "../profiles/profiles.ts";
import { endAllSessions } from "../sessions/end.ts";
import { DEACTIVATION_JOB, MEDIA_ERASURE_JOB, UNBIND_JOB } from "./jobs.ts";

/** One an hour, for a week. */
const UNBIND_TRIES = 7 * 24;

/** The account can never be used again. It leaves its rooms soon afterwards. */
export async function deactivateUser(
  tenant: Tenant,
  userId: UserId,
  { erase }: { readonly erase: boolean },
): Promise<void> {
  const own = sql`tenant_id = $tenant AND user_id = ${userId}`;
  const deactivation = {
    changes: [{ kind: USER_CHANGE, userId }],
    statements: [
      sql`UPDATE users SET deactivated = true, password_hash = NULL WHERE ${own}`,
      sql`DELETE FROM threepids WHERE ${own}`,
      sql`DELETE FROM identity_bindings WHERE ${own}`,
      sql`DELETE FROM identity_tokens WHERE ${own}`,
      jobStatement(tenant, UNBIND_JOB, { key: userId, payload: UNBIND_TRIES }),
      sql`DELETE FROM cross_signing_keys WHERE ${own}`,
      sql`DELETE FROM key_signatures WHERE tenant_id = $tenant AND signer = ${userId}`,
      sql`DELETE FROM filters WHERE ${own}`,
      sql`DELETE FROM delayed_events WHERE tenant_id = $tenant AND sender = ${userId}`,
      jobStatement(tenant, DEACTIVATION_JOB, { key: userId, payload: "" }),
    ],
  };
  await endAllSessions(
    tenant,
    userId,
    mergeWrites([deactivation, ...(erase ? erasure(tenant, userId) : [])]),
  );
  announceJob(tenant, DEACTIVATION_JOB);
  announceJob(tenant, UNBIND_JOB);
  if (erase) announceJob(tenant, MEDIA_ERASURE_JOB);
}

/** What may be too large to delete while the change log is locked. */
export async function purgeDeactivated(tenant: Tenant, userId: UserId): Promise<void> {
  await tenant.db.run(
    sql`DELETE FROM backed_up_keys WHERE tenant_id = $tenant AND user_id = ${userId}`,
    sql`DELETE FROM key_backups WHERE tenant_id = $tenant AND user_id = ${userId}`,
  );
}

/** A feature that keeps personal data apart from events and devices deletes it here. */
function erasure(tenant: Tenant, userId: UserId): Write[] {
  const change = { kind: USER_CHANGE, userId };
  const own = sql`tenant_id = $tenant AND user_id = ${userId}`;
  const statements = [
    sql`UPDATE users SET erased_position = ${positionOf(change)} WHERE ${own} AND erased_position IS NULL`,
    sql`DELETE FROM account_data WHERE ${own}`,
    sql`DELETE FROM thread_subscriptions WHERE ${own}`,
    sql`UPDATE presence SET status_msg = NULL, position = ${positionOf(change)} WHERE ${own}`,
    jobStatement(tenant, MEDIA_ERASURE_JOB, { key: userId, payload: null }),
  ];
  return [{ changes: [change], statements }, profileErasure(userId)];
}
