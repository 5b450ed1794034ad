// What joining, knocking and leaving through another server have in common.
import { askServer, type Federation, PeerError, unlessRefused, v1, v2 } from "@insula/federation";
import {
  domainOf,
  type EncodedEvent,
  finishPdu,
  type JsonObject,
  JsonObjectSchema,
  objectAt,
  ROOM_VERSIONS,
  type RoomVersion,
  type ServerName,
  serverNameOf,
  stringAt,
} from "@insula/protocol";
import { findRoom, joinedServers, stateOf } from "@insula/rooms";
import type { RemoteMembership } from "@insula/rooms/remote";
import { randomString } from "@insula/runtime";
import { sql } from "@insula/store";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";

type Handshake = "join" | "knock" | "leave";

export interface Made {
  readonly version: RoomVersion;
  readonly event: EncodedEvent;
}

const Template = z.object({ room_version: z.string().default("1"), event: JsonObjectSchema });

/** These answers come from the room's rules or version, so another server would give the same. */
export function isRoomsAnswer({ errcode }: PeerError): boolean {
  return errcode === "M_INCOMPATIBLE_ROOM_VERSION";
}

/** These refusals of an event say that we made it wrongly, which is not the client's doing. */
export function blameOurselves(error: unknown): never {
  const isOurs = error instanceof PeerError && ["M_MISSING_PARAM", "M_INVALID_PARAM"].includes(error.errcode);
  throw isOurs ? new PeerError(error.message) : error;
}

/** The servers that were named, and then any that may be in the room by what we know of it. */
export async function candidatesFor(
  tenant: Tenant,
  { roomId, userId, via }: RemoteMembership,
): Promise<ServerName[]> {
  const room = await findRoom(tenant, roomId);
  const member = room && (await stateOf(tenant, room).get("m.room.member", userId));
  const inviter = member?.pdu.content.membership === "invite" ? [serverNameOf(member.pdu.sender)] : [];
  const helper = member === undefined ? [] : await knockedThrough(tenant, member.nid);
  const others =
    via.length > 0 ? [] : [...(room ? await joinedServers(tenant, room) : []), domainOf(roomId) ?? []];
  return [...via, ...inviter, ...helper, ...others.flat()];
}

/** A room's id need not name a server, so the one that took a knock is the only way to withdraw it. */
async function knockedThrough(tenant: Tenant, eventNid: number): Promise<ServerName[]> {
  const rows = await tenant.db.rows(sql<{ server: ServerName }>`
    SELECT server FROM remote_knocks WHERE tenant_id = $tenant AND event_nid = ${eventNid}`);
  return rows.map(({ server }) => server);
}

/** Asks for a template, and signs an event of our own making that takes only its place in the room from it. */
export async function makeMemberEvent(
  federation: Federation,
  server: ServerName,
  membership: Handshake,
  { roomId, userId, content }: RemoteMembership,
): Promise<Made> {
  const { serverName, signingKey, clock } = federation.tenant;
  const query = { ver: membership === "leave" ? undefined : [...ROOM_VERSIONS.keys()] };
  const path = v1`/make_${membership}/${roomId}/${userId}`;
  const { room_version, event: template } = await askServer(federation, server, { path, query }, Template);
  const version = ROOM_VERSIONS.get(room_version);
  if (version === undefined) {
    const refusal = { status: 400, errcode: "M_UNSUPPORTED_ROOM_VERSION" };
    throw new PeerError("This server does not support the room's version", refusal);
  }

  const asked = { type: "m.room.member", room_id: roomId, sender: userId, state_key: userId };
  const offered = objectAt(template, "content");
  const authoriser =
    membership === "join" ? stringAt(offered, "join_authorised_via_users_server") : undefined;
  const isAsAsked =
    Object.entries(asked).every(([key, value]) => template[key] === value) &&
    offered?.membership === membership &&
    // Our signature would then be our word that the user meets the room's conditions.
    domainOf(authoriser ?? "") !== serverName;
  const fields: JsonObject = {
    ...asked,
    content: { ...content, membership, join_authorised_via_users_server: authoriser },
    auth_events: template.auth_events,
    prev_events: template.prev_events,
    depth: template.depth,
    origin_server_ts: clock.now(),
    // Servers that predate the hashed event ids require it.
    origin: version.eventIdInEvent ? serverName : undefined,
  };
  const event =
    isAsAsked && unlessRefused(() => finishPdu(fields, version, serverName, signingKey, randomString(24)));
  if (!event)
    throw new PeerError(`${server} offered an event other than the ${membership} that was asked for`);
  return { version, event };
}

/** Older servers have only version 1 of the endpoint, which wraps its answer in a pair. */
export async function sendMemberEvent<T>(
  federation: Federation,
  server: ServerName,
  membership: "join" | "leave",
  { eventId, roomId, pdu }: EncodedEvent,
  reply: {
    readonly schema: z.ZodType<T>;
    readonly limits?: object;
    readonly query?: { omit_members?: true };
  },
): Promise<T> {
  const request = { method: "PUT", body: pdu, ...reply.limits } as const;
  try {
    const path = v2`/send_${membership}/${roomId}/${eventId}`;
    return await askServer(federation, server, { ...request, path, query: reply.query }, reply.schema);
  } catch (error) {
    if (!(error instanceof PeerError && error.isUnknownEndpoint)) throw error;
    const path = v1`/send_${membership}/${roomId}/${eventId}`;
    return (
      await askServer(federation, server, { ...request, path }, z.tuple([z.number(), reply.schema]))
    )[1];
  }
}
