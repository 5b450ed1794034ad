import { z } from "zod";
import { jobKind } from "../jobs/queue.ts";

const Bytes = z.int().min(0);
const Days = z.number().positive().max(36_500);
const Glob = z.string().min(1).max(255);

const Previews = z.strictObject({
  enabled: z.boolean().default(false),
  deny_hosts: z.array(Glob).max(1000).default([]),
  /** For sites whose pages do not link to their oEmbed endpoint. */
  oembed: z
    .array(z.strictObject({ urls: z.array(Glob).min(1).max(50), endpoint: z.url({ protocol: /^https?$/ }) }))
    .max(100)
    .default([]),
  accept_language: z
    .string()
    .regex(/^[\w ,;=.*-]{1,200}$/, "must be an Accept-Language header, such as de, en;q=0.8")
    .default("en"),
});

/** See docs/media.md. */
export const MediaSettings = z.strictObject({
  /** Whether the deprecated routes serve media to anyone, with no token. */
  unauthenticated: z.boolean().default(false),
  quota_bytes: Bytes.optional(),
  user_quota_bytes: Bytes.optional(),
  /** How long an upload is kept after its last use. The default is for ever. */
  retention_days: Days.optional(),
  /** The cache holds other servers' media, thumbnails, and the images of previews. */
  cache_days: Days.default(30),
  cache_bytes: Bytes.default(5 * 1024 ** 3),
  previews: Previews.prefault({}),
});

/** Its key says what it looks at. It also runs when the tenant's settings change. */
export const MEDIA_EXPIRY_JOB = jobKind("media-expiry", z.null());
export const MEDIA_EXPIRY_KEYS = ["cache", "uploads"] as const;
