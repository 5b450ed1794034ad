// A destination has at most one transaction under way. It is stored whole, so that a retry by any replica repeats it.
import { MAX_EDUS, MAX_PDUS } from "@insula/federation";
import { byteLength, type ServerName, stringifyJson } from "@insula/protocol";
import { eventsByNid } from "@insula/rooms";
import { randomString } from "@insula/runtime";
import { guard, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Batch, parseBatch } from "./batch.ts";

/**
 * Once PDUs, or EDUs, come to this, no more are added. So a transaction stays within 1 MB, which many proxies allow at
 * most, and which cannot hold more parts than `parseJson` takes.
 */
const ENOUGH_BYTES = 400 * 1024;
const ID_LENGTH = 24;

export interface Destination {
  readonly name: ServerName;
  readonly serial: number;
  readonly failures: number;
  readonly retryAt: number;
  readonly txnId: string | null;
  readonly batch: Batch | undefined;
}

export type Sending = Destination & { readonly txnId: string; readonly batch: Batch };

export async function loadDestination(tenant: Tenant, name: ServerName): Promise<Destination> {
  const row = await tenant.db.first(sql<Omit<Destination, "batch"> & { body: string | null }>`
    SELECT destination AS name, serial, failures, retry_at AS "retryAt", txn_id AS "txnId", txn_body AS body
    FROM destinations WHERE tenant_id = $tenant AND destination = ${name}`);
  const { body, ...destination } = row ?? {
    name,
    serial: 0,
    failures: 0,
    retryAt: 0,
    txnId: null,
    body: null,
  };
  return { ...destination, batch: body === null ? undefined : parseBatch(body) };
}

/** True of the destination's row until its transaction begins or ends. */
export function unchanged({ name, serial }: Destination): Statement {
  return sql`tenant_id = $tenant AND destination = ${name} AND serial = ${serial}`;
}

/** Undefined if nothing is queued. Throws `ConflictError` if another replica has taken the destination over. */
export async function nextTransaction(
  tenant: Tenant,
  destination: Destination,
): Promise<Sending | undefined> {
  const { name, serial } = destination;
  if (destination.txnId !== null && destination.batch !== undefined) {
    return { ...destination, txnId: destination.txnId, batch: destination.batch };
  }
  const now = tenant.clock.now();
  const queue = sql`tenant_id = $tenant AND destination = ${name}`;
  const rows = await tenant.db.rows(sql<{ id: number; event_nid: number | null; json: string | null }>`
    (SELECT position AS id, event_nid, NULL AS json FROM outbound_pdus WHERE ${queue} ORDER BY position LIMIT ${MAX_PDUS})
    UNION ALL
    SELECT seq, NULL, json FROM (
      SELECT seq, json, sum(octet_length(json)) OVER (ORDER BY seq) - octet_length(json) AS bytes_before
      FROM outbound_edus WHERE ${queue} AND coalesce(expires_at > ${now}, true) ORDER BY seq LIMIT ${MAX_EDUS}
    ) edus WHERE bytes_before < ${ENOUGH_BYTES}
    ORDER BY id`);
  if (rows.length === 0) return undefined;

  const pdus = await firstEvents(
    tenant,
    rows.flatMap(({ id, event_nid: nid }) => (nid === null ? [] : { id, nid })),
  );
  const edus = rows.filter(({ json }) => json !== null);
  const body = `{"origin_server_ts":${now},"pdus":[${pdus.texts.join(",")}],"edus":[${edus.map(({ json }) => json).join(",")}]}`;
  const txnId = randomString(ID_LENGTH);
  await tenant.db.run(
    guard(sql`
      INSERT INTO destinations (tenant_id, destination, serial, txn_id, txn_body)
      VALUES ($tenant, ${name}, ${serial + 1}, ${txnId}, ${body})
      ON CONFLICT (tenant_id, destination) DO UPDATE
      SET serial = excluded.serial, txn_id = excluded.txn_id, txn_body = excluded.txn_body
      WHERE destinations.serial = ${serial}
      RETURNING 1`),
    sql`DELETE FROM outbound_pdus WHERE ${queue} AND position = ANY (${pdus.positions}::bigint[])`,
    sql`DELETE FROM outbound_edus WHERE ${queue} AND seq = ANY (${edus.map(({ id }) => id)}::bigint[])`,
  );
  return { ...destination, serial: serial + 1, txnId, batch: parseBatch(body) };
}

/** As many of the queued events as a transaction has room for. One that has been purged has a position but no text. */
async function firstEvents(
  tenant: Tenant,
  queued: readonly { id: number; nid: number }[],
): Promise<{ positions: number[]; texts: string[] }> {
  const events = await eventsByNid(
    tenant,
    queued.map(({ nid }) => nid),
  );
  const positions: number[] = [];
  const texts: string[] = [];
  let bytes = 0;
  for (const { id, nid } of queued) {
    if (bytes >= ENOUGH_BYTES) break;
    positions.push(id);
    const event = events.get(nid);
    if (event === undefined) continue;
    const text = stringifyJson(event.pdu);
    texts.push(text);
    bytes += byteLength(text);
  }
  return { positions, texts };
}

/** Ends the transaction under way. What is left of its batch goes next, under a new id. */
export async function finishTransaction(
  tenant: Tenant,
  sent: Sending,
  batch: Batch | undefined,
): Promise<Destination> {
  const serial = sent.serial + 1;
  const txnId = batch === undefined ? null : randomString(ID_LENGTH);
  await tenant.db.run(
    guard(sql`
      UPDATE destinations SET serial = ${serial}, txn_id = ${txnId}, txn_body = ${batch && stringifyJson(batch)},
        failures = 0, retry_at = 0, catching_up = false
      WHERE ${unchanged(sent)} RETURNING 1`),
  );
  return { ...sent, serial, txnId, batch, failures: 0, retryAt: 0 };
}
