import { z } from "zod";

/** Its origin goes into a Content-Security-Policy, where `;`, `,` and `*`, which a URL's host may hold, mean something. */
const LogoUrl = z
  .url({ protocol: /^https?$/, hostname: /^[a-z\d-]+(?:\.[a-z\d-]+)*$/, abort: true })
  .max(2000)
  .refine(
    (url) => new URL(url).username + new URL(url).password === "",
    "must not hold a name or a password",
  );

/** How the tenant's pages look. See docs/tenants.md. */
export const Branding = z.strictObject({
  logo_url: LogoUrl.optional(),
  accent_color: z
    .string()
    .regex(/^#[\da-fA-F]{6}$/, 'must be a colour such as "#0b57d0"')
    .optional(),
});
