import { OverloadedError } from "./errors.ts";

interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T | PromiseLike<T>) => void;
  reject: (reason: unknown) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T = void>(): Deferred<T> {
  let resolve: Deferred<T>["resolve"] = settleNothing;
  let reject: Deferred<T>["reject"] = settleNothing;
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

function settleNothing(): void {}

/** Stops waiting after `ms` and rejects with the given error. The work itself is not cancelled. */
export function withDeadline<T>(work: Promise<T>, ms: number, lateError: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    // When it was this process that stalled, the answer is already in a socket: read it before giving up.
    const timer = setTimeout(() => setImmediate(() => reject(lateError())), ms);
    void work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** Runs at most `limit` tasks at once, in the order that they were asked for. */
export class Semaphore {
  readonly #maxWaiting: number;
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(limit: number, maxWaiting: number) {
    this.#free = limit;
    this.#maxWaiting = maxWaiting;
  }

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free -= 1;
    else if (this.#waiting.length < this.#maxWaiting) await new Promise<void>((go) => this.#waiting.push(go));
    else throw new OverloadedError(`${this.#maxWaiting} tasks are waiting already`);

    try {
      return await task();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free += 1;
    }
  }
}

/**
 * Lets concurrent callers share a look-up. A caller never joins one that is already in flight, since that
 * could miss a write made just before it asked: it joins the next.
 */
export function sharedLookup<T>(lookUp: () => Promise<T>): () => Promise<T> {
  let inFlight = false;
  let queued: Deferred<T> | undefined;

  async function run(): Promise<T> {
    inFlight = true;
    try {
      return await lookUp();
    } finally {
      inFlight = false;
      const next = queued;
      queued = undefined;
      next?.resolve(run());
    }
  }

  return () => (inFlight ? (queued ??= deferred<T>()).promise : run());
}
