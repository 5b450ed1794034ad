import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { withDeadline } from "./concurrency.ts";
import { eventLoopDelayMs } from "./event-loop.ts";

export const metrics: Registry = new Registry();

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30];

export function counter<Label extends string = never>(
  name: string,
  help: string,
  labels: readonly Label[] = [],
): Counter<Label> {
  return new Counter({ name: `insula_${name}`, help, labelNames: labels, registers: [metrics] });
}

export function gauge<Label extends string = never>(
  name: string,
  help: string,
  labels: readonly Label[] = [],
): Gauge<Label> {
  return new Gauge({ name: `insula_${name}`, help, labelNames: labels, registers: [metrics] });
}

/** The default buckets suit a duration in seconds. */
export function histogram<Label extends string = never>(
  name: string,
  help: string,
  labels: readonly Label[] = [],
  buckets: number[] = SECONDS,
): Histogram<Label> {
  return new Histogram({ name: `insula_${name}`, help, labelNames: labels, buckets, registers: [metrics] });
}

const loopDelay = gauge("event_loop_delay_seconds", "How late timers run, averaged over about ten seconds");

const MEASURING_MS = 3000;
const measurements: (() => unknown)[] = [];
const failedMeasurements = counter("failed_measurements_total", "Figures that a scrape had to go without");

/** For a figure that is cheaper to read when it is asked for than to keep up to date. */
export function beforeScrape(measure: () => unknown): void {
  measurements.push(measure);
}

/** In Prometheus's text format, whose media type is `metrics.contentType`. */
export async function renderMetrics(): Promise<string> {
  // Node's own metrics sample the event loop all the time, so only a process that is scraped pays for them.
  if (!metrics.getSingleMetric("process_cpu_seconds_total")) collectDefaultMetrics({ register: metrics });
  loopDelay.set(eventLoopDelayMs() / 1000);
  // The other figures matter most when the database is too slow to give its own.
  const late = (): Error => new Error("it took too long");
  await Promise.all(
    measurements.map((measure) =>
      withDeadline(Promise.resolve().then(measure), MEASURING_MS, late).catch(() => failedMeasurements.inc()),
    ),
  );
  return metrics.metrics();
}
