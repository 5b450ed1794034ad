// https://spec.matrix.org/v1.19/application-service-api/#server-admin-style-permissions
import { createUser } from "@insula/accounts";
import { findUserOrSender, requireCovered } from "@insula/accounts/application-services";
import { type Exchange, requireCallingService, validate } from "@insula/http";
import { forbidden, invalidParam, isUserId, type JsonObject, missingParam } from "@insula/protocol";
import { applicationServicesOf } from "@insula/tenants";
import { z } from "zod";
import type { LoginFlow } from "../login/flows.ts";
import { DeviceRequest, signIn } from "../login/sign-in.ts";

export const SERVICE_LOGIN = "m.login.application_service";

const Registration = DeviceRequest.extend({
  username: z.string().nullish(),
  // The name that the first bridges gave it.
  user: z.string().nullish(),
  inhibit_login: z.boolean().nullish(),
});

/** Whether or not the tenant lets people register. */
export async function registerForService(call: Exchange, body: JsonObject): Promise<object> {
  const { tenant } = call;
  const service = requireCallingService(call);
  const request = validate(Registration, body, "body");
  const localpart = request.username ?? request.user;
  if (localpart == null) throw missingParam('"username" is required in the body');
  const userId = await createUser(tenant, { localpart, service });
  return request.inhibit_login
    ? { user_id: userId, home_server: tenant.serverName }
    : signIn(call, { userId }, request);
}

const Login = z.object({
  identifier: z.object({ type: z.literal("m.id.user"), user: z.string() }).optional(),
  user: z.string().optional(),
});

export const serviceFlow: LoginFlow = {
  type: SERVICE_LOGIN,
  offer: (tenant) => (applicationServicesOf(tenant).length > 0 ? {} : undefined),
  async identify(exchange, body) {
    const { tenant } = exchange;
    const service = requireCallingService(exchange);
    const { identifier, user } = validate(Login, body, "body");
    const name = identifier?.user ?? user;
    if (name === undefined) throw missingParam('"identifier" is required');
    const userId = name.startsWith("@") ? name : `@${name}:${tenant.serverName}`;
    if (!isUserId(userId)) throw invalidParam("That is not a user name or a user ID");
    requireCovered(service, userId);
    if (!(await findUserOrSender(tenant, userId))) throw forbidden(`Register ${userId} first`);
    return { userId };
  },
};
