// A destination has at most one transaction under way. It is stored whole, so that a retry by any replica repeats it.
import { MAX_EDUS, MAX_PDUS } from "@insula/federation";
import { type ServerName, stringifyJson } from "@insula/protocol";
import { listEvents } from "@insula/rooms";
import { randomString } from "@insula/runtime";
import { guard, sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";

const MAX_EDU_BYTES = 1024 * 1024;

export interface Destination {
  readonly name: ServerName;
  readonly serial: number;
  readonly failures: number;
  readonly retryAt: number;
  readonly txnId: string | null;
  readonly body: string | null;
}

export type Sending = Destination & { readonly txnId: string; readonly body: string };

export async function loadDestination(tenant: Tenant, name: ServerName): Promise<Destination> {
  const row = await tenant.db.first(sql<Destination>`
    SELECT destination AS name, serial, failures, retry_at AS "retryAt", txn_id AS "txnId", txn_body AS body
    FROM destinations WHERE tenant_id = $tenant AND destination = ${name}`);
  return row ?? { name, serial: 0, failures: 0, retryAt: 0, txnId: null, body: null };
}

/** True of the destination's row until another transaction is made up. */
export function unchanged({ name, serial }: Destination): Statement {
  return sql`tenant_id = $tenant AND destination = ${name} AND serial = ${serial}`;
}

/** Undefined if nothing is queued. Throws `ConflictError` if another replica has taken the destination over. */
export async function nextTransaction(
  tenant: Tenant,
  destination: Destination,
): Promise<Sending | undefined> {
  const { name, serial } = destination;
  if (destination.txnId !== null && destination.body !== null) {
    return { ...destination, txnId: destination.txnId, body: destination.body };
  }
  const now = tenant.clock.now();
  const queue = sql`tenant_id = $tenant AND destination = ${name}`;
  const rows = await tenant.db.rows(sql<{ id: number; event_nid: number | null; json: string | null }>`
    (SELECT position AS id, event_nid, NULL AS json FROM outbound_pdus WHERE ${queue} ORDER BY position LIMIT ${MAX_PDUS})
    UNION ALL
    SELECT seq, NULL, json FROM (
      SELECT seq, json, sum(octet_length(json)) OVER (ORDER BY seq) - octet_length(json) AS bytes_before
      FROM outbound_edus WHERE ${queue} AND coalesce(expires_at > ${now}, true) ORDER BY seq LIMIT ${MAX_EDUS}
    ) edus WHERE bytes_before < ${MAX_EDU_BYTES}
    ORDER BY id`);
  if (rows.length === 0) return undefined;

  const [pdus, edus] = [rows.filter(({ json }) => json === null), rows.filter(({ json }) => json !== null)];
  const events = await listEvents(
    tenant,
    pdus.flatMap(({ event_nid }) => event_nid ?? []),
  );
  const head = stringifyJson({
    origin: tenant.serverName,
    origin_server_ts: now,
    pdus: events.map(({ pdu }) => pdu),
  });
  const body = `${head.slice(0, -1)},"edus":[${edus.map(({ json }) => json).join(",")}]}`;
  const txnId = randomString(24);
  await tenant.db.run(
    guard(sql`
      INSERT INTO destinations (tenant_id, destination, serial, txn_id, txn_body)
      VALUES ($tenant, ${name}, ${serial + 1}, ${txnId}, ${body})
      ON CONFLICT (tenant_id, destination) DO UPDATE
      SET serial = excluded.serial, txn_id = excluded.txn_id, txn_body = excluded.txn_body
      WHERE destinations.serial = ${serial}
      RETURNING 1`),
    sql`DELETE FROM outbound_pdus WHERE ${queue} AND position = ANY (${pdus.map(({ id }) => id)}::bigint[])`,
    sql`DELETE FROM outbound_edus WHERE ${queue} AND seq = ANY (${edus.map(({ id }) => id)}::bigint[])`,
  );
  return { ...destination, serial: serial + 1, txnId, body };
}

export async function finishTransaction(tenant: Tenant, sent: Sending): Promise<Destination> {
  await tenant.db.run(sql`
    UPDATE destinations SET txn_id = NULL, txn_body = NULL, failures = 0, retry_at = 0, catching_up = false
    WHERE ${unchanged(sent)}`);
  return { ...sent, txnId: null, body: null, failures: 0, retryAt: 0 };
}
