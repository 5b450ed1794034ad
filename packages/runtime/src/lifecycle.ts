import { setMaxListeners } from "node:events";
import { withDeadline } from "./concurrency.ts";
import { OverloadedError, UnavailableError } from "./errors.ts";
import type { Logger } from "./logger.ts";

/** For work that nobody waits for: a failure is logged, and does not end the process. */
export function background(logger: Logger, name: string, work: Promise<unknown>): void {
  work.catch((err: unknown) => logger[levelOf(err)]({ err, task: name }, "background task failed"));
}

/** An outage, a full queue, or a tenant that is being moved, is no fault of this process. */
export function levelOf(error: unknown): "warn" | "error" {
  return error instanceof UnavailableError || error instanceof OverloadedError ? "warn" : "error";
}

/** The life of one process: what repeats while it runs, and what is undone when it stops. */
export class Lifecycle {
  readonly #logger: Logger;
  readonly #stepTimeoutMs: number;
  readonly #controller = new AbortController();
  readonly #steps: { name: string; undo: () => unknown }[] = [];
  #stopping: Promise<void> | undefined;
  #stopped = false;

  /** Aborted as soon as stopping begins. */
  readonly signal: AbortSignal = this.#controller.signal;

  constructor(logger: Logger, { stepTimeoutMs = 10_000 }: { stepTimeoutMs?: number } = {}) {
    this.#logger = logger;
    this.#stepTimeoutMs = stepTimeoutMs;
    // Every waiting request listens.
    setMaxListeners(0, this.signal);
  }

  /** Steps run newest first, so a thing is stopped before whatever it was built on. */
  onStop(name: string, undo: () => unknown): void {
    this.#steps.push({ name, undo });
    // A signal can arrive in the middle of start-up: what is opened after it must still be closed.
    if (this.#stopped) this.#stopping = this.#runSteps();
  }

  /** Runs the task `ms` from now, and again `ms` after each run ends. */
  every(ms: number, name: string, task: () => Promise<void>): void {
    if (this.signal.aborted) return;
    let running: Promise<void> | undefined;
    const run = async (): Promise<void> => {
      try {
        await task();
      } catch (err) {
        this.#logger[levelOf(err)]({ err, task: name }, "repeating task failed");
      }
      if (!this.signal.aborted) timer.refresh();
    };
    const timer = setTimeout(() => {
      running = run();
    }, ms);
    this.signal.addEventListener("abort", () => clearTimeout(timer));
    this.onStop(name, () => running);
  }

  /** Never rejects: a step that fails or hangs is logged, and the others still run. */
  stop(): Promise<void> {
    this.#controller.abort();
    return (this.#stopping ??= this.#runSteps());
  }

  async #runSteps(): Promise<void> {
    this.#stopped = false;
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      try {
        const late = (): Error => new Error(`not done after ${this.#stepTimeoutMs} ms`);
        await withDeadline(Promise.resolve().then(step.undo), this.#stepTimeoutMs, late);
      } catch (err) {
        this.#logger.error({ err, step: step.name }, "could not stop cleanly");
      }
    }
    this.#stopped = true;
  }
}
