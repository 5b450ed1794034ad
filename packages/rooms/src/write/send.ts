import { type EventId, MatrixError, type RoomId } from "@insula/protocol";
import { DuplicateError } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import type { RoomDraft } from "./draft.ts";
import { eventOfTransaction, type Transaction } from "./transaction.ts";
import { writeRoom } from "./writer.ts";

/**
 * Runs a write that appends one event with `transaction`. A repeat, on any replica, gives the first event's id,
 * even if the room would refuse the event by now. The first attempt pays for no look-up.
 */
export async function writeOnce(
  tenant: Tenant,
  roomId: RoomId,
  transaction: Transaction,
  append: (draft: RoomDraft) => Promise<{ readonly eventId: EventId }>,
): Promise<EventId> {
  try {
    return (await writeRoom(tenant, roomId, append)).eventId;
  } catch (error) {
    if (!(error instanceof DuplicateError || error instanceof MatrixError)) throw error;
    const earlier = await eventOfTransaction(tenant, transaction);
    if (earlier === undefined) throw error;
    return earlier;
  }
}
