import type { Service } from "@insula/http";
import { authenticateWaitingUser } from "./following/sessions.ts";
import { events } from "./original/events.ts";
import { initialSync } from "./original/initial-sync.ts";
import { oneEvent } from "./original/one-event.ts";
import { deployedSlidingSync } from "./sliding/dialects/deployed.ts";
import { slidingSync } from "./sliding/dialects/v4.ts";
import { sync } from "./v3/sync.ts";

export function start(): Promise<Service> {
  return Promise.resolve({
    endpoints: [sync, slidingSync, deployedSlidingSync, initialSync, events, oneEvent],
    authenticators: { user: authenticateWaitingUser },
  });
}
