import type { RoomId } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { STATE_CHANGE } from "../changes.ts";
import { listEvents } from "../events/load.ts";
import { childOf } from "./children.ts";

/** For each space. The newest are kept. */
const MAX_EVENTS = 5000;

const childRooms = localCache<ReadonlySet<RoomId>>({
  share: 0.01,
  sizeOf: ({ size }) => 200 + 100 * size,
  onChange({ kind, roomId, key }, cache) {
    if (roomId !== undefined && (kind === STATE_CHANGE || key === "m.space.child")) cache.delete(roomId);
  },
});

/** The rooms that each space lists directly. Makes no check of who may know them. */
export function childRoomsOf(
  tenant: Tenant,
  spaceIds: readonly RoomId[],
): Promise<Map<RoomId, ReadonlySet<RoomId>>> {
  return childRooms(tenant).getMany(spaceIds, async (missing) => {
    const rows = await tenant.db.rows(sql<{ event_nid: number }>`
      SELECT event_nid FROM rooms r, LATERAL (
        SELECT event_nid FROM room_state
        WHERE tenant_id = $tenant AND room_nid = r.nid AND type = 'm.space.child' AND to_position IS NULL
        ORDER BY from_position DESC LIMIT ${MAX_EVENTS}
      ) listed
      WHERE r.tenant_id = $tenant AND room_id = ANY (${missing}::text[])`);
    const spaces = new Map(missing.map((spaceId) => [spaceId, new Set<RoomId>()]));
    const nids = rows.map(({ event_nid }) => event_nid);
    for (const { roomId, pdu } of await listEvents(tenant, nids)) {
      const child = childOf(pdu);
      if (child !== undefined) spaces.get(roomId)?.add(child.roomId);
    }
    return spaces;
  });
}
