import { issueShortToken, refreshSession } from "@insula/accounts/sessions";
import { CLIENT, CLIENT_V1, endpoint } from "@insula/http";
import { z } from "zod";
import { AuthData, requireInteractiveAuth } from "../interactive-auth/index.ts";
import { ownUserId } from "../own-user.ts";
import { tokensOf } from "./sign-in.ts";

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3refresh */
export const refresh = endpoint({
  method: "POST",
  path: "/refresh",
  under: [...CLIENT, ...CLIENT_V1],
  auth: "none",
  rateLimit: "lookup",
  body: z.object({ refresh_token: z.string() }),
  handle: async ({ tenant, body }) => tokensOf(await refreshSession(tenant, body.refresh_token)),
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv1loginget_token */
export const getLoginToken = endpoint({
  method: "POST",
  path: "/login/get_token",
  under: CLIENT_V1,
  auth: "user",
  evenIf: "suspended",
  rateLimit: "login",
  body: z.object({ auth: AuthData }),
  async handle(call) {
    await requireInteractiveAuth(call, call.body.auth, {
      name: "login/get_token",
      description: "sign in on another device",
    });
    const { token, expiresInMs } = await issueShortToken(call.tenant, "login", call.requester.userId);
    return { login_token: token, expires_in_ms: expiresInMs };
  },
});

/** https://spec.matrix.org/v1.19/client-server-api/#post_matrixclientv3useruseridopenidrequest_token */
export const getOpenIdToken = endpoint({
  method: "POST",
  path: "/user/:userId/openid/request_token",
  auth: "user",
  rateLimit: "account",
  params: z.object({ userId: z.string() }),
  async handle({ tenant, requester, params }) {
    const { token, expiresInMs } = await issueShortToken(tenant, "openid", ownUserId(requester, params));
    return {
      access_token: token,
      token_type: "Bearer",
      matrix_server_name: tenant.serverName,
      expires_in: expiresInMs / 1000,
    };
  },
});
