// A room's row in the published directory. It is written by drafts, so it keeps in step with the room's state.
import { stringAt } from "@insula/protocol";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { Room } from "../room.ts";
import { fold } from "../search/terms.ts";
import type { RoomState } from "../state/room-state.ts";
import type { RoomDraft } from "../write/draft.ts";
import type { StateChange } from "../write/hooks.ts";

const SEARCHED = new Map([
  ["m.room.name", "name"],
  ["m.room.topic", "topic"],
  ["m.room.canonical_alias", "alias"],
]);

async function searchText(state: RoomState): Promise<string> {
  const events = await state.getMany([...SEARCHED.keys()].map((type) => [type, ""]));
  return fold(events.map(({ pdu }) => stringAt(pdu.content, SEARCHED.get(pdu.type) ?? "")).join("\n"));
}

/** `network` is the instance id of an application service's directory. The default is the server's own. */
export async function insertEntry(room: Room, state: RoomState, network = ""): Promise<Statement> {
  const create = await state.content("m.room.create");
  return sql`
    INSERT INTO published_rooms (tenant_id, room_nid, federates, room_type, search_text, network)
    VALUES ($tenant, ${room.nid}, ${create?.["m.federate"] !== false}, ${stringAt(create, "type")},
      ${await searchText(state)}, ${network})
    ON CONFLICT DO NOTHING`;
}

export function deleteEntry(room: Room, network = ""): Statement {
  return sql`DELETE FROM published_rooms WHERE tenant_id = $tenant AND room_nid = ${room.nid} AND network = ${network}`;
}

export async function isPublished(tenant: Tenant, room: Room): Promise<boolean> {
  return (await publishedAmong(tenant, [room.nid])).size > 0;
}

export async function publishedAmong(tenant: Tenant, roomNids: readonly number[]): Promise<Set<number>> {
  const rows = await tenant.db.rows(sql<{ room_nid: number }>`
    SELECT room_nid FROM published_rooms
    WHERE tenant_id = $tenant AND room_nid = ANY (${roomNids}::bigint[]) AND network = ''`);
  return new Set(rows.map(({ room_nid }) => room_nid));
}

export async function refreshEntry(draft: RoomDraft, { ended, begun }: StateChange): Promise<void> {
  if (![...ended, ...begun].some(({ pdu }) => SEARCHED.has(pdu.type))) return;
  draft.statements.push(sql`
    UPDATE published_rooms SET search_text = ${await searchText(draft.state)}
    WHERE tenant_id = $tenant AND room_nid = ${draft.room.nid}`);
}
