import { membershipOf, type RoomId, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { handleJob, type Tenant } from "@insula/tenants";
import type { RoomDraft } from "../write/draft.ts";
import { writeRoom } from "../write/writer.ts";
import { admitsGuests, guestRemoval } from "./guests.ts";
import { memberEvent } from "./member-event.ts";

const BATCH = 50;

export const removeGuestsJob = handleJob(guestRemoval, async ({ tenant, payload }) =>
  (await removeSomeGuests(tenant, payload.roomId)) ? { payload } : undefined,
);

/** Has our guests leave a room that no longer admits them. Says whether there may be more. */
function removeSomeGuests(tenant: Tenant, roomId: RoomId): Promise<boolean> {
  return writeRoom(tenant, roomId, async (draft) => {
    if (admitsGuests(await draft.state.content("m.room.guest_access"))) return false;
    const guests = await joinedGuests(draft);
    const members = await draft.state.getMany(guests.map((userId) => ["m.room.member", userId]));
    for (const { pdu } of members.filter((member) => membershipOf(member) === "join")) {
      const content = { membership: "leave", reason: "Guests are no longer admitted" };
      await draft.append(memberEvent(pdu.sender, pdu.sender, content));
    }
    return guests.length === BATCH;
  });
}

async function joinedGuests({ tenant, room }: RoomDraft): Promise<UserId[]> {
  const rows = await tenant.db.rows(sql<{ user_id: UserId }>`
    SELECT user_id FROM room_state s JOIN users u ON u.tenant_id = $tenant AND user_id = state_key
    WHERE s.tenant_id = $tenant AND room_nid = ${room.nid} AND to_position IS NULL AND membership = 'join'
      AND server = ${tenant.serverName} AND guest
    LIMIT ${BATCH}`);
  return rows.map(({ user_id }) => user_id);
}
