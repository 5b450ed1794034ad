// A large room is entered without most of its members, which a job then fetches. Until it has, the room's state is
// partial. https://spec.matrix.org/v1.19/server-server-api/#put_matrixfederationv2send_joinroomideventid
import { EventId, type RoomId, ServerName } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import { announceJob, jobKind, jobStatement, localCache, type Tenant } from "@insula/tenants";
import { z } from "zod";
import { STATE_CHANGE } from "../changes.ts";
import type { StoredEvent } from "../events/stored-event.ts";
import type { Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import type { RoomDraft } from "../write/draft.ts";

/** Keyed by room. Once `isFetched`, all that is left is to judge again what came meanwhile. */
export const completeStateJob = jobKind(
  "complete-room-state",
  z.object({ joinId: EventId, through: ServerName, failures: z.int(), isFetched: z.boolean() }),
);

/** What a server says in place of the members that it leaves out. */
export interface Omission {
  readonly through: ServerName;
  readonly servers: readonly ServerName[];
}

export function beginPartialState(draft: RoomDraft, join: StoredEvent, { through, servers }: Omission): void {
  draft.setPartial(true);
  draft.statements.push(sql`
    INSERT INTO partial_joins (tenant_id, room_nid, join_nid, servers)
    VALUES ($tenant, ${join.roomNid}, ${join.nid}, ${servers})`);
  scheduleCompletion(draft, join.eventId, through);
}

/** The job ends when the last of our users leaves, so one who comes back starts it again. */
export async function resumeCompletion(draft: RoomDraft, through: ServerName): Promise<void> {
  const join = await draft.tenant.db.first(sql<{ event_id: EventId }>`
    SELECT event_id FROM events WHERE tenant_id = $tenant
      AND nid = (SELECT join_nid FROM partial_joins WHERE tenant_id = $tenant AND room_nid = ${draft.room.nid})`);
  if (join !== undefined) scheduleCompletion(draft, join.event_id, through);
}

export function scheduleCompletion(
  draft: RoomDraft,
  joinId: EventId,
  through: ServerName,
  isFetched = false,
): void {
  const payload = { joinId, through, failures: 0, isFetched };
  draft.statements.push(jobStatement(draft.tenant, completeStateJob, { key: draft.room.roomId, payload }));
  draft.afterCommit.push(() => announceJob(draft.tenant, completeStateJob));
}

/** Rows of `name`: the servers that count as joined because the room's members have yet to arrive. */
export function serversVouchedFor(roomNid: number | Statement): Statement<{ name: ServerName }> {
  return sql`
    SELECT unnest(servers) AS name FROM partial_joins
    WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND whole_at IS NULL`;
}

/** Whether the server is said to be in a room of ours whose members have yet to arrive. */
export async function mayHaveUnseenMembers(tenant: Tenant, server: ServerName): Promise<boolean> {
  const found = await tenant.db.first(sql`
    SELECT 1 FROM partial_joins p WHERE tenant_id = $tenant AND whole_at IS NULL AND ${server} = ANY (servers) AND EXISTS (
      SELECT FROM room_state WHERE tenant_id = $tenant AND room_nid = p.room_nid AND to_position IS NULL
        AND membership = 'join' AND server = ${tenant.serverName})
    LIMIT 1`);
  return found !== undefined;
}

const cachedPositions = localCache<{ readonly wholeAt: number }>({
  share: 0.01,
  sizeOf: () => 20,
  onChange({ kind, roomId }, cache) {
    if (kind === STATE_CHANGE && roomId !== undefined) cache.delete(roomId);
  },
});

/** The position at which each room's state became whole: 0 if it always was, and `NOW` if it is still partial. */
export function wholeSince(
  tenant: Tenant,
  roomIds: Iterable<RoomId>,
): Promise<Map<RoomId, { readonly wholeAt: number }>> {
  return cachedPositions(tenant).getMany(roomIds, async (missing) => {
    const rows = await tenant.db.rows(sql<Pick<Room, "roomId"> & { wholeAt: number }>`
      SELECT room_id AS "roomId", coalesce(
        (SELECT coalesce(whole_at, ${NOW}) FROM partial_joins WHERE tenant_id = $tenant AND room_nid = r.nid), 0
      ) AS "wholeAt"
      FROM rooms r WHERE tenant_id = $tenant AND room_id = ANY (${missing}::text[])`);
    return new Map(rows.map(({ roomId, wholeAt }) => [roomId, { wholeAt }]));
  });
}
