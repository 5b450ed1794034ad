// How events are judged while their room's state is partial.
import { authEventIds, membershipOf, type RoomEvent, type ServerName, domainOf } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { StoredEvent } from "../events/stored-event.ts";
import { stateKeyOfEvent } from "../graph/resolve.ts";
import { joinedServers } from "../state/members.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";

/**
 * Takes the event's word for the members that it cites and that the state lacks. No join is assumed on a server
 * that is not known to be in the room, so one that has been thrown out cannot cite its way back in.
 * A user who leaves gains nothing by it, and so is believed to have been there unless we know of a ban.
 */
export async function withAssumedMembers(
  draft: RoomDraft,
  state: RoomState,
  event: RoomEvent,
  servers?: ReadonlySet<ServerName>,
): Promise<RoomState> {
  const present: ReadonlySet<string | undefined> = servers ?? (await joinedServers(draft.tenant, draft.room));
  const { sender, state_key: target } = event.pdu;
  const isLeaving = membershipOf(event) === "leave" && target === sender;
  const cited = [...(await draft.graph.eventsById(authEventIds(event.pdu))).values()].filter(
    (each) =>
      membershipOf(each) !== undefined &&
      (each.outcome === "accepted" || each.outcome === "soft-failed") &&
      (isLeaving || membershipOf(each) !== "join" || present.has(domainOf(each.pdu.sender))),
  );
  const held = await state.getMany(cited.map(stateKeyOfEvent));
  const known = new Set(
    held.filter((member) => !isLeaving || membershipOf(member) !== "leave").map(({ pdu }) => pdu.state_key),
  );
  const assumed = cited.filter(({ pdu }) => !known.has(pdu.state_key));
  return state.with(assumed.map((member) => [stateKeyOfEvent(member), member.nid]));
}

/** A redaction cannot be taken back, so another server's is neither shown nor applied on an assumption. */
export function waitsForWholeState({ tenant, room }: RoomDraft, { pdu }: RoomEvent): boolean {
  return room.isPartial && pdu.type === "m.room.redaction" && !tenant.owns(pdu.sender);
}

export function noteProvisional({ roomNid, nid }: StoredEvent): Statement {
  return sql`
    INSERT INTO provisional_events (tenant_id, room_nid, seq, event_nid)
    SELECT $tenant, ${roomNid}, coalesce(max(seq), 0) + 1, ${nid} FROM provisional_events
    WHERE tenant_id = $tenant AND room_nid = ${roomNid}`;
}
