import type { Platform, TenantDirectory } from "@insula/tenants";
import type { Egress } from "./egress/egress.ts";
import type { Authenticators, Endpoint } from "./endpoint.ts";

export interface ServiceContext {
  readonly platform: Platform;
  readonly tenants: TenantDirectory;
  readonly egress: Egress;
}

export interface Service {
  readonly endpoints: readonly Endpoint[];
  readonly authenticators: Authenticators;
}

/** Each service's package exports one of these as `start`. It begins the service's background work too. */
export type StartService = (context: ServiceContext) => Promise<Service>;
