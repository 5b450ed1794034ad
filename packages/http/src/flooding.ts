// Keeps a tenant that is sent more than its limits allow from taking the process from the others.

import { randomInt } from "node:crypto";
import { MatrixError } from "@insula/protocol";
import { counter, OverloadedError } from "@insula/runtime";
import { perTenant, type Tenant, withCacheOrStandby } from "@insula/tenants";

const BURST_SECONDS = 5;
const PROMPT_REFUSALS_A_SECOND = 20;
const MAX_HELD = 10_000;
/** Spread, so that those who were refused together do not come back together. */
const HOLD_MS = { least: 500, most: 1500 };

const refusalsHeld = counter("http_refusals_held_total", "Replies of 429 that were delayed to slow a flood");

const emptyBucket = perTenant(() => ({ perSecond: 0, until: 0 }));
const refusals = perTenant(() => ({ second: 0, inThatSecond: 0, held: 0 }));

/** Counts a request against the whole tenant, across all replicas. */
export async function limitTenant(tenant: Tenant, perSecond: number): Promise<void> {
  const empty = emptyBucket(tenant);
  // Until the next token is due there is no need to ask, so most of a flood costs the cache nothing.
  if (empty.perSecond !== perSecond || empty.until <= tenant.clock.now()) {
    const rate = { perSecond, burst: Math.ceil(perSecond * BURST_SECONDS) };
    const waitMs = await withCacheOrStandby(tenant, (cache) => cache.takeToken("rate:tenant", rate));
    if (waitMs === 0) return;
    Object.assign(empty, { perSecond, until: tenant.clock.now() + waitMs });
  }
  throw new MatrixError(
    429,
    "M_LIMIT_EXCEEDED",
    "This server is over its quota of requests: try again later",
    {
      retry_after_ms: Math.max(1, Math.ceil(empty.until - tenant.clock.now())),
    },
  );
}

/**
 * Waits before a 429, if the tenant is getting many. A client that ignores `Retry-After` asks again as soon as it is
 * answered, and even refusals would then fill the event loop.
 */
export async function holdIfFlooding(tenant: Tenant, error: unknown): Promise<void> {
  if (!(error instanceof OverloadedError || (error instanceof MatrixError && error.status === 429))) return;
  const recent = refusals(tenant);
  const second = Math.floor(tenant.clock.now() / 1000);
  if (recent.second !== second) Object.assign(recent, { second, inThatSecond: 0 });
  if (++recent.inThatSecond <= PROMPT_REFUSALS_A_SECOND || recent.held >= MAX_HELD) return;
  refusalsHeld.inc();
  recent.held++;
  await new Promise((resolve) => setTimeout(resolve, randomInt(HOLD_MS.least, HOLD_MS.most)));
  recent.held--;
}
