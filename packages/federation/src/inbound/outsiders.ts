// Anyone who knows a room's id can send events for it, and those that fail are stored too, for later ones to follow.
// An outsider, a server with no joined member, cannot simply be refused: its join may still be on its way to us.
import { limitRate } from "@insula/http";
import { type EncodedEvent, MatrixError, type RoomId, type ServerName } from "@insula/protocol";
import { findRoom, joinedServers } from "@insula/rooms";
import { unjudgedAmong } from "@insula/rooms/receiving";
import type { Tenant } from "@insula/tenants";

/** Throws a `MatrixError` if the events that are new to us come from an outsider, and take it past its allowance. */
export async function chargeIfOutsider(
  tenant: Tenant,
  origin: ServerName,
  roomId: RoomId,
  events: readonly EncodedEvent[],
): Promise<void> {
  const room = await findRoom(tenant, roomId);
  if (room === undefined || events.length === 0 || (await joinedServers(tenant, room)).has(origin)) return;
  const ids = events.map(({ eventId }) => eventId);
  const { length } = await unjudgedAmong(tenant, ids);
  if (length > 0) await limitRate(tenant, "outsider_event", origin, length);
}

/** Charges for the events, and says whether they may be stored whatever their outcome. */
export async function isWithinAllowance(...charge: Parameters<typeof chargeIfOutsider>): Promise<boolean> {
  try {
    await chargeIfOutsider(...charge);
    return true;
  } catch (error) {
    if (error instanceof MatrixError) return false;
    throw error;
  }
}
