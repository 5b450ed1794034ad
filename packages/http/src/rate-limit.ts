import { isIPv6 } from "node:net";
import { invalidParam, MatrixError } from "@insula/protocol";
import { type RateLimitName, type Tenant, withCacheOrStandby } from "@insula/tenants";
import ipaddr from "ipaddr.js";
import type { Requester } from "./endpoint.ts";

/** Counts uses by `who`, all or none, across all replicas. */
export async function limitRate(
  tenant: Tenant,
  name: RateLimitName,
  who: string | Requester,
  count = 1,
): Promise<void> {
  const limits = tenant.settings.rate_limits;
  if (limits === false || (typeof who !== "string" && isExempt(who))) return;
  const { per_second: perSecond, burst } = limits[name];
  if (count > burst) throw invalidParam(`That is ${count} at once, and the "${name}" limit allows ${burst}`);
  const waitMs = await withCacheOrStandby(tenant, (cache) =>
    cache.takeToken(`rate:${name}:${bucketOf(who)}`, { perSecond, burst }, count),
  );
  if (waitMs === 0) return;
  throw new MatrixError(429, "M_LIMIT_EXCEEDED", `Too many requests (the "${name}" limit): try again later`, {
    retry_after_ms: Math.ceil(waitMs),
  });
}

function isExempt({ service, userId }: Requester): boolean {
  return service !== undefined && (!service.isRateLimited || userId === service.sender);
}

/** One IPv6 subscriber has a whole /64, and could otherwise start afresh with each request. */
export function bucketOf(who: string | Requester): string {
  if (typeof who !== "string") return who.userId;
  if (!isIPv6(who) || !ipaddr.IPv6.isValid(who)) return who;
  const address = ipaddr.IPv6.parse(who);
  return address.isIPv4MappedAddress()
    ? address.toIPv4Address().toString()
    : address.parts.slice(0, 4).join("-");
}
