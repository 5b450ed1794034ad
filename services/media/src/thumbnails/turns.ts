import { Semaphore } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";
import type * as Images from "./images.ts";

/** Bounds memory, and leaves half of Node's thread pool to files and DNS. */
const AT_ONCE = 2;

const processTurns = new Semaphore(AT_ONCE, 10_000);
/** So that one tenant's burst waits in a queue of its own. */
const tenantTurns = perTenant(() => new Semaphore(AT_ONCE, 1000));

/** The image library is loaded for the first image, as it costs a process some tens of megabytes. */
export function withImages<T>(tenant: Tenant, work: (images: typeof Images) => Promise<T>): Promise<T> {
  return tenantTurns(tenant).run(() => processTurns.run(async () => work(await import("./images.ts"))));
}
