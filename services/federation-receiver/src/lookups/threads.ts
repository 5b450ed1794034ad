import { roomForReading } from "@insula/federation";
import { endpoint, FEDERATION_V1, Reply } from "@insula/http";
import { authEventIds, forbidden, type ServerName, type UserId } from "@insula/protocol";
import { CURRENT_JOINS, eventsById, findEvent, type Room, RoomView, viewOf } from "@insula/rooms";
import { authClosure } from "@insula/rooms/graph";
import { isInThreadFor, ThreadRequest, walkThread } from "@insula/rooms/threading";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { asSeenBy, ServerView } from "../history/visibility.ts";
import { withEventLists } from "../replies.ts";

/** It asks no other server, so that two cannot ask each other without end. https://github.com/matrix-org/matrix-spec-proposals/pull/2836 */
export const eventRelationships = endpoint({
  method: "POST",
  path: "/event_relationships",
  under: [...FEDERATION_V1, "/_matrix/federation/unstable"],
  auth: "server",
  body: ThreadRequest,
  async handle({ tenant, origin, body }) {
    const refusal = forbidden("There is no such event, or your server may not see it");
    const anchor = await findEvent(tenant, body.event_id);
    if (anchor === undefined) throw refusal;
    const room = await roomForReading(tenant, anchor.roomId, origin);
    const reader = {
      tenant,
      room,
      view: await viewOfServer(tenant, room, origin),
      ignored: new Set<string>(),
    };
    if (!isInThreadFor(reader, anchor)) throw refusal;

    const page = await walkThread(reader, anchor, body);
    const stored = page.events.map(({ event }) => event);
    const pdus = await asSeenBy(tenant, room, origin, stored);
    const events = pdus.map((pdu, index) => ({ ...pdu, unsigned: page.events[index]?.unsigned }));
    const cited = await eventsById(
      tenant,
      stored.flatMap(({ pdu }) => authEventIds(pdu)),
    );
    const chain = await authClosure(
      tenant,
      Array.from(cited.values(), ({ nid }) => nid),
    );
    const fields = { events, limited: page.limited, next_batch: page.nextBatch };
    const view = new ServerView(tenant, room, origin);
    return Reply.jsonText(await withEventLists(tenant, view, fields, { auth_chain: chain }));
  },
});

/** That of its longest-standing member. A server is only ever shown less for this, never more. */
async function viewOfServer(tenant: Tenant, room: Room, server: ServerName): Promise<RoomView> {
  const member = await tenant.db.first(sql<{ state_key: UserId }>`
    SELECT state_key FROM ${CURRENT_JOINS} AND room_nid = ${room.nid}
      AND server = ${server}
    ORDER BY from_position + 0 LIMIT 1`);
  return member === undefined ? RoomView.NOTHING : viewOf(tenant, member.state_key, room);
}
