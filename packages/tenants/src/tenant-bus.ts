import type { Bus, Call, Topic } from "@insula/bus";

/** The bus as one tenant sees it. Its subscriptions end when the tenant goes idle. */
export class TenantBus {
  readonly #bus: Bus;
  readonly #scope: string;
  readonly #subscriptions: (() => void)[] = [];

  constructor(bus: Bus, tenantId: number) {
    this.#bus = bus;
    this.#scope = String(tenantId);
  }

  publish<T>(topic: Topic<T>, message: T): void {
    this.#bus.publish(this.#scope, topic, message);
  }

  async subscribe<T>(topic: Topic<T>, listener: (message: T) => void): Promise<void> {
    this.#subscriptions.push(await this.#bus.subscribe(this.#scope, topic, listener));
  }

  request<Request, Reply>(call: Call<Request, Reply>, request: Request): Promise<Reply> {
    return this.#bus.request(this.#scope, call, request);
  }

  close(): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
  }
}
