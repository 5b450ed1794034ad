// https://spec.matrix.org/v1.19/client-server-api/#profiles
import { findUserOrSender } from "@insula/accounts/application-services";
import { getProfile, type Profile, ProfileKey } from "@insula/accounts/profiles";
import { CLIENT_ORIGINAL, endpoint, type Requester, unstable } from "@insula/http";
import {
  JsonObjectSchema,
  MatrixError,
  missingParam,
  notFound,
  stringAt,
  UserId,
  valueAt,
} from "@insula/protocol";
import { fetchRemoteProfile } from "@insula/rooms/remote";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { ownUserId } from "../own-user.ts";
import { changeProfile } from "./spread.ts";

const under = [...CLIENT_ORIGINAL, unstable("uk.tcpip.msc4133")];
const FieldParams = z.object({ userId: UserId, key: ProfileKey });
const field = { under, path: "/profile/:userId/:key", params: FieldParams };

async function profileOf(tenant: Tenant, userId: UserId): Promise<Profile> {
  if (tenant.owns(userId)) {
    if ((await findUserOrSender(tenant, userId)) === undefined) throw notFound("There is no such user");
    return getProfile(tenant, userId);
  }
  const remote = await fetchRemoteProfile(tenant, userId);
  // Clients rely on these being strings, whatever another server says.
  return {
    ...remote,
    displayname: stringAt(remote, "displayname"),
    avatar_url: stringAt(remote, "avatar_url"),
    "m.tz": stringAt(remote, "m.tz"),
  };
}

function editorOf(requester: Requester, params: z.output<typeof FieldParams>): UserId {
  if (requester.isGuest && params.key !== "displayname") {
    throw new MatrixError(403, "M_GUEST_ACCESS_FORBIDDEN", "A guest may change only their display name");
  }
  return ownUserId(requester, params);
}

export const getWholeProfile = endpoint({
  method: "GET",
  under,
  path: "/profile/:userId",
  auth: "optional",
  rateLimit: "lookup",
  params: z.object({ userId: UserId }),
  handle: ({ tenant, params }) => profileOf(tenant, params.userId),
});

export const getField = endpoint({
  ...field,
  method: "GET",
  auth: "optional",
  rateLimit: "lookup",
  async handle({ tenant, requester, params: { userId, key } }) {
    const value = valueAt(await profileOf(tenant, userId), key);
    // A mautrix bridge reads these before it sets them, and gives up on any error.
    const mayBeUnset = requester?.service !== undefined && (key === "displayname" || key === "avatar_url");
    if (value === undefined && !mayBeUnset) throw notFound("The user's profile has no such field");
    return { [key]: value };
  },
});

export const putField = endpoint({
  ...field,
  method: "PUT",
  auth: "userOrGuest",
  rateLimit: "profile",
  body: JsonObjectSchema,
  async handle({ tenant, requester, params, body }) {
    const userId = editorOf(requester, params);
    const value = valueAt(body, params.key);
    if (value === undefined) throw missingParam(`"${params.key}" is required in the body`);
    await changeProfile(tenant, userId, { key: params.key, value });
    return {};
  },
});

export const deleteField = endpoint({
  ...field,
  method: "DELETE",
  auth: "userOrGuest",
  rateLimit: "profile",
  async handle({ tenant, requester, params }) {
    await changeProfile(tenant, editorOf(requester, params), { key: params.key, value: undefined });
    return {};
  },
});
