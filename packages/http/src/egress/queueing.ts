import type { Dispatcher } from "undici";

/** For one origin. It counts requests that were given up on too, which stay in undici's queue until their turn. */
const MAX_UNANSWERED = 1000;

type Options = Dispatcher.RequestOptions & { readonly origin: string; readonly signal: AbortSignal };

/** undici queues requests without limit, and heeds a request's signal only once it has a connection for it. */
export class BoundedAgent {
  readonly #agent: Dispatcher;
  readonly #unanswered = new Map<string, number>();

  constructor(agent: Dispatcher) {
    this.#agent = agent;
  }

  request(options: Options): Promise<Dispatcher.ResponseData> {
    const { origin, signal } = options;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (this.#unanswered.get(origin) === MAX_UNANSWERED) {
        throw new Error(`${MAX_UNANSWERED} requests are waiting for it already`);
      }
      const giveUp = (): void => reject(signal.reason);
      signal.addEventListener("abort", giveUp);
      this.#count(origin, 1);
      void this.#agent
        .request(options)
        .then(resolve, reject)
        .finally(() => {
          signal.removeEventListener("abort", giveUp);
          this.#count(origin, -1);
        });
    });
  }

  destroy(): Promise<void> {
    return this.#agent.destroy();
  }

  #count(origin: string, change: number): void {
    const count = (this.#unanswered.get(origin) ?? 0) + change;
    if (count === 0) this.#unanswered.delete(origin);
    else this.#unanswered.set(origin, count);
  }
}
