import { stringifyJson } from "@insula/protocol";
import { backOffMs } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { type Sending, unchanged } from "./transactions.ts";

const WAITS = { firstMs: 1000, maxMs: 24 * 60 * 60_000, spread: true };
/** Either makes an outage a long one: about a quarter of an hour, or more events than a peer fetches for a gap. */
const LONG_OUTAGE_FAILURES = 10;
const LONG_OUTAGE_EVENTS = 200;

/** Records a failure, and gives the time of the next attempt. */
export async function backOff(tenant: Tenant, failed: Sending, isRefusal: boolean): Promise<number> {
  const { batch } = failed;
  const counted = isRefusal ? stringifyJson({ ...batch, refusals: (batch.refusals ?? 0) + 1 }) : null;
  const now = tenant.clock.now();
  const retryAt = now + backOffMs(failed.failures, WAITS);
  const queue = sql`tenant_id = $tenant AND destination = ${failed.name}`;
  await tenant.db.run(
    sql`
      UPDATE destinations SET failures = failures + 1, failed_at = ${now}, retry_at = ${retryAt},
        txn_body = coalesce(${counted}, txn_body),
        catching_up = catching_up OR failures + 1 >= ${LONG_OUTAGE_FAILURES}
          OR EXISTS (SELECT FROM outbound_pdus WHERE ${queue} OFFSET ${LONG_OUTAGE_EVENTS})
      WHERE ${unchanged(failed)}`,
    sql`
      DELETE FROM outbound_pdus
      WHERE ${queue} AND (SELECT catching_up FROM destinations WHERE ${queue})
        AND position NOT IN (SELECT max(position) FROM outbound_pdus WHERE ${queue} GROUP BY room_nid)`,
  );
  return retryAt;
}
