import { type Membership, type RoomId, stringAt, type UserId } from "@insula/protocol";
import { type Change, sql, unseen } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import { EVENT_CHANGE, FORGET_CHANGE, PURGE_CHANGE, REWRITE_CHANGE } from "../changes.ts";
import { eventsByNid } from "../events/load.ts";
import { isRoomWrite, type Room } from "../room.ts";
import { NOW } from "../state/intervals.ts";
import { RoomView } from "./visibility.ts";
import type { Period, Range } from "./visible-ranges.ts";

interface Viewed {
  readonly roomId: RoomId;
  readonly roomNid: number;
}

/** Only an ordinary event is known not to: backfill and resolution write intervals that no change describes. */
function mayAlterViews(change: Change): boolean {
  const { kind, key } = change;
  if (kind === EVENT_CHANGE) return key === "m.room.member" || key === "m.room.history_visibility";
  return isRoomWrite(change) || kind === REWRITE_CHANGE || kind === FORGET_CHANGE || kind === PURGE_CHANGE;
}

let lastEra = 0;

/** A room's views are cached under its era, so that ending the era outdates them all at once. */
const eras = localCache<{ readonly id: number }>({
  share: 0.01,
  sizeOf: () => 20,
  onChange(change, cache) {
    if (change.roomId !== undefined && mayAlterViews(change)) cache.delete(change.roomId);
  },
});

const cachedViews = localCache<RoomView>({ share: 0.03, sizeOf: ({ size }) => size });

function eraOf(tenant: Tenant, roomId: RoomId): number {
  const known = eras(tenant).peek(roomId);
  if (known !== undefined) return known.id;
  eras(tenant).set(roomId, { id: ++lastEra });
  return lastEra;
}

export async function viewOf(
  tenant: Tenant,
  userId: UserId,
  { nid, roomId }: Pick<Room, "nid" | "roomId">,
): Promise<RoomView> {
  return (await viewsOf(tenant, userId, [{ roomId, roomNid: nid }])).get(nid) ?? RoomView.NOTHING;
}

/** By room nid, with at most one query. */
export async function viewsOf(
  tenant: Tenant,
  userId: UserId,
  rooms: readonly Viewed[],
): Promise<Map<number, RoomView>> {
  const nids = new Map(rooms.map(({ roomId, roomNid }) => [`${eraOf(tenant, roomId)}${userId}`, roomNid]));
  const views = await cachedViews(tenant).getMany(nids.keys(), async (missing) => {
    const wanted = missing.flatMap((key) => nids.get(key) ?? []);
    const loaded = await loadViews(tenant, userId, wanted);
    return new Map(missing.map((key) => [key, loaded.get(nids.get(key) ?? 0) ?? RoomView.NOTHING]));
  });
  return new Map(Array.from(views, ([key, view]) => [nids.get(key) ?? 0, view]));
}

interface Row {
  room_nid: number;
  from_position: number;
  to_position: number | null;
  /** Null for history that has yet to be fetched. */
  event_nid: number | null;
  membership: Membership | null;
  forgotten: boolean;
}

async function loadViews(
  tenant: Tenant,
  userId: UserId,
  roomNids: readonly number[],
): Promise<Map<number, RoomView>> {
  const wanted = unseen(sql`${roomNids}::bigint[]`);
  const rows = await tenant.db.rows(sql<Row>`
    SELECT s.* FROM unnest(${wanted}) wanted,
      (VALUES ('m.room.member', ${userId}), ('m.room.history_visibility', '')) AS k (type, state_key),
      LATERAL (
        SELECT room_nid, from_position, to_position, event_nid, membership, forgotten FROM room_state
        WHERE tenant_id = $tenant AND room_nid = wanted AND type = k.type AND state_key = k.state_key
        ORDER BY from_position
      ) s
    UNION ALL
    SELECT room_nid, bottom, next, NULL, NULL, false FROM history_gaps
    WHERE tenant_id = $tenant AND room_nid = ANY (${wanted}::bigint[]) AND bottom < 0 AND edges <> '{}'
    ORDER BY from_position`);
  const settings = await eventsByNid(
    tenant,
    rows.flatMap(({ membership, event_nid }) => (membership === null ? (event_nid ?? []) : [])),
  );

  const rooms = new Map(
    roomNids.map((nid) => [
      nid,
      {
        memberships: new Array<Period<Membership>>(),
        visibilities: new Array<Period<string>>(),
        unfetched: new Array<Range>(),
      },
    ]),
  );
  for (const { room_nid, from_position: from, to_position, event_nid, membership, forgotten } of rows) {
    const room = rooms.get(room_nid);
    if (room === undefined) continue;
    const to = to_position ?? NOW;
    if (event_nid === null) room.unfetched.push([from, to]);
    else if (membership === null) {
      const value = stringAt(settings.get(event_nid)?.pdu.content, "history_visibility") ?? "shared";
      room.visibilities.push({ from, to, value });
    } else if (forgotten && to === NOW) room.memberships = [];
    else room.memberships.push({ from, to, value: membership });
  }
  return new Map(
    Array.from(rooms, ([nid, room]) => [
      nid,
      new RoomView(room.memberships, room.visibilities, room.unfetched),
    ]),
  );
}
