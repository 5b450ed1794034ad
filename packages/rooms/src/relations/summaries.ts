import type { EventId, UserId } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";
import { relationOf } from "./relation.ts";
import { isShown } from "./visible.ts";

export interface Parent {
  readonly event: StoredEvent;
  /** What the viewer may see of its room, as a multirange. */
  readonly ranges: string;
}

/** What the viewer may see of one event's children. */
export interface Summary {
  readonly nid: number;
  readonly edit: number | null;
  readonly referrers: EventId[];
  readonly latestReply: number | null;
  readonly replies: number | null;
  readonly replied: boolean | null;
}

const MAX_REFERENCES = 100;

/**
 * Gives a row for each parent. A thread is counted by taking from its total what the viewer
 * may not see, so the cost does not grow with what they may.
 */
export function selectSummaries(
  parents: readonly Parent[],
  viewer: UserId,
  ignored: ReadonlySet<string>,
): Statement<Summary> {
  const column = <T>(read: (event: StoredEvent) => T): T[] => parents.map(({ event }) => read(event));
  const children = sql`FROM relations WHERE tenant_id = $tenant AND room_nid = p.room_nid AND parent_id = p.event_id`;
  const replies = sql`${children} AND rel_type = 'm.thread'`;
  const shown = isShown(sql`p.ranges`, ignored);
  // `position + 0` keeps the planner on the index that leads with the sender.
  const visible = sql`position + 0 <@ p.ranges`;
  return sql`
    SELECT p.nid, thread.*,
      (
        SELECT nid ${children} AND sender = p.sender AND rel_type = 'm.replace'
          AND p.is_editable AND may_replace AND type = p.type AND ${visible} AND sender <> ALL (${[...ignored]}::text[])
        ORDER BY origin_ts DESC, event_id DESC LIMIT 1
      ) AS edit,
      ARRAY(
        SELECT event_id ${children} AND rel_type = 'm.reference' AND ${shown} ORDER BY position LIMIT ${MAX_REFERENCES}
      ) AS referrers
    FROM unnest(
      ${column(({ nid }) => nid)}::bigint[],
      ${column(({ roomNid }) => roomNid)}::bigint[],
      ${column(({ eventId }) => eventId)}::text[],
      ${column(({ pdu }) => pdu.sender)}::text[],
      ${column(({ pdu }) => pdu.type)}::text[],
      ${column(({ pdu, redactedBy }) => redactedBy === undefined && relationOf(pdu)?.relType !== "m.replace")}::boolean[],
      ${column(({ pdu }) => relationOf(pdu) === undefined)}::boolean[],
      ${parents.map(({ ranges }) => ranges)}::int8multirange[]
    ) AS p (nid, room_nid, event_id, sender, type, is_editable, may_be_root, ranges)
    LEFT JOIN LATERAL (
      SELECT
        (SELECT nid ${replies} AND ${shown} ORDER BY position DESC LIMIT 1) AS "latestReply",
        (SELECT true ${replies} AND sender = ${viewer} ORDER BY origin_ts LIMIT 1) AS replied,
        replies - (
          SELECT coalesce(sum((SELECT count(*) ${replies} AND position >= lower(gap) AND position < upper(gap))), 0)
          FROM unnest(int8multirange(int8range(-(1::bigint << 60), 1::bigint << 60)) - p.ranges) gap
        )::bigint - (
          SELECT coalesce(sum((SELECT count(*) ${replies} AND sender = ignored_user AND ${visible})), 0)
          FROM unnest(${[...ignored]}::text[]) ignored_user
        )::bigint AS replies
      FROM threads WHERE tenant_id = $tenant AND room_nid = p.room_nid AND root_id = p.event_id AND p.may_be_root
      LIMIT 1
    ) thread ON true`;
}
