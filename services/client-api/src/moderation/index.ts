// https://spec.matrix.org/v1.19/client-server-api/#server-administration
import { findUser, updateUser, type User } from "@insula/accounts";
import { CLIENT_V1, type Endpoint, endpoint, type Requester } from "@insula/http";
import { forbidden, UserId } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { connectionsOf } from "./connections.ts";
import { requireLocalUser } from "./local-user.ts";

const params = z.object({ userId: UserId });

async function requireTarget(tenant: Tenant, requester: Requester, userId: UserId): Promise<User> {
  const user = await requireLocalUser(tenant, userId);
  if (user.admin && userId !== requester.userId) throw forbidden("That user is another administrator");
  return user;
}

function flagEndpoints(action: "lock" | "suspend", flag: "locked" | "suspended"): Endpoint[] {
  const route = { path: `/admin/${action}/:userId`, under: CLIENT_V1, auth: "admin", params } as const;
  return [
    endpoint({
      ...route,
      method: "GET",
      handle: async (call) => ({
        [flag]: (await requireTarget(call.tenant, call.requester, call.params.userId))[flag],
      }),
    }),
    endpoint({
      ...route,
      method: "PUT",
      body: z.object({ [flag]: z.boolean() }),
      async handle({ tenant, requester, params: { userId }, body }) {
        await requireTarget(tenant, requester, userId);
        if (userId === requester.userId) throw forbidden(`You cannot ${action} your own account`);
        await updateUser(tenant, userId, body);
        return body;
      },
    }),
  ];
}

const whois = endpoint({
  method: "GET",
  path: "/admin/whois/:userId",
  auth: "user",
  params,
  async handle({ tenant, requester, params: { userId } }) {
    if (userId !== requester.userId && !(await findUser(tenant, requester.userId))?.admin) {
      throw forbidden("Only a server administrator may look up other users");
    }
    await requireLocalUser(tenant, userId);
    return connectionsOf(tenant, userId);
  },
});

export const endpoints = [
  ...flagEndpoints("lock", "locked"),
  ...flagEndpoints("suspend", "suspended"),
  whois,
];
