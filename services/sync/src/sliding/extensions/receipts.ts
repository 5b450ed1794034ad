// MSC3960
import type { RoomId } from "@insula/protocol";
import {
  PRIVATE_RECEIPT_CHANGE,
  readReceipts,
  readReceiptsOn,
  type Receipt,
  RECEIPT_CHANGE,
  receiptEvent,
} from "@insula/rooms/receipts";
import { inSlices } from "@insula/rooms/batches";
import { receiptsIn } from "../../reading/ephemeral.ts";
import { type Selected, standingOf } from "../lists/selection.ts";
import { advanceRooms, type ExtensionReading, idsOf, type Part, roomsIn } from "./extension.ts";

type Found = [RoomId, readonly Receipt[]][];

/** A room that is new to the client comes with the receipts on its timeline, and the viewer's own. */
export async function receipts(reading: ExtensionReading): Promise<Part | undefined> {
  const { tenant, viewer, request, window, pages } = reading;
  const { since, upTo, ignored } = window;
  const covered = roomsIn(reading, request.extensions.receipts).filter(
    ({ room }) => room.membership === "join",
  );
  const kinds = [RECEIPT_CHANGE, PRIVATE_RECEIPT_CHANGE];
  const { unsent, live, behind, behindSince } = advanceRooms(reading, "receipts", covered, kinds);
  if (request.extensions.receipts === undefined) return undefined;

  const paged = covered.flatMap(({ room }) => {
    const events = pages.get(room.roomId);
    return events === undefined ? [] : { ...room, events };
  });
  const read = (rooms: readonly Selected[], after?: number): Promise<Found> =>
    inSlices(idsOf(rooms), async (roomIds) => [
      ...(await readReceipts(tenant, viewer.userId, { roomIds, since: after, upTo })),
    ]);
  const found = await Promise.all([
    inSlices(paged, async (slice) => [...(await readReceiptsOn(tenant, viewer.userId, slice, upTo))]),
    // The client had these rooms before it asked for their receipts, so there is no telling which events it has.
    read(unsent.filter(({ room }) => !pages.has(room.roomId))),
    read(behind, behindSince),
    inSlices(
      live.map((selected) => standingOf(selected, since)),
      (slice) => receiptsIn(window, slice),
    ),
  ]);

  const rooms = new Map<RoomId, Receipt[]>();
  for (const [roomId, all] of found.flat()) {
    const shown = all.filter(({ userId }) => !ignored.has(userId));
    if (shown.length > 0) rooms.set(roomId, [...(rooms.get(roomId) ?? []), ...shown]);
  }
  const events = Array.from(rooms, ([roomId, shown]) => [roomId, receiptEvent(shown)] as const);
  return { content: { rooms: Object.fromEntries(events) }, hasNews: rooms.size > 0 };
}
