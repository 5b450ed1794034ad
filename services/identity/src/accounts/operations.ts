import { openIdTokenOwner } from "@insula/accounts/sessions";
import { askServer, type Federation, PeerError, v1 } from "@insula/federation";
import { limitRate } from "@insula/http";
import { boundedString, forbidden, MatrixError, ServerName, serverNameOf, UserId } from "@insula/protocol";
import { z } from "zod";
import { operation } from "../requests/operation.ts";
import { isWelcome, servesUsersOf } from "./standing.ts";
import { acceptTerms } from "./terms.ts";
import { issueToken, revokeToken } from "./tokens.ts";

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2accountregister */
const register = operation({
  method: "POST",
  path: "/account/register",
  auth: "none",
  input: z.object({ access_token: boundedString(4096), matrix_server_name: ServerName }),
  async handle(call) {
    const { tenant, input } = call;
    const server = input.matrix_server_name;
    await limitRate(tenant, "login", call.address);
    if (!servesUsersOf(tenant, server))
      throw forbidden(`This identity service is not for users of ${server}`);
    const userId = await vouchedUser(call, server, input.access_token);
    if (userId === undefined || serverNameOf(userId) !== server) {
      throw new MatrixError(
        401,
        "M_UNAUTHORIZED",
        `${server} does not know that OpenID token as one of its users'`,
      );
    }
    if (!(await isWelcome(tenant, userId))) throw forbidden("This account may not use the identity service");
    const token = await issueToken(tenant, userId);
    return { token };
  },
});

async function vouchedUser(
  federation: Federation,
  server: ServerName,
  token: string,
): Promise<UserId | undefined> {
  if (server === federation.tenant.serverName) return openIdTokenOwner(federation.tenant, token);
  try {
    const request = { path: v1`/openid/userinfo`, query: { access_token: token } };
    return (await askServer(federation, server, request, z.object({ sub: UserId }))).sub;
  } catch (error) {
    if (error instanceof PeerError && error.peerStatus === 401) return undefined;
    throw error;
  }
}

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityv2account */
const account = operation({
  method: "GET",
  path: "/account",
  auth: "user",
  input: z.unknown(),
  handle: ({ userId }) => ({ user_id: userId }),
});

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2accountlogout */
const logout = operation({
  method: "POST",
  path: "/account/logout",
  auth: "none",
  input: z.unknown(),
  async handle({ tenant, token }) {
    if (token === undefined)
      throw new MatrixError(401, "M_UNAUTHORIZED", "This request needs an access token");
    if (!(await revokeToken(tenant, token)))
      throw new MatrixError(401, "M_UNKNOWN_TOKEN", "That token is not known");
    return {};
  },
});

/** https://spec.matrix.org/v1.19/identity-service-api/#get_matrixidentityv2terms */
const terms = operation({
  method: "GET",
  path: "/terms",
  auth: "none",
  input: z.unknown(),
  handle({ tenant }) {
    const { version, policies = {} } = tenant.settings.identity?.terms ?? {};
    const versioned = Object.entries(policies).map(([id, texts]) => [id, { ...texts, version }] as const);
    return { policies: Object.fromEntries(versioned) };
  },
});

/** https://spec.matrix.org/v1.19/identity-service-api/#post_matrixidentityv2terms */
const accept = operation({
  method: "POST",
  path: "/terms",
  auth: "userBeforeTerms",
  input: z.object({ user_accepts: z.array(z.string()).max(1000) }),
  async handle({ tenant, userId, input }) {
    await acceptTerms(tenant, userId, input.user_accepts);
    return {};
  },
});

export const operations = [register, account, logout, terms, accept];
