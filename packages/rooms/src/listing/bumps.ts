import type { RoomId } from "@insula/protocol";
import { sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { EVENT_CHANGE } from "../changes.ts";

interface Bump {
  /** Null if all of the room's proper activity came before this server joined it. */
  readonly position: number | null;
}

const bumps = localCache<Bump>({
  share: 0.005,
  sizeOf: () => 20,
  onChange({ kind, roomId }, cache) {
    if (kind === EVENT_CHANGE && roomId !== undefined) cache.delete(roomId);
  },
});

/** Each room's last proper activity. It may be ahead of the feed. */
export function readBumps(tenant: Tenant, roomIds: readonly RoomId[]): Promise<Map<RoomId, Bump>> {
  return bumps(tenant).getMany(roomIds, async (missing) => {
    const rows = await tenant.db.rows(sql<Bump & { room_id: RoomId }>`
      SELECT room_id, bumped_at AS position FROM rooms
      WHERE tenant_id = $tenant AND room_id = ANY (${missing}::text[])`);
    return new Map(rows.map(({ room_id, position }) => [room_id, { position }]));
  });
}
