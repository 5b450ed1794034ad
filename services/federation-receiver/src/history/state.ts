import { requireWholeState, roomForReading } from "@insula/federation";
import { endpoint, FEDERATION_V1, Reply } from "@insula/http";
import { authEventIds, EventId, notFound, type Pdu, RoomId, type ServerName } from "@insula/protocol";
import { eventsById, findEvent, listEvents, type Room, stateOf, type StoredEvent } from "@insula/rooms";
import { authChainOfState, authClosure } from "@insula/rooms/graph";
import { sql, type Statement } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { withEventLists } from "../replies.ts";
import { asSeenBy, ServerView } from "./visibility.ts";

const stateRoute = {
  method: "GET",
  under: FEDERATION_V1,
  auth: "server",
  params: z.object({ roomId: RoomId }),
  query: z.object({ event_id: EventId }),
} as const;

interface Asker {
  readonly tenant: Tenant;
  readonly origin: ServerName;
  readonly params: { readonly roomId: RoomId };
}

async function eventInRoom(tenant: Tenant, room: Room, eventId: EventId): Promise<StoredEvent> {
  const event = await findEvent(tenant, eventId);
  if (event?.roomNid !== room.nid || event.outcome === "unproven")
    throw notFound("There is no such event in that room");
  return event;
}

async function stateBefore(
  { tenant, origin, params }: Asker,
  eventId: EventId,
): Promise<{ room: Room; event: StoredEvent; state: number[]; chain: number[] }> {
  const room = await requireWholeState(tenant, await roomForReading(tenant, params.roomId, origin));
  const event = await eventInRoom(tenant, room, eventId);
  if (event.stateBefore === undefined) throw notFound("The state at that event is not known here");
  const state = await stateOf(tenant, room, event.stateBefore).nids();
  return { room, event, state, chain: await authChainOfState(tenant, state) };
}

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1state_idsroomid */
export const stateIds = endpoint({
  ...stateRoute,
  path: "/state_ids/:roomId",
  async handle(call) {
    const { tenant } = call;
    const { state, chain } = await stateBefore(call, call.query.event_id);
    const idsOf = (nids: number[]): Statement =>
      sql`ARRAY(SELECT event_id FROM events WHERE tenant_id = $tenant AND nid = ANY (${nids}::bigint[]))`;
    const [ids = {}] = await tenant.db.rows(
      sql<object>`SELECT ${idsOf(state)} AS pdu_ids, ${idsOf(chain)} AS auth_chain_ids`,
    );
    return ids;
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1stateroomid */
export const state = endpoint({
  ...stateRoute,
  path: "/state/:roomId",
  async handle(call) {
    const { tenant, origin } = call;
    const { room, event, state: pdus, chain } = await stateBefore(call, call.query.event_id);
    const view = new ServerView(tenant, room, origin);
    if (await view.mayRead(event)) {
      return Reply.jsonText(await withEventLists(tenant, view, {}, { pdus, auth_chain: chain }));
    }
    const seen = async (nids: number[]): Promise<Pdu[]> =>
      asSeenBy(tenant, room, origin, await listEvents(tenant, nids));
    return { pdus: await seen(pdus), auth_chain: await seen(chain) };
  },
});

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1event_authroomideventid */
export const eventAuth = endpoint({
  method: "GET",
  path: "/event_auth/:roomId/:eventId",
  under: FEDERATION_V1,
  auth: "server",
  params: z.object({ roomId: RoomId, eventId: EventId }),
  async handle(call) {
    const { tenant, origin } = call;
    const room = await roomForReading(tenant, call.params.roomId, origin);
    const event = await eventInRoom(tenant, room, call.params.eventId);
    // A rejected event may cite anything, such as the events of another room.
    const cited = [...(await eventsById(tenant, authEventIds(event.pdu))).values()].filter(
      ({ roomNid, pdu }) => roomNid === room.nid && pdu.state_key !== undefined,
    );
    const chain = await authClosure(
      tenant,
      cited.map(({ nid }) => nid),
    );
    const view = new ServerView(tenant, room, origin);
    if (await view.mayRead(event)) {
      return Reply.jsonText(await withEventLists(tenant, view, {}, { auth_chain: chain }));
    }
    return { auth_chain: await asSeenBy(tenant, room, origin, await listEvents(tenant, chain)) };
  },
});
