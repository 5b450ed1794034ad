import { z } from "zod";
import { jobKind } from "../jobs/queue.ts";

const Days = z.number().positive().max(36_500);

/** How long messages are kept. See docs/administration.md. */
export const RetentionSettings = z
  .strictObject({
    /** For a room that sets no lifetime of its own. */
    default_days: Days.optional(),
    /** The least that a room may ask for. */
    min_days: Days.default(1 / 24),
    /** No room keeps messages for longer. */
    max_days: Days.optional(),
  })
  .refine(({ default_days: usual = 0, max_days: most = Infinity }) => usual <= most, {
    path: ["default_days"],
    error: "must not be more than max_days",
  });

/** Has every room looked at again when the settings change. Its payload is the last room id that was dealt with. */
export const RETENTION_REVIEW_JOB = jobKind("review-retention", z.string());
