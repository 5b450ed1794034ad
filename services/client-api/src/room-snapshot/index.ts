import { CLIENT_ORIGINAL, endpoint } from "@insula/http";
import { forbidden, RoomId } from "@insula/protocol";
import { findRoom } from "@insula/rooms";
import { awaitMembers } from "@insula/rooms/partial-state";
import { readPresence } from "@insula/rooms/presence";
import { readSnapshots, SnapshotLimit } from "@insula/rooms/snapshots";
import { z } from "zod";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3roomsroomidinitialsync */
const roomInitialSync = endpoint({
  method: "GET",
  path: "/rooms/:roomId/initialSync",
  under: CLIENT_ORIGINAL,
  auth: "userOrGuest",
  params: z.object({ roomId: RoomId }),
  query: z.object({ limit: SnapshotLimit }),
  async handle({ tenant, requester, params: { roomId }, query: { limit } }) {
    await awaitMembers(tenant, roomId);
    const upTo = tenant.feed.position;
    const room = await findRoom(tenant, roomId);
    const [snapshot] = room
      ? await readSnapshots(tenant, requester, [{ roomId, roomNid: room.nid }], { upTo, limit })
      : [];
    if (snapshot === undefined) throw forbidden("You are not in that room, and it is not world-readable");
    const { info, receipts } = snapshot;
    const newRoomIds = info["membership"] === "join" ? [roomId] : [];
    const presence = await readPresence(tenant, requester.userId, { since: upTo, upTo, newRoomIds });
    return { ...info, receipts, presence };
  },
});

export const endpoints = [roomInitialSync];
