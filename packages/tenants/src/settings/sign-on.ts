import { MxcUri } from "@insula/protocol";
import { z } from "zod";

const Text = z.string().min(1);

const Provider = z.strictObject({
  id: z.string().regex(/^[\w.~-]{1,255}$/, "may hold only A-Z, a-z, 0-9 and . _ ~ -"),
  name: Text,
  brand: Text.optional(),
  icon: MxcUri.optional(),
  issuer: z.url({ protocol: /^https?$/ }),
  client_id: Text,
  client_secret: Text.optional(),
  client_auth: z.enum(["client_secret_basic", "client_secret_post"]).default("client_secret_basic"),
  scopes: z
    .array(Text)
    .refine((scopes) => scopes.includes("openid"), 'must include "openid"')
    .default(["openid", "profile"]),
  /** Which of the provider's claims fill in a new account. */
  claims: z
    .strictObject({
      localpart: Text.default("preferred_username"),
      display_name: Text.default("name"),
      email: Text.optional(),
    })
    .prefault({}),
  /** Each claim must have this value, or be a list that holds it, at every sign-in. */
  required_claims: z.record(Text, z.union([z.string(), z.number(), z.boolean()])).default({}),
  new_accounts: z.enum(["as_registration", "always", "never"]).default("as_registration"),
  /** Whether a new user is asked for a name even when the claimed one is free. */
  pick_name: z.boolean().default(false),
});

/** See docs/sign-on.md. */
export const signOnSettings = {
  sso: z
    .strictObject({
      providers: z
        .array(Provider)
        .max(20)
        .refine((all) => new Set(all.map(({ id }) => id)).size === all.length, "two providers share an id")
        .default([]),
      /** Clients that get a login token without the user being asked. */
      allowed_redirects: z.array(z.url()).max(100).default([]),
      /** Tells clients to offer nothing but the server's own sign-in page. */
      preferred: z.boolean().default(false),
    })
    .prefault({}),
  /** Whether the OAuth 2.0 API is served. The default is that it is, once `public_url` is set. */
  oauth: z.boolean().optional(),
};
