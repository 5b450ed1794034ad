import { z } from "zod";

/** See docs/operator.md. A quota that is left out does not apply. */
export const Quotas = z.strictObject({
  users: z.int().min(0).optional(),
  monthly_active_users: z.int().min(0).optional(),
  /** From all its clients and peers together. See docs/rate-limits.md. */
  requests_per_second: z.number().min(0.01).max(1_000_000).optional(),
  /** Where a user who is turned away can ask for help. */
  admin_contact: z.url("must be a URI, such as mailto:admin@example.org").optional(),
});
