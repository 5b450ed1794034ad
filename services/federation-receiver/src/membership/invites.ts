// https://spec.matrix.org/v1.19/server-server-api/#inviting-to-a-room
import {
  placeOrHold,
  previewFrom,
  RawEvents,
  requireAllowedIn,
  requireCreateEvent,
} from "@insula/federation";
import { endpoint, FEDERATION_V1, FEDERATION_V2 } from "@insula/http";
import {
  arrayAt,
  countersign,
  domainOf,
  invalidParam,
  isUserId,
  type Json,
  type JsonObject,
  JsonObjectSchema,
  MatrixError,
  objectAt,
  type Pdu,
  ROOM_VERSIONS,
} from "@insula/protocol";
import { findRoom, stateOf } from "@insula/rooms";
import { requireUnblocked } from "@insula/rooms/blocking";
import { requireInvitable } from "@insula/rooms/membership";
import { noteOutsideMembership } from "@insula/rooms/receiving";
import { DuplicateError } from "@insula/store";
import { z } from "zod";
import { EventPath, type HandshakeCall, readMemberEvent, requireSigned } from "./member-event.ts";

const route = {
  method: "PUT",
  path: "/invite/:roomId/:eventId",
  auth: "server",
  rateLimit: "invite",
  params: EventPath,
} as const;

export const invite = endpoint({
  ...route,
  under: FEDERATION_V2,
  body: z.object({
    room_version: z.string(),
    event: JsonObjectSchema,
    invite_room_state: RawEvents.catch([]),
  }),
  async handle(call) {
    const { room_version, event, invite_room_state } = call.body;
    return { event: await receiveInvite(call, room_version, event, invite_room_state) };
  },
});

/** For room versions 1 and 2, whose events are alike. */
export const inviteV1 = endpoint({
  ...route,
  under: FEDERATION_V1,
  body: JsonObjectSchema,
  async handle(call) {
    const told = arrayAt(objectAt(call.body, "unsigned"), "invite_room_state");
    const known = (await findRoom(call.tenant, call.params.roomId))?.version;
    const versionId = known?.eventIdInEvent === true ? known.id : "1";
    return [200, { event: await receiveInvite(call, versionId, call.body, told) }];
  },
});

async function receiveInvite(
  call: HandshakeCall,
  versionId: string,
  json: JsonObject,
  told: Json[],
): Promise<Pdu> {
  const { tenant, origin } = call;
  const { roomId } = call.params;
  const version = ROOM_VERSIONS.get(versionId);
  if (version === undefined) {
    const message = "This server does not support the room's version";
    throw new MatrixError(400, "M_INCOMPATIBLE_ROOM_VERSION", message, { room_version: versionId });
  }
  if (version.roomIdFromCreateEvent !== (domainOf(roomId) === undefined)) {
    throw invalidParam(`No room of version ${version.id} has an ID of that form`);
  }
  const room = await findRoom(tenant, roomId);
  if (room !== undefined) {
    await requireAllowedIn(tenant, room, origin);
    const isProven = (await stateOf(tenant, room).get("m.room.create")) !== undefined;
    if (isProven && room.version !== version) throw invalidParam(`The room's version is ${room.version.id}`);
  }

  const claimed = readMemberEvent(call, json, version, "invite");
  const target = claimed.claimed.state_key;
  if (!isUserId(target) || !tenant.owns(target))
    throw invalidParam("The invited user must be one of this server's");
  // Our signature must not stand in for one that the event needs from us for another reason.
  await requireSigned(call, claimed, version);
  await requireUnblocked(tenant, roomId);
  await requireInvitable(tenant, target, claimed.claimed.sender);
  const preview = await previewFrom(call, { roomId, version }, told);
  requireCreateEvent(preview, { roomId, version });

  const {
    claimed: pdu,
    json: text,
    eventId,
  } = countersign(claimed, version, tenant.serverName, tenant.signingKey);
  const event = { eventId, roomId, pdu, json: text };
  try {
    const isOutside = await noteOutsideMembership(tenant, { version, event, preview });
    if (!isOutside) await placeOrHold(tenant, origin, roomId, [event]);
  } catch (error) {
    throw error instanceof DuplicateError ? invalidParam("Another event has that id") : error;
  }
  return { ...pdu, unsigned: objectAt(json, "unsigned") };
}
