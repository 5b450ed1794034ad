import { isJsonObject, type JsonObject, parseJson, type Pdu, stringifyJson } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { StoredEvent } from "../events/stored-event.ts";
import { type RoomState, type StateKey, stateOf } from "./room-state.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#stripped-state */
const PREVIEW: readonly StateKey[] = [
  ["m.room.create", ""],
  ["m.room.name", ""],
  ["m.room.avatar", ""],
  ["m.room.topic", ""],
  ["m.room.join_rules", ""],
  ["m.room.canonical_alias", ""],
  ["m.room.encryption", ""],
];

/** What someone who is invited by `sender`, or who knocks, may know of the room. */
export function previewEvents(state: RoomState, sender: string): Promise<StoredEvent[]> {
  return state.getMany([...PREVIEW, ["m.room.member", sender]]);
}

export function stripEvent({ type, state_key, sender, content }: Pdu): JsonObject {
  return { type, state_key, sender, content };
}

export function storeStrippedState(member: StoredEvent, events: JsonObject[]): Statement {
  return sql`
    INSERT INTO stripped_state (tenant_id, event_nid, json) VALUES ($tenant, ${member.nid}, ${stringifyJson(events)})
    ON CONFLICT (tenant_id, event_nid) DO UPDATE SET json = excluded.json`;
}

/** For each invite or knock, by its nid: the room as it was then, followed by the member event itself. */
export async function strippedStates(
  tenant: Tenant,
  members: readonly StoredEvent[],
): Promise<Map<number, JsonObject[]>> {
  const remote = members.filter(({ stateBefore }) => stateBefore === undefined).map(({ nid }) => nid);
  const told =
    remote.length === 0
      ? []
      : await tenant.db.rows(sql<{ event_nid: number; json: string }>`
    SELECT event_nid, json FROM stripped_state WHERE tenant_id = $tenant AND event_nid = ANY (${remote}::bigint[])`);
  const toldByNid = new Map(
    told.map(({ event_nid, json }) => [event_nid, [parseJson(json)].flat().filter(isJsonObject)]),
  );

  async function preview({ nid, roomNid, version, stateBefore, pdu }: StoredEvent): Promise<JsonObject[]> {
    if (stateBefore === undefined) return toldByNid.get(nid) ?? [];
    const events = await previewEvents(
      stateOf(tenant, { nid: roomNid, version, stateRoot: stateBefore }),
      pdu.sender,
    );
    return events
      .filter((event) => event.pdu.state_key !== pdu.state_key)
      .map((event) => stripEvent(event.pdu));
  }

  const previews = await Promise.all(members.map(preview));
  return new Map(members.map(({ nid, pdu }, index) => [nid, [...(previews[index] ?? []), stripEvent(pdu)]]));
}
