import {
  type EventId,
  type Json,
  type JsonObject,
  JsonObjectSchema,
  parseJson,
  type RoomAlias,
  type RoomId,
  type ServerName,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { requireUnblocked } from "../blocking/blocks.ts";
import type { DirectoryQuery } from "../directory/query.ts";
import {
  aliasCall,
  hierarchyCall,
  inviteCall,
  joinCall,
  knockCall,
  leaveCall,
  profileCall,
  publicRoomsCall,
} from "./calls.ts";

export interface RemoteMembership {
  readonly roomId: RoomId;
  readonly userId: UserId;
  /** Tried in order, ahead of the servers that the room's id, an invite or our last view of the room suggest. */
  readonly via: readonly ServerName[];
  /** Of the member event. `membership` is set by the callee. */
  readonly content: JsonObject;
}

export interface RemoteInvite {
  readonly roomId: RoomId;
  readonly sender: UserId;
  readonly target: UserId;
  readonly content: JsonObject;
}

async function changeMembership(
  tenant: Tenant,
  handshake: typeof joinCall,
  request: RemoteMembership,
): Promise<void> {
  await tenant.bus.request(handshake, { ...request, content: stringifyJson(request.content) });
  await tenant.catchUp();
}

/** For a room that this server is not in, or a restricted one in which none of our users may admit people. */
export async function joinRemoteRoom(tenant: Tenant, request: RemoteMembership): Promise<void> {
  await requireUnblocked(tenant, request.roomId);
  await changeMembership(tenant, joinCall, request);
}

export async function knockOnRemoteRoom(tenant: Tenant, request: RemoteMembership): Promise<void> {
  await requireUnblocked(tenant, request.roomId);
  await changeMembership(tenant, knockCall, request);
}

/** Rejects an invite to, or withdraws a knock on, a room that this server is not in, even if no one answers. */
export function leaveRemoteRoom(tenant: Tenant, request: RemoteMembership): Promise<void> {
  return changeMembership(tenant, leaveCall, request);
}

/** Builds the invite, has the target's server countersign it, and adds it to the room. */
export async function inviteRemoteUser(tenant: Tenant, invite: RemoteInvite): Promise<EventId> {
  const eventId = await tenant.bus.request(inviteCall, { ...invite, content: stringifyJson(invite.content) });
  await tenant.catchUp();
  return eventId;
}

/** Throws `M_NOT_FOUND` if the alias's server does not know it. */
export function resolveRemoteAlias(
  tenant: Tenant,
  alias: RoomAlias,
): Promise<{ roomId: RoomId; servers: ServerName[] }> {
  return tenant.bus.request(aliasCall, alias);
}

export async function fetchRemoteProfile(tenant: Tenant, userId: UserId): Promise<JsonObject> {
  return JsonObjectSchema.parse(parseJson(await tenant.bus.request(profileCall, userId)));
}

/** The other server's reply, unchecked. */
export async function fetchRemoteHierarchy(
  tenant: Tenant,
  question: { readonly roomId: RoomId; readonly via: readonly ServerName[]; readonly suggestedOnly: boolean },
): Promise<Json> {
  return parseJson(await tenant.bus.request(hierarchyCall, question));
}

/** The other server's reply, unchecked. */
export async function fetchRemotePublicRooms(
  tenant: Tenant,
  server: ServerName,
  query: DirectoryQuery,
): Promise<Json> {
  return parseJson(await tenant.bus.request(publicRoomsCall, { server, query }));
}
