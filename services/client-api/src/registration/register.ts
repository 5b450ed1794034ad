import { availableUserId, createUser, findUser, requireActive } from "@insula/accounts";
import { DeviceName } from "@insula/accounts/devices";
import { checkPasswordPolicy } from "@insula/accounts/passwords";
import { findSignedInUser } from "@insula/accounts/sessions";
import { CLIENT_ORIGINAL, endpoint, type Exchange, limitRate, validate } from "@insula/http";
import {
  forbidden,
  type JsonObject,
  JsonObjectSchema,
  localpartOf,
  stringAt,
  type UserId,
} from "@insula/protocol";
import { randomString } from "@insula/runtime";
import type { Tenant } from "@insula/tenants";
import { z } from "zod";
import { registerForService, SERVICE_LOGIN } from "../application-services/accounts.ts";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";
import { loadAuthSession } from "../interactive-auth/sessions.ts";
import { DeviceRequest, signIn } from "../login/sign-in.ts";
import { registrationFlows, requireRegistration } from "./policy.ts";
import { storeRegistration } from "./store.ts";

const Registration = DeviceRequest.extend({
  username: z.string().nullish(),
  password: z.string().nullish(),
  inhibit_login: z.boolean().nullish(),
  guest_access_token: z.string().nullish(),
});

const WithAuth = z.object({ auth: AuthData });
const GuestRegistration = z.object({ initial_device_display_name: DeviceName.nullish() });

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3register */
export const register = endpoint({
  method: "POST",
  path: "/register",
  under: CLIENT_ORIGINAL,
  auth: "none",
  rateLimit: "account",
  query: z.object({ kind: z.enum(["user", "guest"]).default("user") }),
  body: JsonObjectSchema,
  handle(call) {
    if (call.body.type === SERVICE_LOGIN) return registerForService(call, call.body);
    return (call.query.kind === "guest" ? registerGuest : registerUser)(call, call.body);
  },
});

async function registerGuest(call: Exchange, body: JsonObject): Promise<object> {
  const { tenant, address } = call;
  if (!tenant.settings.guest_access) throw forbidden("This server does not take guests");
  const device = validate(GuestRegistration, body, "body");
  await limitRate(tenant, "registration", address);
  return signIn(
    call,
    { userId: await createUser(tenant, { localpart: randomLocalpart(), guest: true }) },
    device,
  );
}

async function registerUser(call: Exchange, body: JsonObject): Promise<object> {
  const { tenant, address } = call;
  requireRegistration(tenant);
  const { auth } = validate(WithAuth, body, "body");
  const sessionId = stringAt(auth ?? undefined, "session");
  // Only the start of a registration counts: clients poll while they wait for an email to be confirmed.
  if (!sessionId) await limitRate(tenant, "registration", address);
  // Clients give the name and password once, at any stage, and another name if the first is taken.
  const earlier = sessionId ? (await loadAuthSession(tenant, sessionId)).notes : undefined;
  const given = Object.entries(body).filter(([, value]) => value !== null);
  const request = validate(Registration, { ...earlier, ...Object.fromEntries(given) }, "body");

  const guestId = await guestToUpgrade(tenant, request);
  const localpart = request.username ?? randomLocalpart();
  const password = request.password ?? undefined;
  if (guestId === undefined) await availableUserId(tenant, localpart);
  if (password !== undefined) checkPasswordPolicy(tenant.settings.password_policy, password);

  const proof = await requireInteractiveAuth(call, auth, {
    name: "register",
    description: "create an account",
    flows: registrationFlows(tenant),
    notes: request,
  });
  const userId = await storeRegistration(tenant, { localpart, password }, proof, guestId);
  return request.inhibit_login
    ? { user_id: userId, home_server: tenant.serverName }
    : signIn(call, { userId }, request);
}

/** https://spec.matrix.org/v1.19/client-server-api/#guest-access */
async function guestToUpgrade(
  tenant: Tenant,
  { guest_access_token: token, username }: z.output<typeof Registration>,
): Promise<UserId | undefined> {
  if (!token) return undefined;
  const owner = await findSignedInUser(tenant, token);
  const user = owner && (await findUser(tenant, owner));
  if (!user?.guest || localpartOf(user.userId) !== username) {
    throw forbidden('"guest_access_token" must belong to the guest whom "username" names');
  }
  requireActive(user);
  return user.userId;
}

function randomLocalpart(): string {
  return randomString(16, "abcdefghijklmnopqrstuvwxyz0123456789");
}
