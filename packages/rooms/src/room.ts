import { requireRoomVersion, type RoomId, type RoomVersion } from "@insula/protocol";
import { type Change, sql } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { EVENT_CHANGE, QUIET_CHANGE, STATE_CHANGE } from "./changes.ts";

/** A room as it was at one moment. */
export interface Room {
  readonly nid: number;
  readonly roomId: RoomId;
  readonly version: RoomVersion;
  readonly revision: number;
  /** Of the room's last write. */
  readonly position: number;
  readonly stateRoot: string;
  /** How many members are joined in the current state. */
  readonly joinedCount: number;
  /** The nids of the events that the next one will follow. None, if we know the room only by an invite. */
  readonly extremities: readonly number[];
  /** Whether its state lacks the members that were left out of the answer to our join. */
  readonly isPartial: boolean;
}

/** Whether the change comes with a new revision of its room. */
export function isRoomWrite({ kind }: Change): boolean {
  return kind === EVENT_CHANGE || kind === STATE_CHANGE || kind === QUIET_CHANGE;
}

export const cachedRooms = localCache<Room>({
  share: 0.05,
  sizeOf: () => 300,
  onChange(change, cache) {
    const { roomId, position } = change;
    if (roomId === undefined || !isRoomWrite(change)) return;
    if ((cache.peek(roomId)?.position ?? 0) < position) cache.delete(roomId);
  },
});

export function findRoom(tenant: Tenant, roomId: RoomId): Promise<Room | undefined> {
  return cachedRooms(tenant).get(roomId, async () => (await loadRooms(tenant, [roomId])).get(roomId));
}

export function findRooms(tenant: Tenant, roomIds: Iterable<RoomId>): Promise<Map<RoomId, Room>> {
  return cachedRooms(tenant).getMany(roomIds, (missing) => loadRooms(tenant, missing));
}

async function loadRooms(tenant: Tenant, roomIds: RoomId[]): Promise<Map<RoomId, Room>> {
  const rows = await tenant.db.rows(sql<Omit<Room, "version"> & { version: string }>`
    SELECT nid, room_id AS "roomId", version, revision, position, state_root AS "stateRoot", extremities,
      joined_count AS "joinedCount", is_partial AS "isPartial"
    FROM rooms WHERE tenant_id = $tenant AND room_id = ANY (${roomIds}::text[])`);
  return new Map(rows.map((row) => [row.roomId, { ...row, version: requireRoomVersion(row.version) }]));
}
