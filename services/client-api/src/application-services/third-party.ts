// https://spec.matrix.org/v1.19/client-server-api/#third-party-networks
import { stringify as stringifyQuery } from "node:querystring";
import { protocolsCall, thirdPartyCall } from "@insula/accounts/application-services";
import { type Endpoint, endpoint, type Exchange, queryOf, Reply } from "@insula/http";
import {
  boundedString,
  JsonObjectSchema,
  notFound,
  parseJson,
  RoomAlias,
  UserId,
  valueAt,
} from "@insula/protocol";
import { applicationServicesOf, type Tenant } from "@insula/tenants";
import { z } from "zod";

type Kind = "user" | "location";

const route = { method: "GET", auth: "userOrGuest", rateLimit: "lookup" } as const;
const params = z.object({ protocol: boundedString(255) });

/** Without a protocol, whether any is. */
function isBridged(tenant: Tenant, protocol?: string): boolean {
  return applicationServicesOf(tenant).some(({ protocols }) =>
    protocol === undefined ? protocols.length > 0 : protocols.includes(protocol),
  );
}

function requireBridged(tenant: Tenant, protocol: string): void {
  if (!isBridged(tenant, protocol)) throw notFound("This server has no bridge to that protocol");
}

const listProtocols = endpoint({
  ...route,
  path: "/thirdparty/protocols",
  handle: async ({ tenant }) =>
    Reply.jsonText(isBridged(tenant) ? await tenant.bus.request(protocolsCall, {}) : "{}"),
});

const getProtocol = endpoint({
  ...route,
  path: "/thirdparty/protocol/:protocol",
  params,
  async handle({ tenant, params: { protocol } }) {
    requireBridged(tenant, protocol);
    const described = JsonObjectSchema.parse(
      parseJson(await tenant.bus.request(protocolsCall, { protocol })),
    );
    const description = valueAt(described, protocol);
    if (description === undefined) throw notFound("The bridge to that protocol did not describe it");
    return description;
  },
});

async function search({ tenant }: Exchange, kind: Kind, fields: string, protocol?: string): Promise<Reply> {
  const found = isBridged(tenant, protocol)
    ? await tenant.bus.request(thirdPartyCall, { kind, protocol, search: fields })
    : "[]";
  if (found === "[]") throw notFound(`No bridge knows such a ${kind}`);
  return Reply.jsonText(found);
}

function searchByFields(kind: Kind): Endpoint {
  return endpoint({
    ...route,
    path: `/thirdparty/${kind}/:protocol`,
    params,
    handle(call) {
      requireBridged(call.tenant, call.params.protocol);
      // The user's token must not reach the bridge.
      const { access_token: _token, ...fields } = queryOf(call.request);
      return search(call, kind, stringifyQuery(fields), call.params.protocol);
    },
  });
}

const usersById = endpoint({
  ...route,
  path: "/thirdparty/user",
  query: z.object({ userid: UserId }),
  handle: (call) => search(call, "user", stringifyQuery(call.query)),
});

const locationsByAlias = endpoint({
  ...route,
  path: "/thirdparty/location",
  query: z.object({ alias: RoomAlias }),
  handle: (call) => search(call, "location", stringifyQuery(call.query)),
});

export const thirdPartyEndpoints = [
  listProtocols,
  getProtocol,
  searchByFields("user"),
  searchByFields("location"),
  usersById,
  locationsByAlias,
];
