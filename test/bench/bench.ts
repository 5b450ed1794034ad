import { setTimeout as sleep } from "node:timers/promises";
import { median, percentile } from "./figures.ts";
import { LoadClient } from "./load-client.ts";
import { usageOf } from "./usage.ts";

const QUIET_MS = 400;
const QUIET_CPU_MS = 20;
const MAX_SETTLE_MS = 15_000;

/** What a workload is given: one target, and the means to load and measure it. */
export class Bench {
  #target;
  #timing;
  #clients = [];

  constructor(target, timing) {
    this.#target = target;
    this.#timing = timing;
  }

  get target() {
    return this.#target;
  }

  get timing() {
    return this.#timing;
  }

  /** Load clients of new users. `client.user` is the test harness's user, for setting things up. */
  async clients(count, registration) {
    const clients = [];
    while (clients.length < count)
      clients.push(new LoadClient(this.#target, await this.#target.server.register(undefined, registration)));
    this.#clients.push(...clients);
    return clients;
  }

  /**
   * Repeats each of `loops` side by side, first to warm up and then on the clock. A run's time is the number that
   * it returns, or else how long it took.
   */
  async measure(loops) {
    await repeat(loops, this.#timing.warmUp);
    const {
      result: times,
      ms,
      cpuMs,
      megabytes,
    } = await this.measureOnce(() => repeat(loops, this.#timing.seconds));
    return {
      perSecond: (1000 * times.length) / ms,
      ...percentiles(times),
      cpuMsEach: cpuMs / times.length,
      megabytes,
    };
  }

  /** Only the times, for when other load keeps the server from ever going quiet. */
  async time(loops) {
    await repeat(loops, this.#timing.warmUp);
    return percentiles(await repeat(loops, this.#timing.seconds));
  }

  /** The CPU time runs on until the server is quiet, so that work that it put off is paid for. */
  async measureOnce(work) {
    const before = await this.settle();
    const began = performance.now();
    const result = await work();
    const ms = performance.now() - began;
    const { cpuMs, megabytes } = await this.settle();
    return { result, ms, cpuMs: cpuMs - before.cpuMs, megabytes };
  }

  /** Waits, within a limit, until the server uses next to no CPU, and gives what it has used. */
  async settle() {
    let usage = usageOf(this.#target.processes);
    for (let waited = 0; waited < MAX_SETTLE_MS; waited += QUIET_MS) {
      const { cpuMs } = usage;
      await sleep(QUIET_MS);
      usage = usageOf(this.#target.processes);
      if (usage.cpuMs - cpuMs <= QUIET_CPU_MS) break;
    }
    return usage;
  }

  close() {
    for (const client of this.#clients) client.close();
  }
}

async function repeat(loops, seconds) {
  const times = [];
  const start = performance.now();
  await Promise.all(
    loops.map(async (run) => {
      for (let began = start; began - start < seconds * 1000; began = performance.now()) {
        times.push((await run()) ?? performance.now() - began);
      }
    }),
  );
  return times;
}

function percentiles(times) {
  return { medianMs: median(times), p99Ms: percentile(times, 0.99) };
}
