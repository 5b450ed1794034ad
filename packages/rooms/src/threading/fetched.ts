// Parts of a thread that another server gave us. They have no place in the timeline, so history visibility cannot
// judge them one by one: they are shown only to a reader who may see all of the room's history.
import { type EventId, type JsonObject, JsonObjectSchema, parseJson, stringifyJson } from "@insula/protocol";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import { isIgnored } from "../history/visibility.ts";
import { applyEarlyRedaction } from "../redactions/apply.ts";
import { NOW } from "../state/intervals.ts";
import { writeRoom } from "../write/writer.ts";
import { edgeStatement } from "./edges.ts";
import type { ThreadReader } from "./reader.ts";

/** What another server says of an event's children. */
export interface Claim {
  readonly children: JsonObject;
  readonly count: number;
  readonly hash: string;
}

/** Their edges take positions up to this one, which no backfill reaches down to. */
export const FETCHED_UP_TO = 2 ** 48 - NOW;

const CLAIM_KEPT_MS = 30 * 24 * 60 * 60_000;

export function isInThreadFor({ room, view, ignored }: ThreadReader, event: StoredEvent): boolean {
  if (event.roomNid !== room.nid || isIgnored(event, ignored)) return false;
  return event.position === undefined
    ? event.outcome === "accepted" && view.seesAllHistory
    : view.canSee(event);
}

/** For events of one room that have been judged and stored. Of two claims about an event, the one of more children is kept. */
export async function recordFetched(
  tenant: Tenant,
  events: readonly StoredEvent[],
  claims: ReadonlyMap<string, Claim>,
): Promise<void> {
  const accepted = events.filter(({ outcome }) => outcome === "accepted").toSorted((a, b) => a.nid - b.nid);
  const claimed = accepted.flatMap(({ eventId }) => {
    const claim = claims.get(eventId);
    return claim === undefined ? [] : [{ eventId, ...claim }];
  });
  await tenant.db.run(
    ...accepted.flatMap((event) =>
      event.position === undefined ? (edgeStatement(event, sql`${event.nid - NOW}::bigint`) ?? []) : [],
    ),
    sql`
      INSERT INTO thread_claims (tenant_id, expires_at, event_id, count, hash, children)
      SELECT $tenant, ${tenant.clock.now() + CLAIM_KEPT_MS}, * FROM unnest(
        ${claimed.map(({ eventId }) => eventId)}::text[],
        ${claimed.map(({ count }) => count)}::bigint[],
        ${claimed.map(({ hash }) => hash)}::text[],
        ${claimed.map(({ children }) => stringifyJson(children))}::text[]
      )
      ON CONFLICT (tenant_id, event_id) DO UPDATE
      SET count = excluded.count, hash = excluded.hash, children = excluded.children, expires_at = excluded.expires_at
      WHERE thread_claims.count < excluded.count`,
  );
  await applyWaitingRedactions(tenant, accepted);
}

/** The other server may not have heard of a redaction that we have. */
async function applyWaitingRedactions(tenant: Tenant, events: readonly StoredEvent[]): Promise<void> {
  const [first] = events;
  if (first === undefined) return;
  const waiting = await tenant.db.rows(sql<{ target_id: EventId }>`
    SELECT target_id FROM early_redactions
    WHERE tenant_id = $tenant AND room_nid = ${first.roomNid}
      AND target_id = ANY (${events.map(({ eventId }) => eventId)}::text[])`);
  if (waiting.length === 0) return;
  await writeRoom(tenant, first.roomId, async (draft) => {
    const targets = await draft.graph.eventsById(waiting.map(({ target_id }) => target_id));
    for (const target of targets.values()) await applyEarlyRedaction(draft, target);
  });
}

/** None, for a reader who could not be shown the children that they count. */
export async function claimsAbout(
  { tenant, view }: ThreadReader,
  ids: readonly EventId[],
): Promise<Map<EventId, Claim>> {
  if (!view.seesAllHistory) return new Map();
  const rows = await tenant.db.rows(sql<{ event_id: EventId; count: number; hash: string; children: string }>`
    SELECT event_id, count, hash, children FROM thread_claims c
    WHERE tenant_id = $tenant AND event_id = ANY (${ids}::text[])
      AND count > (SELECT count(*) FROM thread_edges WHERE tenant_id = $tenant AND parent_id = c.event_id)`);
  return new Map(
    rows.map(({ event_id, count, hash, children }) => [
      event_id,
      { count, hash, children: JsonObjectSchema.parse(parseJson(children)) },
    ]),
  );
}
