import { hash } from "node:crypto";
import type { Requester } from "@insula/http";
import type { EventId, UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** https://spec.matrix.org/v1.19/client-server-api/#transaction-identifiers */
export interface Transaction {
  readonly deviceId: string;
  readonly txnId: string;
  readonly key: string;
}

/** `scope` is the endpoint and the rest of its path: the same id under another is a different request. */
export function transactionOf(
  { userId, deviceId }: Pick<Requester, "userId" | "deviceId">,
  scope: readonly string[],
  txnId: string,
): Transaction {
  const key = hash("sha256", JSON.stringify([userId, deviceId, scope, txnId]), "base64url").slice(0, 22);
  return { deviceId, txnId, key };
}

/** Stands for the server, which sends delayed events. No real device has an empty id. */
export const DELAYING_DEVICE = "";

export function delayedTransaction(userId: UserId, delayId: string): Transaction {
  return transactionOf({ userId, deviceId: DELAYING_DEVICE }, [], delayId);
}

export async function eventOfTransaction(tenant: Tenant, { key }: Transaction): Promise<EventId | undefined> {
  const row = await tenant.db.first(sql<{ event_id: EventId }>`
    SELECT event_id FROM events WHERE tenant_id = $tenant AND txn_key = ${key}`);
  return row?.event_id;
}
