import { roomForHandshake } from "@insula/federation";
import { countersign, domainOf, forbidden, invalidParam, type JsonObject, stringAt } from "@insula/protocol";
import { type Room, type StoredEvent, writeRoom } from "@insula/rooms";
import { requireUnblocked } from "@insula/rooms/blocking";
import { authoriserOfJoin } from "@insula/rooms/membership";
import { checkAgainst, placeLive } from "@insula/rooms/receiving";
import { DuplicateError } from "@insula/store";
import { type HandshakeCall, readMemberEvent, requireSigned } from "./member-event.ts";
import type { Handshake } from "./templates.ts";

/** Adds the second half of a handshake to the room, and passes it on. An event that is not accepted is not kept. */
export async function admit(
  call: HandshakeCall,
  json: JsonObject,
  membership: Handshake,
): Promise<{ room: Room; event: StoredEvent }> {
  const { tenant, origin, params } = call;
  const room = await roomForHandshake(tenant, params.roomId, origin);
  if (membership !== "leave") await requireUnblocked(tenant, room.roomId);
  const claimed = readMemberEvent(call, json, room.version, membership);
  const authoriser = stringAt(claimed.claimed.content, "join_authorised_via_users_server");
  // Where joins need no authoriser, our signature could only stand in for another, as on an event id that names us.
  const weVouch =
    membership === "join" && room.version.restrictedJoins && domainOf(authoriser ?? "") === tenant.serverName;
  // The signature leaves this server only if the write below, which checks what it vouches for, commits.
  const signed = weVouch ? countersign(claimed, room.version, tenant.serverName, tenant.signingKey) : claimed;
  const event = await requireSigned(call, signed, room.version);

  try {
    return await writeRoom(tenant, room.roomId, async (draft) => {
      if (weVouch) await authoriserOfJoin(draft, event.pdu.sender);
      const result = await placeLive(draft, event, { outbound: true });
      if (result.outcome === "missing")
        throw invalidParam("The event cites events that this server does not have");
      if (result.outcome !== "accepted")
        throw forbidden(result.refusal?.reason ?? "The room refused the event");
      // The answer tells of the room as it is now, so an event from before a ban must not earn it again.
      if (result.isRepeat && membership !== "leave") {
        const refusal = await checkAgainst(draft.state, result.event, room.version);
        if (refusal !== undefined) throw forbidden(refusal.reason);
      }
      return { room: draft.room, event: result.event };
    });
  } catch (error) {
    throw error instanceof DuplicateError ? invalidParam("Another event has that id") : error;
  }
}
