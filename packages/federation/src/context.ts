import type { Egress } from "@insula/http";
import type { Tenant } from "@insula/tenants";

/** A tenant and its way out to other servers. An endpoint's call is one. */
export interface Federation {
  readonly tenant: Tenant;
  readonly egress: Egress;
}
