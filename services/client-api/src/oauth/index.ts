// https://spec.matrix.org/v1.19/client-server-api/#oauth-20-api
import { authorisationPages } from "./code-grant.ts";
import { authoriseDevice, verificationPages } from "./device-grant.ts";
import { discoveryEndpoints } from "./metadata.ts";
import { registerClient } from "./registration.ts";
import { revoke, token } from "./tokens.ts";

export const endpoints = [
  ...discoveryEndpoints,
  registerClient,
  ...authorisationPages,
  authoriseDevice,
  ...verificationPages,
  token,
  revoke,
];
