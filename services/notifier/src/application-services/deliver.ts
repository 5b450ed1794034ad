// https://spec.matrix.org/v1.19/application-service-api/#pushing-events
import { type Egress, EgressError } from "@insula/http";
import { backOffMs, counter } from "@insula/runtime";
import { ConflictError, sql } from "@insula/store";
import {
  announceJob,
  type ApplicationService,
  handleJob,
  type JobHandler,
  jobStatement,
  type Tenant,
} from "@insula/tenants";
import { deliverJob } from "./queue.ts";
import { askService, listeningServices } from "./requests.ts";
import { latestTransaction, nextTransaction, ofService, saveOutcome } from "./transactions.ts";

const TIMEOUT_MS = 60_000;
const WAITS = { firstMs: 500, maxMs: 60_000 };

const transactions = counter(
  "application_service_transactions_sent_total",
  "Transactions sent to application services",
  ["result"],
);

/** Sends a service's queue, in order, until it is empty or the service fails. No transaction is ever given up. */
export function deliveryHandler(egress: Egress): JobHandler {
  return handleJob(deliverJob, async ({ tenant, key, signal }) => {
    try {
      const at = await deliver(egress, tenant, key, signal);
      return at === undefined ? undefined : { payload: null, at };
    } catch (error) {
      if (error instanceof ConflictError) return { payload: null };
      throw error;
    }
  });
}

/** Gives the time to try again, if there is need. */
async function deliver(
  egress: Egress,
  tenant: Tenant,
  serviceId: string,
  signal: AbortSignal,
): Promise<number | undefined> {
  let last = await latestTransaction(tenant, serviceId);
  if (last.retryAt > tenant.clock.now()) return last.retryAt;
  for (;;) {
    const service = listeningServices(tenant).find(({ id }) => id === serviceId);
    if (service === undefined) return forgetService(tenant, serviceId).then(() => undefined);
    const sending = await nextTransaction(tenant, service, last);
    if (sending === undefined) return undefined;
    const cause = await send(egress, service, sending, signal);
    transactions.inc({ result: cause === undefined ? "sent" : "failed" });
    if (cause !== undefined) {
      signal.throwIfAborted();
      const failures = sending.failures + 1;
      const retryAt = tenant.clock.now() + backOffMs(sending.failures, WAITS);
      tenant.logger.warn(
        { service: serviceId, cause, failures },
        "an application service did not take a transaction",
      );
      await saveOutcome(tenant, { ...sending, failures, retryAt });
      return retryAt;
    }
    last = { ...sending, body: null, failures: 0, retryAt: 0 };
    await saveOutcome(tenant, last);
  }
}

/** Gives what went wrong, if anything did. */
async function send(
  egress: Egress,
  service: ApplicationService,
  { txnId, body }: { txnId: number; body: string },
  signal: AbortSignal,
): Promise<string | undefined> {
  const request = {
    method: "PUT",
    path: `/transactions/${txnId}`,
    legacyPrefix: "",
    body,
    timeoutMs: TIMEOUT_MS,
    signal,
  } as const;
  try {
    const { ok, status } = await askService(egress, service, request);
    return ok ? undefined : `it answered with status ${status}`;
  } catch (error) {
    if (error instanceof EgressError) return error.message;
    throw error;
  }
}

async function forgetService(tenant: Tenant, serviceId: string): Promise<void> {
  await tenant.db.run(
    sql`DELETE FROM service_transactions WHERE ${ofService(serviceId)}`,
    sql`DELETE FROM service_queue WHERE ${ofService(serviceId)}`,
  );
}

/** Cuts short the wait for the next attempt. */
export async function resumeDelivery(tenant: Tenant, serviceId: string): Promise<void> {
  await tenant.db.run(
    sql`UPDATE service_transactions SET retry_at = 0 WHERE ${ofService(serviceId)}`,
    jobStatement(tenant, deliverJob, { key: serviceId, payload: null }),
  );
  announceJob(tenant, deliverJob);
}
