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
const REFUSED_FOR_ITS_CONTENT = new Set<unknown>([400, 413, 422]);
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
    const { batch } = sending;
    const isLastTry = (batch.refusals ?? 0) >= MAX_REFUSALS && (await takesAny(federation, sending, signal));
    const error = await send(federation, sending, signal);
    if (error !== "unsignable") transactions.inc({ result: error === undefined ? "sent" : "failed" });
    if (error === undefined) {
      destination = await finishTransaction(tenant, sending, remainderOf(batch));
      continue;
    }
    signal.throwIfAborted();
    const cause = error === "unsignable" ? error : error.peerStatus;
    const isRefusal = REFUSED_FOR_ITS_CONTENT.has(cause);
    const isDivisible = partSize(batch) > 1;
    if (cause !== "unsignable" && !(isRefusal && (isDivisible || isLastTry))) {
      const retryAt = await backOff(tenant, sending, isRefusal);
      return sending.failures < MAX_FAILURES ? retryAt : undefined;
    }
    if (!isDivisible) tenant.logger.warn({ destination: name, cause }, "gave up on a PDU or an EDU");
    destination = await finishTransaction(tenant, sending, narrowed(batch));
  }
}

/** An empty transaction tells a server that objects to one item from a proxy that refuses everything. */
async function takesAny(federation: Federation, sending: Sending, signal: AbortSignal): Promise<boolean> {
  const empty = {
    ...sending,
    txnId: `${sending.txnId}-${sending.failures}`,
    batch: { ...sending.batch, part: 0 },
  };
  return (await send(federation, empty, signal)) === undefined;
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
