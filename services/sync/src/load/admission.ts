import { largeReplies } from "@insula/http";
import { MatrixError } from "@insula/protocol";
import { counter, eventLoopDelayMs, gauge, randomBytes, Semaphore } from "@insula/runtime";
import { perTenant, type Tenant } from "@insula/tenants";

const initialSyncs = gauge("sync_initial_requests", "Initial syncs that are being built, or are queued");
const shedSyncs = counter("sync_shed_total", "Initial syncs that were told to come back later", ["reason"]);

/** Fewer than the connections in the default pool, so that other requests still get one. */
const AT_ONCE = 4;
const MAX_QUEUED = 200;
const OVERLOADED_DELAY_MS = 250;

const REASONS = {
  user: "You have too many initial syncs under way",
  queue: "Too many initial syncs are queued",
  event_loop: "The server is overloaded",
  memory: "Too many large replies are still being read",
  stopping: "The server is stopping",
};

/** The wait is random, from 1 to 6 seconds, so that the clients do not come back together. */
export function shed(reason: keyof typeof REASONS): MatrixError {
  shedSyncs.inc({ reason });
  return new MatrixError(429, "M_LIMIT_EXCEEDED", `${REASONS[reason]}: try again shortly`, {
    retry_after_ms: 1000 + 20 * (randomBytes(1)[0] ?? 0),
  });
}

interface Pressure {
  readonly delayMs: () => number;
  readonly hasMemory: () => boolean;
}

/** Decides when an initial sync is built. They are the dearest requests, and the first to be refused. */
export class Admission {
  readonly #pressure: Pressure;
  readonly #slots = new Semaphore(AT_ONCE, Infinity);
  /** A tenant queues for its own slots first, so its backlog does not stand in front of another's. */
  readonly #queueOf = perTenant(() => ({ slots: new Semaphore(AT_ONCE, Infinity), admitted: 0 }));
  #admitted = 0;

  constructor(pressure: Pressure) {
    this.#pressure = pressure;
  }

  async run<Result>(tenant: Tenant, build: () => Promise<Result>): Promise<Result> {
    const queue = this.#queueOf(tenant);
    if (queue.admitted >= AT_ONCE + MAX_QUEUED) throw shed("queue");
    // One at a time still gets through, so that no load locks new devices out for good.
    if (this.#admitted > 0 && this.#pressure.delayMs() > OVERLOADED_DELAY_MS) throw shed("event_loop");
    queue.admitted++;
    initialSyncs.set(++this.#admitted);
    try {
      return await queue.slots.run(() =>
        this.#slots.run(() => {
          if (tenant.stopping.aborted) throw shed("stopping");
          if (!this.#pressure.hasMemory()) throw shed("memory");
          return build();
        }),
      );
    } finally {
      queue.admitted--;
      initialSyncs.set(--this.#admitted);
    }
  }
}

export const admission = new Admission({
  delayMs: eventLoopDelayMs,
  hasMemory: () => largeReplies.makeRoom(),
});
