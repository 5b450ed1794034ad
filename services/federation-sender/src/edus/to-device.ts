// https://spec.matrix.org/v1.19/server-server-api/#send-to-device-messaging
import { TO_DEVICE_OUTBOX_CHANGE } from "@insula/accounts";
import { federatesWith, type Queued } from "@insula/federation";
import { isServerName } from "@insula/protocol";
import { type LoggedChange, sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** Past this, a destination's oldest are dropped. */
const MAX_WAITING = 20_000;

/** Moves messages from the outbox to their destinations' queues, where they are the only EDUs without a key. */
export function queueToDevice(tenant: Tenant, changes: readonly LoggedChange[]): Queued {
  const sent = changes.filter(({ kind }) => kind === TO_DEVICE_OUTBOX_CHANGE);
  const upTo = sent.at(-1)?.position;
  if (upTo === undefined) return { statements: [], destinations: [] };
  const addressed = [...new Set(sent.map(({ key }) => key))].filter(isServerName);
  const destinations = addressed.filter((server) => federatesWith(tenant, server));
  const move = sql`
    WITH moved AS (
      DELETE FROM to_device_outbox
      WHERE tenant_id = $tenant AND destination = ANY (${addressed}::text[]) AND position <= ${upTo}
      RETURNING destination, position, json
    )
    INSERT INTO outbound_edus (tenant_id, destination, json)
    SELECT $tenant, destination, '{"edu_type":"m.direct_to_device","content":' || json || '}'
    FROM moved WHERE destination = ANY (${destinations}::text[]) ORDER BY position`;
  const trim = sql`
    DELETE FROM outbound_edus WHERE ctid = ANY (ARRAY(
      SELECT unnest(ARRAY(
        SELECT ctid FROM outbound_edus WHERE tenant_id = $tenant AND destination = name AND key IS NULL
        ORDER BY seq DESC OFFSET ${MAX_WAITING}
      )) FROM unnest(${destinations}::text[]) name
    ))`;
  return { statements: [move, trim], destinations };
}
