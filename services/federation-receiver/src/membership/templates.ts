import { roomForHandshake } from "@insula/federation";
import { type Endpoint, endpoint, FEDERATION_V1, queryList } from "@insula/http";
import {
  authorise,
  authStateKeys,
  buildEvent,
  type EventTemplate,
  forbidden,
  type JsonObject,
  MatrixError,
  RoomId,
  serverNameOf,
  UserId,
} from "@insula/protocol";
import { listEvents, type Room, stateOf } from "@insula/rooms";
import { authoriserOfJoin } from "@insula/rooms/membership";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

export type Handshake = "join" | "knock" | "leave";

/**
 * https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1make_joinroomiduserid, and its like for
 * knocking and leaving.
 */
export function makeEndpoint(membership: Handshake): Endpoint {
  return endpoint({
    method: "GET",
    path: `/make_${membership}/:roomId/:userId`,
    under: FEDERATION_V1,
    auth: "server",
    params: z.object({ roomId: RoomId, userId: UserId }),
    query: z.object({ ver: queryList(z.string()) }),
    async handle({ tenant, origin, params: { roomId, userId }, query: { ver } }) {
      if (serverNameOf(userId) !== origin) throw forbidden("A server may ask only for its own users");
      const room = await roomForHandshake(tenant, roomId, origin);
      const { id } = room.version;
      if (membership !== "leave" && !(ver.length === 0 ? ["1"] : ver).includes(id)) {
        const message = `Your server does not support this room's version, ${id}`;
        throw new MatrixError(400, "M_INCOMPATIBLE_ROOM_VERSION", message, { room_version: id });
      }
      return { room_version: id, event: await templateFor(tenant, room, userId, membership) };
    },
  });
}

async function templateFor(
  tenant: Tenant,
  room: Room,
  userId: UserId,
  membership: Handshake,
): Promise<JsonObject> {
  const { roomId, version } = room;
  const state = stateOf(tenant, room);
  const authoriser =
    membership === "join" ? await authoriserOfJoin({ tenant, room, state }, userId) : undefined;
  const content = { membership, join_authorised_via_users_server: authoriser };
  const template: EventTemplate = { type: "m.room.member", stateKey: userId, sender: userId, content };
  const keys = authStateKeys(template, version);
  // The rules judge only whole events, so it is signed, and the signature is thrown away.
  const event = buildEvent({
    version,
    roomId,
    template,
    prevEvents: await listEvents(tenant, room.extremities),
    authEvents: await state.getMany(keys),
    timestamp: tenant.clock.now(),
    serverName: tenant.serverName,
    key: tenant.signingKey,
    randomId: "template",
  });
  const refusal = authorise(event, await state.lookup([["m.room.create", ""], ...keys]), version);
  if (refusal !== undefined) throw forbidden(refusal.reason);
  return {
    ...event.pdu,
    origin: tenant.serverName,
    event_id: undefined,
    hashes: undefined,
    signatures: undefined,
  };
}
