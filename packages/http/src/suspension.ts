import { MatrixError } from "@insula/protocol";
import { resourceLimitExceeded, type Tenant } from "@insula/tenants";
import type { Endpoint } from "./endpoint.ts";

/** A suspended tenant answers only with its keys, which other servers need for the events that it has sent. */
export function refuseIfSuspended(tenant: Tenant, { auth, path }: Endpoint): void {
  const { suspension } = tenant;
  if (suspension === undefined || path.includes("/_matrix/key/v2/server")) return;
  // A server keeps what it could not deliver, and tries again.
  if (auth === "server") throw new MatrixError(503, "M_UNKNOWN", "This server is suspended");
  // Clients know this name for the limit from Synapse.
  throw resourceLimitExceeded(tenant, "hs_disabled", suspension);
}
