import { OverloadedError } from "@insula/runtime";
import { ConflictError } from "@insula/store";
import type { Tenant } from "@insula/tenants";

/** A writer that holds the lock can still lose, to a newcomer's first try. */
const MAX_TRIES_UNDER_LOCK = 50;

/** Runs a read and the guarded write that depends on it. Writers that collide take turns under `lock`. */
export async function writeOptimistically(
  tenant: Tenant,
  lock: string,
  attempt: () => Promise<void>,
): Promise<void> {
  if (await succeeds(attempt)) return;
  await tenant.db.withLock(lock, async () => {
    for (let tries = 0; tries < MAX_TRIES_UNDER_LOCK; tries++) if (await succeeds(attempt)) return;
    throw new OverloadedError("Too many writers are changing the same data");
  });
}

async function succeeds(attempt: () => Promise<void>): Promise<boolean> {
  try {
    await attempt();
    return true;
  } catch (error) {
    if (error instanceof ConflictError) return false;
    throw error;
  }
}
