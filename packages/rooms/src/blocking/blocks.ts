// No one enters a blocked room through this server, whether or not the server knows the room.
import { type EncodedEvent, forbidden, membershipOf, type RoomId, type UserId } from "@insula/protocol";
import { sql, type Write } from "@insula/store";
import { localCache, type Tenant } from "@insula/tenants";
import type { RoomDraft } from "../write/draft.ts";

/** `roomId` was blocked or unblocked. */
const BLOCK_CHANGE = "block";

const blocks = localCache<{ readonly isBlocked: boolean }>({
  share: 0.005,
  sizeOf: () => 20,
  onChange({ kind, roomId }, cache) {
    if (kind === BLOCK_CHANGE && roomId !== undefined) cache.delete(roomId);
  },
});

/** A temporary block is apart from an administrator's own: neither lifts the other. */
export function blocking(roomId: RoomId, by: UserId, { temporary = false } = {}): Write {
  const insert = sql`
    INSERT INTO blocked_rooms (tenant_id, room_id, temporary, blocked_by)
    VALUES ($tenant, ${roomId}, ${temporary}, ${by}) ON CONFLICT DO NOTHING`;
  return { changes: [{ kind: BLOCK_CHANGE, roomId }], statements: [insert] };
}

export function unblocking(roomId: RoomId, { temporary = false } = {}): Write {
  const remove = sql`
    DELETE FROM blocked_rooms WHERE tenant_id = $tenant AND room_id = ${roomId} AND temporary = ${temporary}`;
  return { changes: [{ kind: BLOCK_CHANGE, roomId }], statements: [remove] };
}

export async function blockerOf(tenant: Tenant, roomId: RoomId): Promise<UserId | undefined> {
  const row = await tenant.db.first(sql<{ blocked_by: UserId }>`
    SELECT blocked_by FROM blocked_rooms WHERE tenant_id = $tenant AND room_id = ${roomId} AND NOT temporary`);
  return row?.blocked_by;
}

export async function requireUnblocked(tenant: Tenant, roomId: RoomId): Promise<void> {
  const { isBlocked } = await blocks(tenant).get(roomId, async () => {
    const row = await tenant.db.first(sql`
      SELECT FROM blocked_rooms WHERE tenant_id = $tenant AND room_id = ${roomId}`);
    return { isBlocked: row !== undefined };
  });
  if (isBlocked) throw forbidden("This room has been blocked on this server");
}

/** Those who are in a blocked room may stay, and change their names. */
export async function keepOutOfBlocked(
  { tenant, room, state }: RoomDraft,
  event: EncodedEvent,
): Promise<void> {
  const membership = membershipOf(event);
  if (membership === undefined || membership === "leave" || membership === "ban" || room.revision === 0)
    return;
  if ((await state.membership(event.pdu.state_key ?? "")) !== "join")
    await requireUnblocked(tenant, room.roomId);
}
