import { MatrixError } from "@insula/protocol";
import type { Tenant } from "@insula/tenants";

export const PATHS = {
  authorisation: "/_matrix/oauth2/authorize",
  token: "/_matrix/oauth2/token",
  registration: "/_matrix/oauth2/register",
  revocation: "/_matrix/oauth2/revoke",
  deviceAuthorisation: "/_matrix/oauth2/device",
  verification: "/_matrix/link",
  keys: "/_matrix/oauth2/keys",
} as const;

export const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
export const GRANT_TYPES = ["authorization_code", "refresh_token", DEVICE_GRANT] as const;

export type GrantType = (typeof GRANT_TYPES)[number];

/** Clients that find this API use no other, so it is not offered by default at a URL that is only a guess. */
export function requireOAuth({ settings }: Tenant): void {
  if (settings.oauth ?? settings.public_url !== undefined) return;
  throw new MatrixError(404, "M_UNRECOGNIZED", "This server does not offer the OAuth 2.0 API");
}

/** Clients resolve `.well-known/openid-configuration` against it, so it ends in a slash. */
export function issuerOf(tenant: Tenant): string {
  return `${tenant.publicUrl}/`;
}
