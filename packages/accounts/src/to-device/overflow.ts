// Bounds what waits for a device. Refusing new messages would let one sender block everyone's room keys, and dropping
// the oldest would let one push them out. So those who have most waiting lose their oldest.

import type { ServerName } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";

/** A message weighs its bytes, but at least 2,000, so that one figure bounds both bytes and rows. */
const WEIGHT = sql`greatest(octet_length(json), 2000)`;
/** Once for local senders, and once for all other servers together: anyone can make up any number of those. */
const MAX_WEIGHT = 20_000_000;
/** Weighing an inbox reads all of it, so that is done only each time that this much more has arrived. */
const STEP = 2_000_000;

/** The `arrived` of the new message `m`. */
export const ARRIVED_WITH_NEW = sql`${WEIGHT} + coalesce((
  SELECT arrived FROM to_device_inbox WHERE tenant_id = $tenant AND user_id = m.user_id AND device_id = m.device_id
  ORDER BY position DESC LIMIT 1
), 0)`;

/**
 * Selects the `ctid` of each message that must make way for the rows of `added`. Senders take turns to keep their
 * newest within their server, and servers take turns likewise, until the room is used up.
 */
export function overflowOf(added: Statement, serverName: ServerName): Statement {
  return sql`
    SELECT ranked.id FROM (
      SELECT user_id, device_id FROM ${added}
      -- The hash keeps the devices that are all sent the same from being weighed in the same commit.
      WHERE arrived > ${MAX_WEIGHT} AND (arrived + (hashtext(user_id || device_id) & 2147483647)) % ${STEP} < ${WEIGHT}
    ) m, LATERAL (
      SELECT id, sum(weight) OVER (PARTITION BY server = ${serverName} ORDER BY in_server, position DESC) AS in_all
      FROM (
        SELECT *, sum(weight) OVER (PARTITION BY server ORDER BY in_sender, position DESC) AS in_server
        FROM (
          SELECT ctid AS id, position, ${WEIGHT} AS weight, substr(sender, strpos(sender, ':') + 1) AS server,
            sum(${WEIGHT}) OVER (PARTITION BY sender ORDER BY position DESC) AS in_sender
          FROM to_device_inbox WHERE tenant_id = $tenant AND user_id = m.user_id AND device_id = m.device_id
        ) by_sender
      ) by_server
    ) ranked
    WHERE in_all > ${MAX_WEIGHT}`;
}
