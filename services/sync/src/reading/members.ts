import { eventsByNid, isMembershipChange, NOW, STATE_CHANGE } from "@insula/rooms";
import { readSpans, type Span, type SpanRequest } from "@insula/rooms/batches";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import type { Stretch } from "./state-changes.ts";

interface Current {
  readonly nid: number;
  readonly from: number;
}

const keyOf = (roomId: string, member: string): string => `${roomId}\0${member}`;

const currentMembers = localCache<Current>({
  share: 0.02,
  sizeOf: () => 50,
  onChange(change, cache) {
    // State resolution is rare, and does not name the remote members that it affects.
    if (change.kind === STATE_CHANGE) cache.clear();
    else if (isMembershipChange(change)) cache.delete(keyOf(change.roomId, change.userId));
  },
});

/**
 * By room nid: these members' events that hold somewhere in each stretch. One that has stood since before the
 * stretch is remembered, so a message to many lazy-loading clients costs no query for each.
 */
export async function readMembers(
  tenant: Tenant,
  stretches: readonly (Stretch & { readonly members: ReadonlySet<string> })[],
): Promise<Map<number, Span[]>> {
  const wanted = new Map<string, SpanRequest & { select: "member" }>();
  for (const { standing, start, end, members } of stretches) {
    for (const member of members) {
      wanted.set(keyOf(standing.roomId, member), {
        select: "member",
        roomNid: standing.roomNid,
        member,
        start,
        end,
      });
    }
  }
  if (wanted.size === 0) return new Map();
  const current = await currentMembers(tenant).getMany(wanted.keys(), (missing) =>
    loadCurrent(
      tenant,
      missing.flatMap((key) => wanted.get(key) ?? []),
    ),
  );

  const standing: Current[] = [];
  const changed: SpanRequest[] = [];
  for (const [key, request] of wanted) {
    const row = current.get(key);
    if (row !== undefined && row.from <= request.start) standing.push(row);
    else changed.push(request);
  }
  const rooms = await readSpans(tenant, changed);
  const events = await eventsByNid(
    tenant,
    standing.map(({ nid }) => nid),
  );
  for (const { nid, from } of standing) {
    const event = events.get(nid);
    if (event === undefined) continue;
    const spans = rooms.get(event.roomNid) ?? [];
    spans.push({ event, from, to: NOW });
    rooms.set(event.roomNid, spans);
  }
  return rooms;
}

async function loadCurrent(
  tenant: Tenant,
  wanted: readonly { readonly roomNid: number; readonly member: string }[],
): Promise<Map<string, Current>> {
  const rows = await tenant.db.rows(sql<Current & { room_id: string; member: string }>`
    SELECT (SELECT room_id FROM rooms WHERE tenant_id = $tenant AND nid = room), member,
      event_nid AS nid, from_position AS "from"
    FROM unnest(${wanted.map(({ roomNid }) => roomNid)}::bigint[], ${wanted.map(({ member }) => member)}::text[])
      wanted (room, member),
      LATERAL (
        SELECT event_nid, from_position FROM room_state
        WHERE tenant_id = $tenant AND room_nid = room AND type = 'm.room.member' AND state_key = member
          AND to_position IS NULL
        LIMIT 1
      ) found`);
  return new Map(rows.map(({ room_id, member, nid, from }) => [keyOf(room_id, member), { nid, from }]));
}
