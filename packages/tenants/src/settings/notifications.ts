import { z } from "zod";

/** See docs/notifications.md. */
export const EmailDigests = z.strictObject({
  /** How long a notification stays unread before it is mailed. */
  delay_ms: z
    .int()
    .min(0)
    .max(24 * 60 * 60_000)
    .default(10 * 60_000),
  include_content: z.boolean().default(true),
  /** The room's id is added to it. */
  room_link: z.url({ protocol: /^https?$/ }).default("https://matrix.to/#/"),
});
