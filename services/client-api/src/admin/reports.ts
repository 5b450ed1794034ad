import { type Endpoint, endpoint, queryCount } from "@insula/http";
import { isEventId, type JsonObject, type MatrixError, notFound, type RoomId } from "@insula/protocol";
import { findEvent } from "@insula/rooms";
import { roomLabels } from "@insula/rooms/administration";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { Direction } from "../reading/paging.ts";
import { nextPage, paging, V1 } from "./route.ts";

/** A report's kind is told by the first character of its target. */
const KINDS = [
  { name: "event_reports", sigil: "$", target: "event_id" },
  { name: "room_reports", sigil: "!", target: "room_id" },
  { name: "user_reports", sigil: "@", target: "target_user_id" },
] as const;
type Kind = (typeof KINDS)[number];

const ROOM = sql`CASE WHEN starts_with(target, '!') THEN target ELSE room_id END`;

const Query = z.object({
  ...paging,
  dir: Direction.default("b"),
  user_id: z.string().default(""),
  room_id: z.string().default(""),
  event_sender_user_id: z.string().optional(),
  target_user_id: z.string().optional(),
});

interface Row {
  id: number;
  received_ts: number;
  user_id: string;
  target: string;
  room_id: RoomId | null;
  sender: string | null;
  reason: string;
}

/** A report of something that does not exist is stored as one that has expired. */
function stored(tenant: Tenant, { sigil }: Kind): Statement {
  return sql`
    FROM reports WHERE tenant_id = $tenant AND starts_with(target, ${sigil}) AND expires_at > ${tenant.clock.now()}`;
}

async function select(tenant: Tenant, kind: Kind, rest: Statement): Promise<JsonObject[]> {
  const rows = await tenant.db.rows(sql<Row>`
    SELECT id, received_at AS received_ts, reporter AS user_id, target, ${ROOM} AS room_id, sender, reason
    ${stored(tenant, kind)} AND ${rest}`);
  const labels = await roomLabels(
    tenant,
    rows.flatMap(({ room_id }) => room_id ?? []),
  );
  return rows.map(({ target, room_id: roomId, sender, ...row }) => ({
    ...row,
    ...(roomId === null ? {} : labels.get(roomId)),
    ...(sender === null ? {} : { room_id: roomId, sender, score: null }),
    [kind.target]: target,
  }));
}

const noSuchReport = (): MatrixError => notFound("There is no such report");

function endpointsFor(kind: Kind): Endpoint[] {
  const params = z.object({ reportId: queryCount(Number.MAX_SAFE_INTEGER) });
  const one = { ...V1, path: `/${kind.name}/:reportId`, params } as const;
  return [
    endpoint({
      ...V1,
      method: "GET",
      path: `/${kind.name}`,
      query: Query,
      async handle({ tenant, query }) {
        const { from, limit, event_sender_user_id: sender, target_user_id: target } = query;
        const matches = sql`
          strpos(reporter, ${query.user_id}) > 0 AND strpos(coalesce(${ROOM}, ''), ${query.room_id}) > 0
          AND (${sender}::text IS NULL OR sender = ${sender}) AND (${target}::text IS NULL OR target = ${target})`;
        const order = query.dir === "f" ? sql`received_at, id` : sql`received_at DESC, id DESC`;
        const [reports, count] = await Promise.all([
          select(tenant, kind, sql`${matches} ORDER BY ${order} LIMIT ${limit} OFFSET ${from}`),
          tenant.db.first(
            sql<{ total: number }>`SELECT count(*) AS total ${stored(tenant, kind)} AND ${matches}`,
          ),
        ]);
        const total = count?.total ?? 0;
        return { [kind.name]: reports, total, next_token: nextPage(from, reports, total) };
      },
    }),
    endpoint({
      ...one,
      method: "GET",
      async handle({ tenant, params: { reportId } }) {
        const [report] = await select(tenant, kind, sql`id = ${reportId}`);
        if (report === undefined) throw noSuchReport();
        const event = isEventId(report.event_id) ? await findEvent(tenant, report.event_id) : undefined;
        return { ...report, event_json: event?.pdu };
      },
    }),
    endpoint({
      ...one,
      method: "DELETE",
      async handle({ tenant, params: { reportId } }) {
        const deleted = await tenant.db.rows(
          sql`DELETE ${stored(tenant, kind)} AND id = ${reportId} RETURNING 1`,
        );
        if (deleted.length === 0) throw noSuchReport();
        return {};
      },
    }),
  ];
}

export const endpoints = KINDS.flatMap(endpointsFor);
