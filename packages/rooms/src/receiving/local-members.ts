import { isUserId, membershipOf, type UserId } from "@insula/protocol";
import { sql } from "@insula/store";
import { CURRENT_JOINS } from "../state/current-joins.ts";
import type { RoomDraft } from "../write/draft.ts";

/** A few of our users who are joined, as the draft sees the room. None means that this server is not in it. */
export async function someLocalMembers({ tenant, room, graph, state }: RoomDraft): Promise<UserId[]> {
  const committed = await tenant.db.rows(sql<{ state_key: string }>`
    SELECT state_key FROM ${CURRENT_JOINS} AND room_nid = ${room.nid}
      AND server = ${tenant.serverName}
    LIMIT 100`);
  const recent = graph.addedEvents().map(({ pdu }) => pdu);
  const ours = [...committed, ...recent]
    .map(({ state_key }) => state_key)
    .filter(isUserId)
    .filter((userId) => tenant.owns(userId));
  const members = await state.getMany([...new Set(ours)].map((userId) => ["m.room.member", userId]));
  return members
    .filter((member) => membershipOf(member) === "join")
    .map(({ pdu }) => pdu.state_key)
    .filter(isUserId);
}
