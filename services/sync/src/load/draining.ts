type Release = () => void;

const STEP_MS = 25;
/** Well within the time that the listener gives requests to finish. */
const SPREAD_MS = 5000;
/** A process with few long-polls stops sooner. */
const MIN_PER_STEP = 10;

/** One listener for all requests, because adding a listener to a signal costs a step for each that it has. */
const releases = new WeakMap<AbortSignal, Set<Release>>();

/**
 * What is in this set when the process begins to stop is called a little at a time, so that the clients do not all
 * arrive at the other replicas at once.
 */
export function releasedBy(stopping: AbortSignal): Set<Release> {
  const known = releases.get(stopping);
  if (known !== undefined) return known;
  const waiting = new Set<Release>();
  releases.set(stopping, waiting);
  stopping.addEventListener("abort", () => releaseSome(waiting, performance.now() + SPREAD_MS));
  return waiting;
}

/** The pace goes by the clock, so a busy process catches up. */
function releaseSome(waiting: Set<Release>, deadline: number): void {
  const stepsLeft = Math.max(1, (deadline - performance.now()) / STEP_MS);
  let quota = Math.max(MIN_PER_STEP, waiting.size / stepsLeft);
  for (const release of waiting) {
    if (quota-- <= 0) break;
    waiting.delete(release);
    release();
  }
  if (waiting.size > 0) setTimeout(() => releaseSome(waiting, deadline), STEP_MS);
}
