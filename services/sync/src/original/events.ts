import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { MatrixError, RoomId } from "@insula/protocol";
import { noteSync } from "@insula/rooms/presence";
import { z } from "zod";
import { longPoll, Timeout } from "../following/long-poll.ts";
import { formatToken, reachToken, SyncToken, toDeviceReceived, tokenAt } from "../reading/token.ts";
import { type Chunk, readOwnStream, readRoomStream } from "./stream.ts";

/**
 * https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3events
 * https://spec.matrix.org/v1.19/client-server-api/#room-previews
 */
export const events = endpoint({
  method: "GET",
  path: "/events",
  under: CLIENT_ORIGINAL,
  auth: "userOrGuest",
  query: z.object({ from: SyncToken.optional(), timeout: Timeout, room_id: RoomId.optional() }),
  async handle({ tenant, requester, hangUp, query }) {
    const { from = tokenAt(tenant.feed.position), timeout: timeoutMs, room_id: peeked } = query;
    if (requester.isGuest && peeked === undefined) {
      throw new MatrixError(
        403,
        "M_GUEST_ACCESS_FORBIDDEN",
        "Guests may only peek: give a room_id, or use /sync",
      );
    }
    await reachToken(tenant, from);
    if (peeked === undefined) await noteSync(tenant, requester, "online", timeoutMs);
    const { next, chunk } = await longPoll<Chunk>(
      { tenant, requester, hangUp },
      {
        api: "events",
        timeoutMs,
        peeked,
        nothing: { next: from, chunk: [], hasNews: false },
        read: (previous) =>
          peeked === undefined
            ? readOwnStream(tenant, requester, previous.next)
            : readRoomStream(tenant, requester, previous.next, peeked),
      },
    );
    // The stream carries no to-device messages, so its end acknowledges only what its start did.
    const received = toDeviceReceived(from);
    const marks = { ...next.marks, toDevice: received === next.position ? "" : String(received) };
    return { start: formatToken(from), end: formatToken({ ...next, marks }), chunk };
  },
});
