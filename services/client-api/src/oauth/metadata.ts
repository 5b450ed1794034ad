// https://spec.matrix.org/v1.19/client-server-api/#get_matrixclientv1auth_metadata
import { CLIENT_V1, endpoint, type Exchange, ROOT, unstable } from "@insula/http";
import { ACTION } from "../account-pages/action.ts";
import { ACCOUNT, ownUrl } from "../web-sign-in/paths.ts";
import { takesSignUps } from "../web-sign-in/ways-in.ts";
import { publicKeys } from "./id-tokens.ts";
import { GRANT_TYPES, issuerOf, PATHS, requireOAuth } from "./offer.ts";
import { API_SCOPES } from "./scope.ts";

function metadata({ tenant }: Exchange): object {
  requireOAuth(tenant);
  const url = (path: string): string => ownUrl(tenant, path).href;
  return {
    issuer: issuerOf(tenant),
    authorization_endpoint: url(PATHS.authorisation),
    token_endpoint: url(PATHS.token),
    registration_endpoint: url(PATHS.registration),
    revocation_endpoint: url(PATHS.revocation),
    device_authorization_endpoint: url(PATHS.deviceAuthorisation),
    account_management_uri: url(ACCOUNT),
    account_management_actions_supported: Object.values(ACTION),
    scopes_supported: ["openid", ...API_SCOPES],
    response_types_supported: ["code"],
    response_modes_supported: ["query", "fragment"],
    grant_types_supported: GRANT_TYPES,
    code_challenge_methods_supported: ["S256"],
    prompt_values_supported: ["login", "consent", ...(takesSignUps(tenant) ? ["create"] : [])],
    token_endpoint_auth_methods_supported: ["none"],
    revocation_endpoint_auth_methods_supported: ["none"],
    // OpenID Connect's, for clients that date from when Matrix used it.
    jwks_uri: url(PATHS.keys),
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: ["RS256"],
    request_uri_parameter_supported: false,
  };
}

const route = { method: "GET", auth: "none" } as const;
const MSC2965 = unstable("org.matrix.msc2965");

export const discoveryEndpoints = [
  endpoint({ ...route, path: "/auth_metadata", under: [...CLIENT_V1, MSC2965], handle: metadata }),
  endpoint({
    ...route,
    path: ["/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"],
    under: ROOT,
    handle: metadata,
  }),
  endpoint({
    ...route,
    path: "/auth_issuer",
    under: [MSC2965],
    handle({ tenant }) {
      requireOAuth(tenant);
      return { issuer: issuerOf(tenant) };
    },
  }),
  endpoint({
    ...route,
    path: PATHS.keys,
    under: ROOT,
    async handle({ tenant }) {
      requireOAuth(tenant);
      return { keys: await publicKeys(tenant) };
    },
  }),
];
