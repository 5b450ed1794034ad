import { z } from "zod";
import { requireClient, requireGrantType } from "./clients.ts";
import { redeemCode } from "./code-grant.ts";
import { redeemDeviceCode } from "./device-grant.ts";
import { DEVICE_GRANT, GRANT_TYPES, PATHS } from "./offer.ts";
import { oauthEndpoint, OAuthError, parse, readParameters } from "./requests.ts";
import { renewSession, revokeToken } from "./sessions.ts";

const TokenRequest = z.object({ grant_type: z.string(), client_id: z.string() });
const Refresh = z.object({ refresh_token: z.string() });
const Revocation = z.object({ token: z.string() });

/** https://spec.matrix.org/v1.19/client-server-api/#grant-types */
export const token = oauthEndpoint(PATHS.token, "lookup", async (exchange) => {
  const { tenant } = exchange;
  const parameters = await readParameters(exchange);
  const { grant_type: asked, client_id: clientId } = parse(TokenRequest, parameters);
  const type = GRANT_TYPES.find((each) => each === asked);
  if (type === undefined) throw new OAuthError("unsupported_grant_type", "See grant_types_supported");
  // Every session is given a refresh token, so every client may use one.
  if (type === "refresh_token")
    return renewSession(tenant, parse(Refresh, parameters).refresh_token, clientId);
  const client = await requireClient(tenant, clientId);
  requireGrantType(client, type);
  return (type === DEVICE_GRANT ? redeemDeviceCode : redeemCode)(exchange, client, parameters);
});

/** https://spec.matrix.org/v1.19/client-server-api/#token-revocation */
export const revoke = oauthEndpoint(PATHS.revocation, "lookup", async (exchange) => {
  await revokeToken(exchange.tenant, parse(Revocation, await readParameters(exchange)).token);
  return {};
});
