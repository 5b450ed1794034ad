// The statements that store a write to a room.

import { authEventIds, isUserId, membershipOf, type ServerName, serverNameOf } from "@insula/protocol";
import { type Change, guard, positionOf, sql, type Statement, unseen } from "@insula/store";
import { OUTCOMES, type StoredEvent } from "../events/stored-event.ts";
import type { Activity } from "../listing/columns.ts";
import { opensRoom, searchNameOf } from "../state/directory-columns.ts";
import type { Room } from "../room.ts";

export interface NewEvent {
  readonly event: StoredEvent;
  readonly json: string;
  readonly txnKey: string | undefined;
  /** It has a row already, having been stored without its history. */
  readonly isKnown: boolean;
  /** The change that puts it in the timeline, if one does. */
  change?: Change;
}

export function saveEvent({ event, json, txnKey, isKnown, change }: NewEvent): Statement {
  const { pdu, stateBefore, stateAfter, transaction } = event;
  const position = change === undefined ? event.position : positionOf(change);
  if (isKnown) {
    return sql`
      UPDATE events SET outcome = ${OUTCOMES.indexOf(event.outcome)}, position = coalesce(position, ${position}),
        replaces = ${event.replaces}, state_before = ${stateBefore},
        state_after = ${stateAfter === stateBefore ? null : stateAfter}, outbound = ${event.outbound},
        thread_id = ${event.threadId}, verdict = ${event.verdict}
      WHERE tenant_id = $tenant AND nid = ${event.nid}`;
  }
  return sql`
    INSERT INTO events (tenant_id, outcome, nid, room_nid, position, origin_ts, replaces, event_id, type, state_key,
      sender, state_before, state_after, txn_key, txn_device, txn_id, outbound, thread_id, verdict, json)
    VALUES ($tenant, ${OUTCOMES.indexOf(event.outcome)}, ${event.nid}, ${event.roomNid},
      ${position}, ${pdu.origin_server_ts}, ${event.replaces},
      ${event.eventId}, ${pdu.type}, ${pdu.state_key}, ${pdu.sender}, ${stateBefore},
      ${stateAfter === stateBefore ? null : stateAfter}, ${txnKey}, ${transaction?.deviceId}, ${transaction?.txnId},
      ${event.outbound}, ${event.threadId}, ${event.verdict}, ${json})`;
}

/** Only a state event that passed its own auth events can be part of an auth chain. */
export function saveAuthEdges(events: readonly NewEvent[]): Statement[] {
  const edges = events
    .filter(({ event }) => event.pdu.state_key !== undefined)
    .filter(({ event }) => event.outcome === "accepted" || event.outcome === "soft-failed")
    .flatMap(({ event }) => authEventIds(event.pdu).map((authId) => ({ nid: event.nid, authId })));
  if (edges.length === 0) return [];
  const citing = unseen(sql`${edges.map(({ nid }) => nid)}::bigint[]`);
  const cited = unseen(sql`${edges.map(({ authId }) => authId)}::text[]`);
  return [
    sql`
      INSERT INTO auth_edges (tenant_id, event_nid, auth_nid)
      SELECT $tenant, edge.nid, cited.nid
      FROM unnest(${citing}, ${cited}) AS edge (nid, auth_id),
        LATERAL (SELECT nid FROM events WHERE tenant_id = $tenant AND event_id = auth_id LIMIT 1) cited
      ON CONFLICT DO NOTHING`,
  ];
}

export function rewriteEvent({ nid, redactedBy }: StoredEvent, json: string): Statement {
  return sql`
    UPDATE events SET json = ${json}, redacted_by = coalesce(redacted_by, ${redactedBy})
    WHERE tenant_id = $tenant AND nid = ${nid}`;
}

/** Fails if another write has reached the room since the one before `room.revision`. */
export function saveRoom(room: Room, last: Change, { activeAt, bumpedAt }: Activity): Statement {
  const { nid, revision, stateRoot, extremities, joinedCount } = room;
  if (revision === 1) {
    return guard(sql`
      INSERT INTO rooms (tenant_id, nid, revision, position, room_id, version, state_root, extremities, joined_count,
        active_at, bumped_at)
      VALUES ($tenant, ${nid}, 1, ${positionOf(last)}, ${room.roomId}, ${room.version.id}, ${stateRoot},
        ${extremities}, ${joinedCount}, ${activeAt}, ${bumpedAt})
      ON CONFLICT DO NOTHING RETURNING 1`);
  }
  return guard(sql`
    UPDATE rooms
    SET revision = ${revision}, version = ${room.version.id}, position = ${positionOf(last)}, state_root = ${stateRoot},
      extremities = ${extremities}, joined_count = ${joinedCount}, is_partial = ${room.isPartial},
      active_at = coalesce(${activeAt}, active_at), bumped_at = coalesce(${bumpedAt}, bumped_at)
    WHERE tenant_id = $tenant AND nid = ${nid} AND revision = ${revision - 1} RETURNING 1`);
}

export function endIntervals(roomNid: number, events: readonly StoredEvent[], at: Change): Statement {
  return sql`
    UPDATE room_state SET to_position = ${positionOf(at)}
    WHERE ctid = ANY (ARRAY(
      SELECT (
        SELECT ctid FROM room_state
        WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND type = ended.type AND state_key = ended.state_key
          AND to_position IS NULL
      )
      FROM unnest(${events.map(({ pdu }) => pdu.type)}::text[], ${events.map(({ pdu }) => pdu.state_key)}::text[])
        AS ended (type, state_key)
    ))`;
}

/** A room that one of our users has forgotten stays so through bans and unbans. */
export function beginIntervals(
  roomNid: number,
  events: readonly StoredEvent[],
  at: Change,
  ours: ServerName,
): Statement {
  const servers = events.map(({ pdu: { type, state_key: member } }) =>
    type === "m.room.member" && isUserId(member) ? serverNameOf(member) : null,
  );
  return sql`
    INSERT INTO room_state (tenant_id, room_nid, from_position, event_nid, type, state_key, membership, server,
      search_name, opens_room, forgotten)
    SELECT $tenant, ${roomNid}, ${positionOf(at)}, *,
      CASE WHEN server = ${ours} AND membership IN ('leave', 'ban') THEN coalesce((
        SELECT forgotten FROM room_state
        WHERE tenant_id = $tenant AND room_nid = ${roomNid} AND type = begun.type AND state_key = begun.state_key
        ORDER BY from_position DESC LIMIT 1
      ), false) ELSE false END
    FROM unnest(
      ${events.map(({ nid }) => nid)}::bigint[],
      ${events.map(({ pdu }) => pdu.type)}::text[],
      ${events.map(({ pdu }) => pdu.state_key)}::text[],
      ${events.map(membershipOf)}::text[],
      ${servers}::text[],
      ${events.map(searchNameOf)}::text[],
      ${events.map(opensRoom)}::boolean[]
    ) AS begun (event_nid, type, state_key, membership, server, search_name, opens_room)`;
}
