// Readers know state only as intervals of positions, so history from before our join is given intervals too: for
// the room's visibility, for those who sent each page, and for our users where an invite would let them see.
import { isUserId, membershipOf, serverNameOf, stateKeyOf, stringAt } from "@insula/protocol";
import { positionOf, sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";
import { stateKeyOfEvent } from "../graph/resolve.ts";
import type { RoomState, StateKey } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";

const VISIBILITY: StateKey = ["m.room.history_visibility", ""];
const MAX_INVITEES = 200;

export interface Slot {
  readonly event: StoredEvent;
  readonly position: number;
}

interface Interval {
  readonly event: StoredEvent;
  readonly from: number;
  to: number;
}

/** Until history is fetched, what little comes before our first join is seen as the room was at that join. */
export async function coverUpToJoin(draft: RoomDraft, join: StoredEvent): Promise<void> {
  const setting = await draft.state.get(...VISIBILITY);
  const change = draft.changeOf(join);
  if (setting === undefined || change === undefined) return;
  draft.statements.push(sql`
    INSERT INTO room_state (tenant_id, room_nid, from_position, to_position, event_nid, type, state_key, opens_room)
    VALUES ($tenant, ${draft.room.nid}, 0, ${positionOf(change)}, ${setting.nid}, ${VISIBILITY[0]}, '', false)`);
}

/**
 * `slots` are oldest first, and each has a free position below it. That one gets the state before the event, since
 * a reader sees the event at either end of a stretch, and only the event that made a change may be seen so.
 */
export async function recordPastState(draft: RoomDraft, slots: readonly Slot[]): Promise<void> {
  const keys = await keysToFollow(draft, slots);
  const byRoot = new Map<string, StoredEvent[]>();
  const intervals: Interval[] = [];
  const latest = new Map<string, Interval>();

  async function cover(position: number, root = ""): Promise<void> {
    const state = byRoot.get(root) ?? (await draft.stateUnder(root).getMany(keys));
    byRoot.set(root, state);
    for (const event of state) {
      const name = stateKeyOf(...stateKeyOfEvent(event));
      const running = latest.get(name);
      if (running?.event.nid === event.nid && running.to === position) running.to++;
      else {
        const interval = { event, from: position, to: position + 1 };
        intervals.push(interval);
        latest.set(name, interval);
      }
    }
  }

  for (const { event, position } of slots) {
    await cover(position - 1, event.stateBefore);
    await cover(position, event.stateAfter);
  }
  if (intervals.length > 0) draft.statements.push(saveIntervals(draft.room.nid, intervals));
}

export async function visibilityIn(state: RoomState): Promise<string> {
  return stringAt(await state.content(...VISIBILITY), "history_visibility") ?? "shared";
}

async function keysToFollow(draft: RoomDraft, slots: readonly Slot[]): Promise<StateKey[]> {
  const { tenant, room } = draft;
  const members = new Set<string>(slots.map(({ event }) => event.pdu.sender));
  const roots = new Set(slots.map(({ event }) => event.stateAfter ?? ""));
  const settings = await Promise.all(Array.from(roots, (root) => visibilityIn(draft.stateUnder(root))));
  if (settings.includes("invited")) {
    const ours = await tenant.db.rows(sql<{ state_key: string }>`
      SELECT state_key FROM room_state
      WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL AND server = ${tenant.serverName}
      LIMIT ${MAX_INVITEES}`);
    for (const { state_key } of ours) members.add(state_key);
  }
  return [VISIBILITY, ...Array.from(members, (userId): StateKey => ["m.room.member", userId])];
}

/** One that runs on into the page after it is joined to that, so a room's intervals do not grow with its history. */
function saveIntervals(roomNid: number, intervals: readonly Interval[]): Statement {
  const events = intervals.map(({ event }) => event);
  const servers = events.map(({ pdu }) => (isUserId(pdu.state_key) ? serverNameOf(pdu.state_key) : null));
  return sql`
    WITH given AS (
      SELECT * FROM unnest(
        ${intervals.map(({ from }) => from)}::bigint[],
        ${intervals.map(({ to }) => to)}::bigint[],
        ${events.map(({ nid }) => nid)}::bigint[],
        ${events.map(({ pdu }) => pdu.type)}::text[],
        ${events.map(({ pdu }) => pdu.state_key)}::text[],
        ${events.map(membershipOf)}::text[],
        ${servers}::text[]
      ) AS given (from_position, to_position, event_nid, type, state_key, membership, server)
    ), extended AS (
      UPDATE room_state s SET from_position = g.from_position FROM given g
      WHERE s.tenant_id = $tenant AND s.room_nid = ${roomNid}
        AND (s.type, s.state_key, s.from_position, s.event_nid) = (g.type, g.state_key, g.to_position, g.event_nid)
      RETURNING s.event_nid, s.from_position
    )
    INSERT INTO room_state (tenant_id, room_nid, opens_room, from_position, to_position, event_nid, type, state_key,
      membership, server)
    SELECT $tenant, ${roomNid}, false, * FROM given WHERE (event_nid, from_position) NOT IN (SELECT * FROM extended)`;
}
