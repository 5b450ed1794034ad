import { openIdTokenOwner } from "@insula/accounts/sessions";
import { endpoint, FEDERATION_V1 } from "@insula/http";
import { MatrixError, notFound } from "@insula/protocol";
import { z } from "zod";
import { keyEndpoints } from "./device-keys.ts";
import { notaryEndpoints } from "./notary.ts";
import { eventRelationships } from "./threads.ts";

/** https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1openiduserinfo */
const userInfo = endpoint({
  method: "GET",
  path: "/openid/userinfo",
  under: FEDERATION_V1,
  auth: "none",
  query: z.object({ access_token: z.string().optional() }),
  async handle({ tenant, query: { access_token: token } }) {
    if (token === undefined)
      throw new MatrixError(401, "M_MISSING_TOKEN", "Give the OpenID token as access_token");
    const sub = await openIdTokenOwner(tenant, token);
    if (sub === undefined)
      throw new MatrixError(401, "M_UNKNOWN_TOKEN", "That OpenID token is unknown, or has expired");
    return { sub };
  },
});

/**
 * The types that the spec defines have routes of their own, which must be listed before this one.
 * https://spec.matrix.org/v1.19/server-server-api/#get_matrixfederationv1queryquerytype
 */
const otherQuery = endpoint({
  method: "GET",
  path: "/query/:queryType",
  under: FEDERATION_V1,
  auth: "server",
  handle() {
    throw notFound('This server answers only queries of the types "directory" and "profile"');
  },
});

export const endpoints = [...keyEndpoints, ...notaryEndpoints, eventRelationships, userInfo, otherQuery];
