// https://spec.matrix.org/v1.19/client-server-api/#marking-notifications-as-read
import type { UserId } from "@insula/protocol";
import { sharedLookup } from "@insula/runtime";
import { sql, type Statement, unseen } from "@insula/store";
import { perTenant, type Tenant } from "@insula/tenants";
import { inSlices } from "../batches/slices.ts";
import { NOW } from "../state/intervals.ts";
import { MAIN_THREAD, Tally } from "./tally.ts";
import { alertFor, readVerdicts } from "./verdict.ts";

/** A recount looks no further back than this many of a room's events, or of those in its threads. */
const MAIN_LOOKBACK = 10_000;
const THREAD_LOOKBACK = 2000;

interface Wanted {
  readonly userId: UserId;
  readonly roomNid: number;
  readonly ignored: ReadonlySet<string>;
}

interface Row {
  index: number;
  roomNid: number;
  head: number;
  threadId: string | null;
  /** Null in the one row of a member with nothing unread. */
  verdict: string | null;
  events: number;
  earliest: number;
  latest: number;
}

/** Requests that one event woke together share their queries. */
const queues = perTenant((tenant) => {
  const waiting: Wanted[] = [];
  const flush = sharedLookup(
    async () => new Map(await inSlices(waiting.splice(0), (slice) => recountSlice(tenant, slice))),
  );
  return { waiting, flush };
});

/** In the order asked. A user with many rooms takes turns with others. */
export function recount(tenant: Tenant, wanted: readonly Wanted[]): Promise<(Tally | undefined)[]> {
  const { waiting, flush } = queues(tenant);
  return inSlices(wanted, async (slice) => {
    for (const each of slice) waiting.push(each);
    const tallies = await flush();
    return slice.map((each) => tallies.get(each));
  });
}

async function recountSlice(tenant: Tenant, wanted: readonly Wanted[]): Promise<[Wanted, Tally][]> {
  const rows = await tenant.db.rows(selectUnread(wanted));
  const verdicts = await readVerdicts(tenant, rows);
  const head = rows[0]?.head ?? 0;
  const tallies = wanted.map((each): [Wanted, Tally] => [each, new Tally(each.userId, each.ignored, head)]);
  for (const { index, threadId, verdict, events, earliest, latest } of rows) {
    const [member, tally] = tallies[index] ?? [];
    const alert = member && alertFor(verdicts.get(verdict ?? ""), member.userId);
    if (alert === undefined) continue;
    const highlights = alert.isHighlight ? events : 0;
    tally?.add(threadId ?? MAIN_THREAD, { notifications: events, highlights, earliest, latest });
  }
  return tallies;
}

/** The events that each member has not read, counted by thread and verdict. One statement, so all as of `head`. */
function selectUnread(wanted: readonly Wanted[]): Statement<Row> {
  const ignoring = [...new Map(wanted.map(({ userId, ignored }) => [userId, ignored]))].flatMap(
    ([userId, ignored]) => Array.from(ignored, (other) => `${userId} ${other}`),
  );
  const memberships = sql`
    FROM room_state WHERE tenant_id = $tenant AND room_nid = room AND type = 'm.room.member' AND state_key = member`;
  const joined = sql`coalesce((
    SELECT min(from_position) ${memberships} AND from_position >
      coalesce((SELECT max(from_position) ${memberships} AND membership <> 'join'), ${-NOW})
  ), ${NOW})`;
  const receipt = (thread: Statement): Statement => sql`(
    SELECT max(event_position) FROM receipts
    WHERE tenant_id = $tenant AND room_nid = room AND user_id = member AND type IN ('m.read', 'm.read.private')
      AND thread_id = ${thread})`;
  const events = sql`
    SELECT position, thread_id, verdict, sender, redacted_by,
      sender = member AND state_key IS NULL AND type <> 'm.room.redaction' AS own
    FROM events WHERE tenant_id = $tenant AND room_nid = room`;

  const members = unseen(sql`${wanted.map(({ userId }) => userId)}::text[]`);
  const rooms = unseen(sql`${wanted.map(({ roomNid }) => roomNid)}::bigint[]`);
  return sql`
    SELECT n - 1 AS index, room AS "roomNid", (SELECT position FROM log_heads WHERE tenant_id = $tenant) AS head, unread.*
    FROM unnest(${members}, ${rooms}) WITH ORDINALITY wanted (member, room, n)
    CROSS JOIN LATERAL (SELECT greatest(${joined}, ${receipt(sql`''`)}) AS all_read OFFSET 0) a
    CROSS JOIN LATERAL (SELECT greatest(all_read, ${receipt(sql`'main'`)}) AS main_read OFFSET 0) b
    CROSS JOIN LATERAL (
      SELECT coalesce((
        SELECT position FROM (${events} AND position > main_read ORDER BY position DESC LIMIT ${MAIN_LOOKBACK}) recent
        WHERE own AND thread_id IS NULL ORDER BY position DESC LIMIT 1
      ), main_read) AS main_seen OFFSET 0
    ) c
    LEFT JOIN LATERAL (
      SELECT thread_id AS "threadId", verdict, count(*) AS events, min(position) AS earliest, max(position) AS latest
      FROM (
        SELECT *, NULL::bigint AS spoke
        FROM (${events} AND position > main_seen ORDER BY position DESC LIMIT ${MAIN_LOOKBACK}) recent
        WHERE thread_id IS NULL
        UNION ALL
        SELECT * FROM (
          SELECT *, max(position) FILTER (WHERE own) OVER (PARTITION BY thread_id) AS spoke FROM (
            ${events} AND thread_id IS NOT NULL AND position > all_read ORDER BY position DESC LIMIT ${THREAD_LOOKBACK}
          ) recent
        ) threaded
        WHERE position > greatest(all_read, spoke, ${receipt(sql`threaded.thread_id`)})
      ) unseen
      WHERE verdict IS NOT NULL AND redacted_by IS NULL AND sender <> member
        AND member || ' ' || sender NOT IN (SELECT unnest(${ignoring}::text[]))
      GROUP BY thread_id, verdict
    ) unread ON true`;
}
