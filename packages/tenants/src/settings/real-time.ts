import { DAY_MS } from "@insula/runtime";
import { z } from "zod";

const Presence = z.strictObject({
  enabled: z.boolean().default(true),
  idle_after_ms: z
    .int()
    .min(100)
    .max(DAY_MS)
    .default(5 * 60_000),
  offline_after_ms: z.int().min(100).max(DAY_MS).default(30_000),
});

const Turn = z.strictObject({
  uris: z
    .array(z.string().regex(/^(turn|stun)s?:\S+$/, "must begin with turn:, turns:, stun: or stuns:"))
    .min(1),
  shared_secret: z.string().min(1),
  lifetime_seconds: z.int().positive().default(3600),
  allow_guests: z.boolean().default(false),
});

const DelayedEvents = z.strictObject({
  max_delay_ms: z
    .int()
    .positive()
    .max(365 * DAY_MS)
    .default(DAY_MS),
  /** For each user. 0 turns the feature off. */
  max_scheduled: z.int().min(0).max(1000).default(100),
});

/** See docs/user-data.md and docs/calls.md. */
export const realTimeSettings = {
  presence: Presence.prefault({}),
  turn: Turn.optional(),
  rtc_transports: z.array(z.object({ type: z.string().min(1) }).catchall(z.json())).default([]),
  delayed_events: DelayedEvents.prefault({}),
};
