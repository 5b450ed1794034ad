import { ServerName } from "@insula/protocol";
import { z } from "zod";
import { Terms } from "./accounts.ts";

const Identity = z.strictObject({
  /** If given, only users of these servers, and the tenant's own, may use the service. */
  servers: z.array(ServerName).optional(),
  terms: Terms.omit({ enforce: true }).optional(),
  /** A web client that opens invitations as Element Web does. */
  web_client_url: z
    .url({ protocol: /^https?$/ })
    .transform((url) => url.replace(/\/$/, ""))
    .optional(),
});

/** See docs/identity.md. It is undefined while the service is off. */
export const IdentitySettings = z.preprocess((given: boolean | z.input<typeof Identity> | undefined) => {
  if (given === true) return {};
  return given === false ? undefined : given;
}, Identity.optional());
