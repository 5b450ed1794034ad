import { z } from "zod";
import { accountSettings } from "./accounts.ts";
import { Registrations } from "./application-services.ts";
import { Branding } from "./branding.ts";
import { FederationSettings } from "./federation.ts";
import { IdentitySettings } from "./identity.ts";
import { MediaSettings } from "./media.ts";
import { Quotas } from "./quotas.ts";
import { EmailDigests } from "./notifications.ts";
import { RateLimits } from "./rate-limits.ts";
import { realTimeSettings } from "./real-time.ts";
import { RetentionSettings } from "./retention.ts";
import { signOnSettings } from "./sign-on.ts";

/** What an operator sets for one tenant, spelt as in the tenant file. See docs/tenants.md. */
export const TenantSettings = z.strictObject({
  /** Where clients reach the tenant. Links are built from this, never from a request's Host. */
  public_url: z
    .url({ protocol: /^https?$/ })
    .transform((url) => url.replace(/\/$/, ""))
    .optional(),
  ...accountSettings,
  ...signOnSettings,
  ...realTimeSettings,
  application_services: Registrations.prefault([]),
  branding: Branding.prefault({}),
  quotas: Quotas.prefault({}),
  email_digests: EmailDigests.prefault({}),
  federation: FederationSettings.prefault({}),
  identity: IdentitySettings,
  rate_limits: z.union([z.literal(false), RateLimits]).prefault({}),
  /** How long the original of a redacted event is kept. With 0 it is not kept at all. */
  redaction_retention_days: z.number().min(0).max(36_500).default(7),
  /** Without it, messages are kept for ever, whatever their room asks. */
  retention: RetentionSettings.optional(),
  /** S3 takes 10,000 parts of an upload, and ours are of 5 MiB. */
  max_upload_bytes: z
    .int()
    .positive()
    .max(48 * 1024 ** 3)
    .default(50 * 1024 * 1024),
  media: MediaSettings.prefault({}),
});

export type TenantSettings = z.output<typeof TenantSettings>;
export type TenantSettingsInput = z.input<typeof TenantSettings>;
