import { type RoomEvent, stringAt } from "@insula/protocol";
import { sql } from "@insula/store";
import type { RoomDraft } from "../write/draft.ts";
import type { StateChange } from "../write/hooks.ts";

function find(events: readonly RoomEvent[], type: string): RoomEvent | undefined {
  return events.find(({ pdu }) => pdu.type === type && pdu.state_key === "");
}

/** Keeps the room's type, and whether it is encrypted, where a list can be filtered without loading events. */
export function noteKind(draft: RoomDraft, { ended, begun }: StateChange): void {
  const room = sql`tenant_id = $tenant AND nid = ${draft.room.nid}`;
  const roomType = stringAt(find(begun, "m.room.create")?.pdu.content, "type");
  if (roomType !== undefined)
    draft.statements.push(sql`UPDATE rooms SET room_type = ${roomType} WHERE ${room}`);

  const [was, is] = [ended, begun].map((events) => find(events, "m.room.encryption") !== undefined);
  if (was === is) return;
  draft.statements.push(sql`
    UPDATE rooms SET encrypted_at = (
      SELECT from_position FROM room_state
      WHERE tenant_id = $tenant AND room_nid = nid AND type = 'm.room.encryption' AND state_key = ''
        AND to_position IS NULL
    ) WHERE ${room}`);
}
