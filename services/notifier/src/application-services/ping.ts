// https://spec.matrix.org/v1.19/application-service-api/#pinging
import { type Egress, EgressError } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { resumeDelivery } from "./deliver.ts";
import { askService, listeningServices } from "./requests.ts";

const PATIENCE_MS = 20_000;
const MAX_BODY_SHOWN = 4096;

/** Gives the time that the service took. One that answers is sent its backlog at once. */
export async function ping(
  egress: Egress,
  tenant: Tenant,
  { serviceId, transactionId }: { serviceId: string; transactionId?: string },
): Promise<{ durationMs: number }> {
  const service = listeningServices(tenant).find(({ id }) => id === serviceId);
  if (service === undefined) throw new MatrixError(400, "M_URL_NOT_SET", "The registration gives no URL");
  const body = JSON.stringify({ transaction_id: transactionId });
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const startedAt = tenant.clock.now();
  const request = { method: "POST", path: "/ping", body, timeoutMs: 2 * PATIENCE_MS, signal } as const;
  const { ok, status, text } = await askService(egress, service, request).catch((error: unknown) => {
    if (!(error instanceof EgressError)) throw error;
    if (!signal.aborted) throw new MatrixError(502, "M_CONNECTION_FAILED", error.message);
    throw new MatrixError(504, "M_CONNECTION_TIMEOUT", `The service did not answer in ${PATIENCE_MS} ms`);
  });
  const durationMs = Math.round(tenant.clock.now() - startedAt);
  if (!ok) {
    const details = { status, body: text.slice(0, MAX_BODY_SHOWN).toWellFormed() };
    throw new MatrixError(
      502,
      "M_BAD_STATUS",
      `The service answered the ping with status ${status}`,
      details,
    );
  }
  await resumeDelivery(tenant, serviceId);
  return { durationMs };
}
