// https://spec.matrix.org/v1.19/server-server-api/#knocking-rooms
import {
  askServer,
  type Federation,
  placeOrHold,
  previewFrom,
  RawEvents,
  tryInTurn,
  v1,
} from "@insula/federation";
import { noteOutsideMembership } from "@insula/rooms/receiving";
import type { RemoteMembership } from "@insula/rooms/remote";
import { sql } from "@insula/store";
import { z } from "zod";
import { candidatesFor, isRoomsAnswer, makeMemberEvent } from "./handshake.ts";

const TURNS = { maxServers: 20, withinMs: 60_000, isFinal: isRoomsAnswer };

const Knocked = z.object({ knock_room_state: RawEvents.default([]) });

export async function knockOnRoom(federation: Federation, request: RemoteMembership): Promise<void> {
  const { tenant } = federation;
  const { roomId } = request;
  await tryInTurn(federation, await candidatesFor(tenant, request), TURNS, async (server) => {
    const { version, event } = await makeMemberEvent(federation, server, "knock", request);
    const path = v1`/send_knock/${roomId}/${event.eventId}`;
    const reply = await askServer(
      federation,
      server,
      { method: "PUT", path, body: event.pdu, holdsEvents: true },
      Knocked,
    );
    const preview = await previewFrom(federation, { roomId, version }, reply.knock_room_state);
    if (!(await noteOutsideMembership(tenant, { version, event, preview }))) {
      await placeOrHold(tenant, server, roomId, [event]);
      return;
    }
    await tenant.db.run(sql`
      INSERT INTO remote_knocks (tenant_id, event_nid, server)
      SELECT $tenant, nid, ${server} FROM events WHERE tenant_id = $tenant AND event_id = ${event.eventId}
      ON CONFLICT DO NOTHING`);
  });
}
