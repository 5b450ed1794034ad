const SAMPLE_MS = 100;
/** A stall counts for about this long. */
const MEMORY_MS = 10_000;

let delayMs = 0;
let sampler: NodeJS.Timeout | undefined;

/** How late the event loop has lately run its timers, averaged over time. Sampling begins with the first call. */
export function eventLoopDelayMs(): number {
  if (sampler !== undefined) return delayMs;
  let sampledAt = performance.now();
  sampler = setInterval(() => {
    const elapsed = performance.now() - sampledAt;
    sampledAt += elapsed;
    delayMs += (Math.max(0, elapsed - SAMPLE_MS) - delayMs) * (1 - Math.exp(-elapsed / MEMORY_MS));
  }, SAMPLE_MS).unref();
  return delayMs;
}
