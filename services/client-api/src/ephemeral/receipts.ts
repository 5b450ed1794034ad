import { endpoint, type Requester } from "@insula/http";
import { EventId, RoomId } from "@insula/protocol";
import { noteActivity } from "@insula/rooms/presence";
import { markRead, type ReadMarker, ThreadId } from "@insula/rooms/receipts";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { requireJoined } from "./taking-part.ts";

const MarkerType = z.enum(["m.read", "m.read.private", "m.fully_read"]);

const marking = { method: "POST", auth: "userOrGuest", rateLimit: "ephemeral", evenIf: "suspended" } as const;

async function mark(
  tenant: Tenant,
  requester: Requester,
  roomId: RoomId,
  markers: ReadMarker[],
): Promise<object> {
  const { userId } = requester;
  await markRead(tenant, await requireJoined(tenant, userId, roomId), userId, markers);
  // Coming back from idleness would give away that the user is reading.
  if (markers.some(({ type }) => type === "m.read")) await noteActivity(tenant, requester);
  return {};
}

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidreceiptreceipttypeeventid */
export const postReceipt = endpoint({
  ...marking,
  path: "/rooms/:roomId/receipt/:type/:eventId",
  params: z.object({ roomId: RoomId, type: MarkerType, eventId: EventId }),
  body: z.object({ thread_id: ThreadId.optional() }).optional(),
  handle: ({ tenant, requester, params: { roomId, type, eventId }, body }) =>
    mark(tenant, requester, roomId, [{ type, eventId, threadId: body?.thread_id }]),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3roomsroomidread_markers */
export const postReadMarkers = endpoint({
  ...marking,
  path: "/rooms/:roomId/read_markers",
  params: z.object({ roomId: RoomId }),
  body: z.object({
    "m.read": EventId.nullish(),
    "m.read.private": EventId.nullish(),
    "m.fully_read": EventId.nullish(),
  }),
  handle({ tenant, requester, params, body }) {
    const markers = MarkerType.options.flatMap((type) => (body[type] ? [{ type, eventId: body[type] }] : []));
    return mark(tenant, requester, params.roomId, markers);
  },
});
