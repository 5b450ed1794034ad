import { topic } from "@insula/bus";
import { background, deferred } from "@insula/runtime";
import { perTenant, type Tenant, unlessUnavailable } from "@insula/tenants";
import { z } from "zod";

/** Covers a lost announcement, and a replica that died at its work. */
const LOOK_AGAIN_MS = 2000;
const LEASE_MS = 9000;

const settled = topic("media-settled", z.string());

const waitersOf = perTenant((tenant) => {
  const waiters = new Map<string, Set<() => void>>();
  const subscribed = tenant.bus.subscribe(settled, (name) => {
    for (const wake of waiters.get(name) ?? []) wake();
  });
  return { waiters, subscribed };
});

/** Has those who wait for `name`, on any replica, look again. */
export function announce(tenant: Tenant, name: string): void {
  tenant.bus.publish(settled, name);
}

/** Repeats `look` until it gives something. It is told when it has its last turn, and must then give or throw. */
export async function waitFor<T>(
  tenant: Tenant,
  name: string,
  { until = Infinity, hangUp }: { readonly until?: number; readonly hangUp?: AbortSignal },
  look: (isLast: boolean) => Promise<T | undefined>,
): Promise<T> {
  const { waiters, subscribed } = waitersOf(tenant);
  await subscribed;
  let woken = deferred();
  const wake = (): void => woken.resolve();
  const named = waiters.get(name) ?? new Set();
  waiters.set(name, named.add(wake));
  tenant.stopping.addEventListener("abort", wake);
  try {
    for (;;) {
      woken = deferred();
      const isLast = tenant.clock.now() >= until || tenant.stopping.aborted || hangUp?.aborted === true;
      const found = await look(isLast);
      if (found !== undefined) return found;
      const timer = setTimeout(wake, Math.max(0, Math.min(LOOK_AGAIN_MS, until - tenant.clock.now())));
      await woken.promise;
      clearTimeout(timer);
    }
  } finally {
    tenant.stopping.removeEventListener("abort", wake);
    named.delete(wake);
    if (named.size === 0) waiters.delete(name);
  }
}

interface Making<T> {
  /** Gives what `make` has made, on any replica. */
  readonly find: () => Promise<T | undefined>;
  readonly make: () => Promise<T>;
}

/**
 * Declares a kind of thing that is made once, however many ask for it and on however many replicas. The lease that
 * ensures this is in the cache, so making it twice must be harmless.
 */
export function madeOnce<T>(kind: string): (tenant: Tenant, key: string, making: Making<T>) => Promise<T> {
  const underWayOf = perTenant(() => new Map<string, Promise<T>>());
  return (tenant, key, { find, make }) => {
    const underWay = underWayOf(tenant);
    const name = `${kind}:${key}`;
    const work =
      underWay.get(key) ??
      waitFor(tenant, name, {}, async (isLast) => {
        const leased = await unlessUnavailable(tenant.cache.setIfAbsent(name, "", LEASE_MS));
        if (leased === false && !isLast) return find();
        return holdingLease(tenant, name, async () => (await find()) ?? make());
      }).finally(() => underWay.delete(key));
    underWay.set(key, work);
    return work;
  };
}

async function holdingLease<T>(tenant: Tenant, name: string, work: () => Promise<T>): Promise<T> {
  const renew = (): void =>
    background(tenant.logger, "renew a lease", unlessUnavailable(tenant.cache.set(name, "", LEASE_MS)));
  const heartbeat = setInterval(renew, LEASE_MS / 3);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    await unlessUnavailable(tenant.cache.delete(name));
    announce(tenant, name);
  }
}
