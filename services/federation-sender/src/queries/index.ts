// https://spec.matrix.org/v1.19/server-server-api/#querying-for-information
import { askServer, type Federation, v1 } from "@insula/federation";
import type { ServiceContext } from "@insula/http";
import {
  isServerName,
  JsonObjectSchema,
  type RoomAlias,
  RoomId,
  type ServerName,
  serverNameOf,
  stringAt,
  stringifyJson,
  type UserId,
} from "@insula/protocol";
import { aliasCall, policyCall, profileCall } from "@insula/rooms/remote";
import { z } from "zod";
import { askPolicyServer } from "./policy.ts";

const MAX_SERVERS = 50;
const MAX_PROFILE_BYTES = 128 * 1024;

const Address = z.object({ room_id: RoomId, servers: z.array(z.unknown()) });

export async function serveQueries({ tenants, egress }: ServiceContext): Promise<void> {
  await tenants.serve(aliasCall, (tenant, alias) => resolveAlias({ tenant, egress }, alias));
  await tenants.serve(policyCall, (tenant, { server, event }) =>
    askPolicyServer({ tenant, egress }, server, event),
  );
  await tenants.serve(profileCall, (tenant, userId) => fetchProfile({ tenant, egress }, userId));
}

async function resolveAlias(
  federation: Federation,
  alias: RoomAlias,
): Promise<{ roomId: RoomId; servers: ServerName[] }> {
  const server = serverNameOf(alias);
  const request = { path: v1`/query/directory`, query: { room_alias: alias } };
  const address = await askServer(federation, server, request, Address);
  // The alias's server has just shown that it is up.
  const servers = new Set([server, ...address.servers.filter(isServerName)]);
  return { roomId: address.room_id, servers: [...servers].slice(0, MAX_SERVERS) };
}

async function fetchProfile(federation: Federation, userId: UserId): Promise<string> {
  const request = { path: v1`/query/profile`, query: { user_id: userId }, maxBytes: MAX_PROFILE_BYTES };
  const profile = await askServer(federation, serverNameOf(userId), request, JsonObjectSchema);
  return stringifyJson({
    ...profile,
    displayname: stringAt(profile, "displayname"),
    avatar_url: stringAt(profile, "avatar_url"),
  });
}
