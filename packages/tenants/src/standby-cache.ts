import { type Cache, createMemoryCache, type TenantCache } from "@insula/cache";
import { UnavailableError } from "@insula/runtime";
import type { Tenant } from "./tenant.ts";

const MAX_BYTES = 16 * 1024 * 1024;

let standby: Cache | undefined;

/** For limits. While the shared cache is down, `use` gets one that is this process's own, so each replica counts alone. */
export async function withCacheOrStandby<T>(
  tenant: Tenant,
  use: (cache: TenantCache) => Promise<T>,
): Promise<T> {
  try {
    return await use(tenant.cache);
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    standby ??= createMemoryCache({ clock: tenant.clock, maxBytes: MAX_BYTES });
    return use(standby.scoped(String(tenant.id)));
  }
}
