import { CLIENT, endpoint } from "@insula/http";
import { forbidden, isRoomId, objectAt } from "@insula/protocol";
import { findEvent, type StoredEvent } from "@insula/rooms";
import { withUnsigned } from "@insula/rooms/relations";
import { exploreThread, followLead, isInThreadFor, ThreadRequest } from "@insula/rooms/threading";
import { type Call, findReader, type RoomReader } from "../reading/reader.ts";

/** https://github.com/matrix-org/matrix-spec-proposals/pull/2836 */
const eventRelationships = endpoint({
  method: "POST",
  path: "/event_relationships",
  under: [...CLIENT, "/_matrix/client/unstable"],
  auth: "userOrGuest",
  evenIf: "suspended",
  rateLimit: "lookup",
  body: ThreadRequest,
  async handle(call) {
    const { reader, anchor } = await readAnchor(call, call.body);
    const { events, limited, nextBatch } = await exploreThread(reader, anchor, call.body);
    const formatted = await reader.present(events.map(({ event }) => event));
    return {
      events: events.map(({ unsigned, keptContent }, index) => ({
        ...withUnsigned(formatted[index], unsigned),
        content: { ...objectAt(formatted[index], "content"), ...keptContent },
      })),
      limited,
      next_batch: nextBatch,
    };
  },
});

export const endpoints = [eventRelationships];

async function readAnchor(
  call: Call,
  { event_id: eventId, room_id: roomId, direction }: ThreadRequest,
): Promise<{ reader: RoomReader; anchor: StoredEvent }> {
  let anchor = await findEvent(call.tenant, eventId);
  const hinted = anchor === undefined && isRoomId(roomId) ? await findReader(call, roomId) : undefined;
  if (hinted && (await followLead(hinted, { eventId, direction })))
    anchor = await findEvent(call.tenant, eventId);
  const reader = anchor && (await findReader(call, anchor.roomId));
  if (anchor === undefined || reader === undefined || !isInThreadFor(reader, anchor)) {
    throw forbidden("There is no such event, or you may not see it");
  }
  return { reader, anchor };
}
