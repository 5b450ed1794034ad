import { availableUserId } from "@insula/accounts";
import { CLIENT_V1, endpoint } from "@insula/http";
import { z } from "zod";
import { requireRegistration } from "./policy.ts";
import { isUsable } from "./tokens.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv3registeravailable */
export const nameAvailable = endpoint({
  method: "GET",
  path: "/register/available",
  auth: "none",
  rateLimit: "account",
  query: z.object({ username: z.string() }),
  async handle({ tenant, query }) {
    requireRegistration(tenant);
    await availableUserId(tenant, query.username);
    return { available: true };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1registermloginregistration_tokenvalidity */
export const tokenValid = endpoint({
  method: "GET",
  path: "/register/m.login.registration_token/validity",
  under: CLIENT_V1,
  auth: "none",
  rateLimit: "login",
  query: z.object({ token: z.string() }),
  async handle({ tenant, query }) {
    requireRegistration(tenant);
    return { valid: await isUsable(tenant, query.token) };
  },
});
