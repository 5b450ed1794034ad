import { z } from "zod";

/** Some clients send `null` for no reason. */
export const Reason = z.object({
  reason: z
    .string()
    .nullish()
    .transform((reason) => reason ?? undefined),
});
