// A service has at most one transaction under way. It is stored whole, so that a retry by any replica repeats it.
import { guard, sql, type Statement } from "@insula/store";
import type { ApplicationService, Tenant } from "@insula/tenants";
import { fillTransaction } from "./body.ts";
import type { Entry } from "./queue.ts";

const MAX_ENTRIES = 100;

export interface Transaction {
  readonly serviceId: string;
  /** 0 before a service's first. */
  readonly txnId: number;
  /** Null once it has been accepted. */
  readonly body: string | null;
  readonly failures: number;
  readonly retryAt: number;
}

export function ofService(serviceId: string): Statement {
  return sql`tenant_id = $tenant AND service_id = ${serviceId}`;
}

export async function latestTransaction(tenant: Tenant, serviceId: string): Promise<Transaction> {
  const row = await tenant.db.first(sql<Omit<Transaction, "serviceId">>`
    SELECT txn_id AS "txnId", body, failures, retry_at AS "retryAt" FROM service_transactions WHERE ${ofService(serviceId)}`);
  return { serviceId, txnId: 0, body: null, failures: 0, retryAt: 0, ...row };
}

/** Undefined if nothing is queued. Throws `ConflictError` if another replica has made one up since `last`. */
export async function nextTransaction(
  tenant: Tenant,
  service: ApplicationService,
  last: Transaction,
): Promise<(Transaction & { readonly body: string }) | undefined> {
  if (last.body !== null) return { ...last, body: last.body };
  const queued = await headOfQueue(tenant, service.id);
  if (queued.length === 0) return undefined;
  // What the entries name may have been written a moment ago.
  await tenant.catchUp();
  const { entries, body } = await fillTransaction(tenant, service, queued);
  // Going by the clock, an id is not used twice even if the service is registered anew or a back-up is restored.
  const txnId = Math.max(last.txnId + 1, Math.floor(tenant.clock.now()));
  await tenant.db.run(
    guard(sql`
      INSERT INTO service_transactions AS old (tenant_id, service_id, txn_id, body)
      VALUES ($tenant, ${service.id}, ${txnId}, ${body})
      ON CONFLICT (tenant_id, service_id) DO UPDATE SET txn_id = excluded.txn_id, body = excluded.body
      WHERE old.txn_id = ${last.txnId}
      RETURNING 1`),
    // An entry that has been replaced meanwhile stays.
    sql`
      DELETE FROM service_queue WHERE ${ofService(service.id)} AND (kind, key, position, json) IN (
        SELECT * FROM unnest(
          ${entries.map(({ kind }) => kind)}::text[],
          ${entries.map(({ key }) => key)}::text[],
          ${entries.map(({ position }) => position)}::bigint[],
          ${entries.map(({ json }) => json)}::text[]
        )
      )`,
  );
  return { ...last, txnId, body };
}

function headOfQueue(tenant: Tenant, serviceId: string): Promise<Entry[]> {
  return tenant.db.rows(sql<Entry>`
    SELECT position, kind, key, json FROM service_queue WHERE ${ofService(serviceId)} ORDER BY position LIMIT ${MAX_ENTRIES}`);
}

/** Records how an attempt went, unless another replica has gone on to the next transaction. */
export async function saveOutcome(
  tenant: Tenant,
  { serviceId, txnId, body, failures, retryAt }: Transaction,
): Promise<void> {
  await tenant.db.run(sql`
    UPDATE service_transactions
    SET body = CASE WHEN ${body !== null} THEN body END, failures = ${failures}, retry_at = ${retryAt}
    WHERE ${ofService(serviceId)} AND txn_id = ${txnId}`);
}
