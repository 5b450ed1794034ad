import type { Bus } from "@insula/bus";
import type { Cache } from "@insula/cache";
import type { Clock, Lifecycle, Logger, Sealer, Settings } from "@insula/runtime";
import type { Store } from "@insula/store";

/** What a process is connected to. Requests never see it: they get a `Tenant`. */
export interface Platform {
  readonly settings: Settings;
  readonly store: Store;
  readonly bus: Bus;
  readonly cache: Cache;
  readonly sealer: Sealer;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly lifecycle: Lifecycle;
}
