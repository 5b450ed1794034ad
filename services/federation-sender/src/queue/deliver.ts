import { askServer, deliverJob, type Federation, PeerError, v1 } from "@insula/federation";
import { MatrixError, ServerName } from "@insula/protocol";
import { counter } from "@insula/runtime";
import { ConflictError } from "@insula/store";
import { handleJob, type JobHandler } from "@insula/tenants";
import { z } from "zod";
import { backOff } from "./back-off.ts";
import { narrowed, partSize, remainderOf, transactionOf } from "./batch.ts";
import { finishTransaction, loadDestination, nextTransaction, type Sending } from "./transactions.ts";

const TIMEOUT_MS = 60_000;
/** After about two weeks, only something new to send, or a call from the server, brings another attempt. */
const MAX_FAILURES = 30;
/** A transaction that a live server will never take must not stop its queue. */
const REFUSED_FOR_ITS_CONTENT = new Set([400, 413, 422]);
const MAX_REFUSALS = 3;

const transactions = counter("federation_transactions_sent_total", "Transactions sent to other servers", [
  "result",
]);

/** Sends a destination's queue, in order, until it is empty or the destination fails. */
export function deliveryHandler(egress: Federation["egress"]): JobHandler {
  return handleJob(deliverJob, async ({ tenant, key, signal }) => {
    try {
      const at = await deliver({ tenant, egress }, ServerName.parse(key), signal);
      return at === undefined ? undefined : { payload: null, at };
    } catch (error) {
      if (error instanceof ConflictError) return { payload: null };
      throw error;
    }
  });
}

/** Gives the time to try again, if there is need. */
async function deliver(
  federation: Federation,
  name: ServerName,
  signal: AbortSignal,
): Promise<number | undefined> {
  const { tenant } = federation;
  let destination = await loadDestination(tenant, name);
  if (destination.retryAt > tenant.clock.now()) return destination.retryAt;
  for (;;) {
    const sending = await nextTransaction(tenant, destination);
    if (sending === undefined) return undefined;
    const error = await send(federation, sending, signal);
    if (error === "unsignable") {
      if (partSize(sending.batch) <= 1)
        tenant.logger.warn({ destination: name }, "dropped what cannot be signed");
      destination = await finishTransaction(tenant, sending, narrowed(sending.batch));
      continue;
    }
    transactions.inc({ result: error === undefined ? "sent" : "failed" });
    if (error !== undefined) {
      signal.throwIfAborted();
      if (!REFUSED_FOR_ITS_CONTENT.has(error.peerStatus ?? 0) || sending.failures < MAX_REFUSALS) {
        const retryAt = await backOff(tenant, sending);
        return sending.failures < MAX_FAILURES ? retryAt : undefined;
      }
      tenant.logger.warn({ destination: name, status: error.peerStatus }, "gave up on a refused transaction");
    }
    destination = await finishTransaction(tenant, sending, remainderOf(sending.batch));
  }
}

/** https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv1sendtxnid */
async function send(
  federation: Federation,
  { name, txnId, batch }: Sending,
  signal: AbortSignal,
): Promise<PeerError | "unsignable" | undefined> {
  const request = {
    method: "PUT",
    path: v1`/send/${txnId}`,
    body: transactionOf(batch, federation.tenant.serverName),
    timeoutMs: TIMEOUT_MS,
    signal,
  } as const;
  try {
    await askServer(federation, name, request, z.object({}));
    return undefined;
  } catch (error) {
    if (error instanceof PeerError) return error;
    if (error instanceof MatrixError && error.errcode === "M_BAD_JSON") return "unsignable";
    throw error;
  }
}
