import { background } from "@insula/runtime";
import type { Queries } from "@insula/store";
import { unlessUnavailable } from "../change-feed.ts";
import type { Platform } from "../platform.ts";
import { LEASE_MS, type LeasedJob, renewLease, renewUnlockedLeases } from "./leases.ts";

interface Holder {
  readonly db: Queries;
  readonly onLost: () => void;
}

/** Keeps the leases of one worker's running jobs. Thousands cost one statement, which waits behind no tenant's own. */
export class LeaseKeeper {
  readonly #platform: Platform;
  readonly #held = new Map<LeasedJob, Holder>();
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(platform: Platform) {
    this.#platform = platform;
  }

  hold(job: LeasedJob, holder: Holder): void {
    this.#held.set(job, holder);
    this.#heartbeat ??= setInterval(
      () => background(this.#platform.logger, "renew leases", this.renew()),
      LEASE_MS / 3,
    );
  }

  letGo(job: LeasedJob): void {
    this.#held.delete(job);
    if (this.#held.size > 0) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
  }

  async renew(): Promise<void> {
    const { store, clock } = this.#platform;
    const jobs = [...this.#held.keys()];
    const renewed = await unlessUnavailable(renewUnlockedLeases(store.acrossTenants, jobs, clock.now()));
    const missed = jobs.filter(({ lease }) => renewed?.has(lease) !== true);
    await Promise.all(
      missed.map(async (job) => {
        const holder = this.#held.get(job);
        if (holder && !(await renewLease(holder.db, job, clock.now()))) holder.onLost();
      }),
    );
  }
}
