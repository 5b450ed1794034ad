import { MatrixError } from "@insula/protocol";
import { counter } from "@insula/runtime";
import { resourceLimitExceeded, type Tenant } from "@insula/tenants";
import type { Endpoint } from "./endpoint.ts";

const peersRefused = counter(
  "suspension_deferrals_total",
  "503s that suspended tenants gave to other servers",
);

/** Other servers need its keys for the events that it has sent, and both they and its users need to find it. */
const STILL_SERVED = /^\/(?:_matrix\/key\/v2\/server|\.well-known\/matrix\/)/;

export function refuseIfSuspended(tenant: Tenant, { auth, path }: Endpoint): void {
  const { suspension } = tenant;
  if (suspension === undefined || [path].flat().some((each) => STILL_SERVED.test(each))) return;
  if (auth === "server") {
    peersRefused.inc();
    // A server keeps what it could not deliver, and tries again.
    throw new MatrixError(503, "M_UNKNOWN", "This server is suspended");
  }
  // Clients know this name for the limit from Synapse.
  throw resourceLimitExceeded(tenant, "hs_disabled", suspension);
}
