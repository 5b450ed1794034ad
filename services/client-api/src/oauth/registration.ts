import { readBody, Reply } from "@insula/http";
import { isJsonObject, parseJson } from "@insula/protocol";
import { ClientMetadata, storeClient } from "./clients.ts";
import { PATHS } from "./offer.ts";
import { isClientPage, mayRegister } from "./redirect-uris.ts";
import { oauthEndpoint, OAuthError, parse } from "./requests.ts";

const MAX_BODY_BYTES = 64 * 1024;
const INVALID = "invalid_client_metadata";

/** https://spec.matrix.org/v1.19/client-server-api/#dynamic-client-registration-flow */
export const registerClient = oauthEndpoint(PATHS.registration, "account", async ({ tenant, request }) => {
  const body = parseJson(await readBody(request, MAX_BODY_BYTES));
  const given = Object.entries(isJsonObject(body) ? body : {}).filter(([, value]) => value !== null);
  const metadata = parse(ClientMetadata, Object.fromEntries(given), INVALID);
  const { client_uri: clientUri, redirect_uris: redirectUris, application_type: type } = metadata;

  for (const key of ["client_uri", "logo_uri", "tos_uri", "policy_uri"] as const) {
    if (!isClientPage(metadata[key] ?? clientUri, clientUri)) {
      throw new OAuthError(
        INVALID,
        `${key} must be an https URL with no user name, within the host of client_uri`,
      );
    }
  }
  const refused = redirectUris.find((uri) => !mayRegister(uri, clientUri, type));
  if (refused !== undefined) {
    throw new OAuthError("invalid_redirect_uri", `A ${type} client at ${clientUri} may not use ${refused}`);
  }
  if (metadata.grant_types.includes("authorization_code")) {
    if (redirectUris.length === 0) throw new OAuthError("invalid_redirect_uri", "redirect_uris is required");
    if (metadata.response_types.length === 0) throw new OAuthError(INVALID, "response_types must hold code");
  }
  return Reply.json(await storeClient(tenant, metadata), 201);
});
