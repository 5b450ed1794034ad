import { z } from "zod";

function limit(perSecond: number, burst: number): z.ZodDefault<typeof Limit> {
  return Limit.default({ per_second: perSecond, burst });
}

const Limit = z.strictObject({ per_second: z.number().positive(), burst: z.int().min(1) });

/** Token buckets, counted for each user, or for each address where there is no user. */
export const RateLimits = z.strictObject({
  message: limit(5, 100),
  room_creation: limit(0.5, 50),
  join: limit(2, 100),
  invite: limit(2, 100),
  lookup: limit(10, 200),
  upload: limit(2, 100),
  media_cache: limit(20, 1000),
  url_preview: limit(1, 50),
  report: limit(0.5, 20),
  user_data: limit(10, 500),
  ephemeral: limit(10, 500),
  presence: limit(0.5, 20),
  profile: limit(0.2, 20),
  delayed_event: limit(5, 100),
  account: limit(2, 50),
  keys: limit(50, 1000),
  large_body: limit(2, 200),
  login: limit(0.5, 20),
  failed_login: limit(0.05, 10),
  registration: limit(0.2, 20),
  validation: limit(0.01, 5),
  outsider_event: limit(0.01, 1000),
  identity_message: limit(0.005, 50),
  identity_lookup: limit(0.01, 200),
});

export type RateLimitName = keyof z.output<typeof RateLimits>;
