import { type RoomId, stringifyJson } from "@insula/protocol";
import { purgedRooms, stillGone } from "../../reading/departures.ts";
import type { Reading } from "../reading.ts";

/**
 * A purged room is in no list, but a client that has it must hear that the user has left, and be sent it whole if
 * they come back. This notes the latter in the connection, so it comes before the other rooms are read.
 */
export async function departedRooms({ window, connection, request }: Reading): Promise<[RoomId, string][]> {
  const had = (await purgedRooms(window)).filter(({ roomId }) => connection.room(roomId) !== undefined);
  for (const { roomId } of had) {
    const sent = connection.room(roomId);
    if (sent !== undefined)
      connection.setRoom(roomId, { ...sent, isJoined: false, receipts: null, members: [] });
  }
  return stillGone(window, had).map(({ roomId, membership, events }) => [
    roomId,
    stringifyJson({
      membership: request.dialect.isAccepted ? membership : undefined,
      required_state: [...events],
      timeline: [...events],
    }),
  ]);
}
