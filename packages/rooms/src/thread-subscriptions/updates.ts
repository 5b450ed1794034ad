// https://github.com/matrix-org/matrix-spec-proposals/pull/4308
import type { EventId, JsonObject, RoomId, UserId } from "@insula/protocol";
import { sql, unseen } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { paginationToken, PositionToken } from "../history/tokens.ts";
import type { Subscription } from "./subscriptions.ts";

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1000;

interface Query {
  readonly after: number;
  readonly upTo: number;
  readonly limit: number | undefined;
  /** Whether the next page's token must name `after`, because the client would stop somewhere else. */
  readonly pinsEnd: boolean;
}

/** `t<upTo>`, and `_<after>` if it says where paging ends. */
export const UpdatesToken = z
  .string()
  .refine((text) => PositionToken.safeParse(text).success, "not a token that this server gave out")
  .transform((text) => {
    const end = /_(\d{1,15})$/.exec(text)?.[1];
    return { upTo: PositionToken.parse(text), after: end === undefined ? undefined : Number(end) };
  });

interface Row extends Subscription {
  readonly roomId: RoomId;
  readonly rootId: EventId;
}

/** The newest changes to a user's subscriptions in (after, upTo], as clients are sent them, and a token for the rest. */
export async function readSubscriptionUpdates(
  tenant: Tenant,
  userId: UserId,
  { after, upTo, limit = DEFAULT_LIMIT, pinsEnd }: Query,
): Promise<{ updates: JsonObject; next: string | undefined; isEmpty: boolean }> {
  const size = Math.min(limit, MAX_LIMIT);
  const rows = await tenant.db.rows(sql<Row>`
    SELECT room_id AS "roomId", event_id AS "rootId", s.state, s.position
    FROM thread_subscriptions s JOIN rooms r ON r.tenant_id = $tenant AND r.nid = s.room_nid
    WHERE s.tenant_id = $tenant AND user_id = ${userId} AND s.position > ${after} AND s.position <= ${upTo}
    ORDER BY s.position DESC LIMIT ${unseen(sql`${size + 1}::integer`)}`);
  const updates: Record<string, Record<string, JsonObject>> = {};
  for (const { roomId, rootId, state, position } of rows.slice(0, size)) {
    const hasEnded = state === "unsubscribed";
    const rooms = (updates[hasEnded ? "unsubscribed" : "subscribed"] ??= {});
    const threads = (rooms[roomId] ??= {});
    threads[rootId] = { automatic: hasEnded ? undefined : state === "automatic", bump_stamp: position };
  }
  const rest = rows[size];
  const next = rest && paginationToken(rest.position) + (pinsEnd ? `_${after}` : "");
  return { updates, next, isEmpty: rows.length === 0 };
}
