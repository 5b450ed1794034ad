import { TenantAwayError } from "../query/errors.ts";
import type { Queries } from "../query/queries.ts";
import { sql } from "../query/sql.ts";
import type { LoggedChange } from "./change.ts";

export interface LogPage {
  /** The tenant's newest position when the page was read. */
  readonly head: number;
  /** In order. They start later than asked if the log has been trimmed. */
  readonly changes: LoggedChange[];
}

interface Row {
  head: number;
  position: number | null;
  kind: string;
  room_id: string | null;
  user_id: string | null;
  ref: number | null;
  key: string | null;
}

export async function readLog(db: Queries, after: number, limit: number): Promise<LogPage> {
  const rows = await db.rows(sql<Row>`
    SELECT h.position AS head, c.position, kind, room_id, user_id, ref, key
    FROM log_heads h LEFT JOIN (
      SELECT * FROM changes WHERE tenant_id = $tenant AND position > ${after} ORDER BY position LIMIT ${limit}
    ) c ON true
    WHERE h.tenant_id = $tenant AND NOT frozen
    ORDER BY c.position`);
  if (rows[0] === undefined) throw new TenantAwayError();
  const changes: LoggedChange[] = [];
  for (const { position, kind, room_id, user_id, ref, key } of rows) {
    if (position === null) continue;
    changes.push({
      position,
      kind,
      roomId: room_id ?? undefined,
      userId: user_id ?? undefined,
      ref: ref ?? undefined,
      key: key ?? undefined,
    });
  }
  return { head: rows[0].head, changes };
}
