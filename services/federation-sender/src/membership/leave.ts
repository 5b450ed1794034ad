// https://spec.matrix.org/v1.19/server-server-api/#leaving-rooms-rejecting-invites
import { type Federation, tryInTurn } from "@insula/federation";
import { buildEvent, forbidden, MatrixError } from "@insula/protocol";
import { findRoom, stateOf } from "@insula/rooms";
import { leaveRoom as leaveFromInside } from "@insula/rooms/membership";
import { noteOutsideMembership } from "@insula/rooms/receiving";
import type { RemoteMembership } from "@insula/rooms/remote";
import { randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { candidatesFor, type Made, makeMemberEvent, sendMemberEvent } from "./handshake.ts";

const TURNS = { maxServers: 5, withinMs: 15_000 };

/** The user must be able to be rid of an invite whatever its server does, so no refusal stops this. */
export async function leaveRoom(federation: Federation, request: RemoteMembership): Promise<void> {
  const { tenant } = federation;
  const leave = (await tellTheRoom(federation, request)) ?? (await leaveOfOurOwn(tenant, request));
  if (!(await noteOutsideMembership(tenant, leave))) await leaveFromInside(tenant, request);
}

async function tellTheRoom(federation: Federation, request: RemoteMembership): Promise<Made | undefined> {
  try {
    return await tryInTurn(
      federation,
      await candidatesFor(federation.tenant, request),
      TURNS,
      async (server) => {
        const made = await makeMemberEvent(federation, server, "leave", request);
        await sendMemberEvent(federation, server, "leave", made.event, { schema: z.unknown() });
        return made;
      },
    );
  } catch (error) {
    if (error instanceof MatrixError) return undefined;
    throw error;
  }
}

/** An event that no other server ever sees. */
async function leaveOfOurOwn(tenant: Tenant, { roomId, userId, content }: RemoteMembership): Promise<Made> {
  const room = await findRoom(tenant, roomId);
  const member = room && (await stateOf(tenant, room).get("m.room.member", userId));
  if (room === undefined || member === undefined) throw forbidden("You are not in this room");
  const event = buildEvent({
    version: room.version,
    roomId,
    template: {
      type: "m.room.member",
      stateKey: userId,
      sender: userId,
      content: { ...content, membership: "leave" },
    },
    prevEvents: [member],
    authEvents: [member],
    timestamp: tenant.clock.now(),
    serverName: tenant.serverName,
    key: tenant.signingKey,
    randomId: randomString(24),
  });
  return { version: room.version, event };
}
