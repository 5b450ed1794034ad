import type { ServerName } from "@insula/protocol";
import { Semaphore } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";

const AT_ONCE = 64;
const MAX_WAITING = 1000;
const AT_ONCE_FROM_ONE = 8;
const MAX_WAITING_FOR_ONE = 500;

const turnsOf = perTenant(() => ({
  all: new Semaphore(AT_ONCE, MAX_WAITING),
  byServer: new Map<ServerName, { readonly turns: Semaphore; fetches: number }>(),
}));

/** A fetch waits for its server's turn before the tenant's, so that a slow server holds only a few of those. */
export async function inTurn<T>(tenant: Tenant, server: ServerName, work: () => Promise<T>): Promise<T> {
  const { all, byServer } = turnsOf(tenant);
  const own = byServer.get(server) ?? {
    turns: new Semaphore(AT_ONCE_FROM_ONE, MAX_WAITING_FOR_ONE),
    fetches: 0,
  };
  byServer.set(server, own);
  own.fetches++;
  try {
    return await own.turns.run(() => all.run(work));
  } finally {
    if (--own.fetches === 0) byServer.delete(server);
  }
}
