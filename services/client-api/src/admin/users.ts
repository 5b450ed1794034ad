import { deactivateUser, updateUser } from "@insula/accounts";
import { unbindAll } from "@insula/accounts/identity-servers";
import { setPassword } from "@insula/accounts/passwords";
import { createSession } from "@insula/accounts/sessions";
import { endpoint } from "@insula/http";
import { invalidParam } from "@insula/protocol";
import { randomString } from "@insula/runtime";
import { sql } from "@insula/store";
import { z } from "zod";
import { requireLocalUser } from "../moderation/local-user.ts";
import { OneUser, requireAccount, requireOwn, V1, V2, V3 } from "./route.ts";
import { keepOwnAccess, putUser } from "./user-editing.ts";
import { describeAccount, listAccounts, UserQuery } from "./user-records.ts";

const listing = { method: "GET", path: "/users", query: UserQuery } as const;

/** In this version, `deactivated=true` adds those accounts to the others. */
const listV2 = endpoint({
  ...V2,
  ...listing,
  handle: ({ tenant, query }) =>
    listAccounts(tenant, { ...query, deactivated: query.deactivated ? undefined : false }),
});

const listV3 = endpoint({ ...V3, ...listing, handle: ({ tenant, query }) => listAccounts(tenant, query) });

const getUser = endpoint({
  ...V2,
  method: "GET",
  path: "/users/:userId",
  params: OneUser,
  handle({ tenant, params: { userId } }) {
    requireOwn(tenant, userId);
    return describeAccount(tenant, userId);
  },
});

const deactivate = endpoint({
  ...V1,
  method: "POST",
  path: "/deactivate/:userId",
  params: OneUser,
  body: z.object({ erase: z.boolean().default(false) }).prefault({}),
  audited: (body) => body,
  async handle(call) {
    const { userId } = await requireAccount(call.tenant, call.params.userId);
    const unbound = await unbindAll(call, userId);
    await deactivateUser(call.tenant, userId, call.body);
    return { id_server_unbind_result: unbound };
  },
});

const resetPassword = endpoint({
  ...V1,
  method: "POST",
  path: "/reset_password/:userId",
  params: OneUser,
  body: z.object({ new_password: z.string(), logout_devices: z.boolean().default(true) }),
  async handle({ tenant, params: { userId }, body }) {
    await requireLocalUser(tenant, userId);
    await setPassword(tenant, userId, body.new_password, body.logout_devices ? { except: [] } : { only: [] });
    return {};
  },
});

const adminFlag = { ...V1, path: "/users/:userId/admin", params: OneUser } as const;

const getAdmin = endpoint({
  ...adminFlag,
  method: "GET",
  handle: async ({ tenant, params }) => ({ admin: (await requireAccount(tenant, params.userId)).admin }),
});

const setAdmin = endpoint({
  ...adminFlag,
  method: "PUT",
  body: z.object({ admin: z.boolean() }),
  audited: (body) => body,
  async handle({ tenant, requester, params: { userId }, body }) {
    const { guest } = await requireAccount(tenant, userId);
    if (guest && body.admin) throw invalidParam("A guest cannot be an administrator");
    keepOwnAccess(requester, userId, body);
    await updateUser(tenant, userId, body);
    return {};
  },
});

const suspend = endpoint({
  ...V1,
  method: "PUT",
  path: "/suspend/:userId",
  params: OneUser,
  body: z.object({ suspend: z.boolean() }),
  audited: (body) => body,
  async handle({ tenant, requester, params: { userId }, body: { suspend: suspended } }) {
    await requireAccount(tenant, userId);
    keepOwnAccess(requester, userId, { suspended });
    await updateUser(tenant, userId, { suspended });
    return { [`user_${userId}_suspended`]: suspended };
  },
});

/** The session is a device like any other, so the user can see it and end it. */
const logInAs = endpoint({
  ...V1,
  method: "POST",
  path: "/users/:userId/login",
  params: OneUser,
  body: z.object({ valid_until_ms: z.int().min(0).nullish() }).prefault({}),
  audited: (body) => body,
  async handle(call) {
    const { userId, locked } = await requireLocalUser(call.tenant, call.params.userId);
    if (userId === call.requester.userId) throw invalidParam("You are signed in as that user already");
    // Its 401 would be taken to be about the administrator's own token.
    if (locked) throw invalidParam("That account is locked: unlock it first");
    const deviceId = `ADMIN_${randomString(10)}`;
    const expiry = sql`
      UPDATE access_tokens SET valid_until = coalesce(${call.body.valid_until_ms}, valid_until)
      WHERE tenant_id = $tenant AND user_id = ${userId} AND device_id = ${deviceId}`;
    const session = { userId, deviceId, deviceName: "Server administrator", alongside: expiry };
    return { access_token: (await createSession(call, session)).accessToken };
  },
});

export const endpoints = [
  listV2,
  listV3,
  getUser,
  putUser,
  deactivate,
  resetPassword,
  getAdmin,
  setAdmin,
  suspend,
  logInAs,
];
