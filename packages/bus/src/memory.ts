import { deferred, type Logger, withDeadline } from "@insula/runtime";
import type { Bus } from "./bus.ts";
import { type Receiver, type Respond, type Transport, withEveryScope } from "./transport.ts";
import { TypedBus } from "./typed-bus.ts";

/** For one process that holds every service. */
export function createMemoryBus(logger: Logger): Bus {
  return new TypedBus(new MemoryTransport(), "memory", logger);
}

interface Subscription {
  subject: string;
  queue: string | undefined;
  receive: Receiver;
}

class MemoryTransport implements Transport {
  readonly #subscriptions = new Map<string, Set<Subscription>>();
  #turn = 0;
  connected = true;

  publish(subject: string, payload: Uint8Array): void {
    this.#deliver(this.#audienceOf(subject), subject, payload, () => {});
  }

  async subscribe(subject: string, queue: string | undefined, receive: Receiver): Promise<() => void> {
    const subscription = { subject, queue, receive };
    const peers = this.#subscriptions.get(subject) ?? new Set();
    this.#subscriptions.set(subject, peers.add(subscription));
    return () => {
      if (peers.delete(subscription) && peers.size === 0) this.#subscriptions.delete(subject);
    };
  }

  async request(subject: string, payload: Uint8Array, timeoutMs: number): Promise<Uint8Array> {
    const audience = this.#audienceOf(subject);
    if (audience.length === 0) throw new Error("no one serves it");
    const answer = deferred<Uint8Array>();
    this.#deliver(audience, subject, payload, answer.resolve);
    return withDeadline(answer.promise, timeoutMs, () => new Error("it timed out"));
  }

  async close(): Promise<void> {
    this.connected = false;
    this.#subscriptions.clear();
  }

  /** Everyone outside a queue group, and one member of each group. */
  #audienceOf(subject: string): Subscription[] {
    const groups = new Map<string | Subscription, Subscription[]>();
    for (const pattern of [subject, withEveryScope(subject)]) {
      for (const subscription of this.#subscriptions.get(pattern) ?? []) {
        const group = subscription.queue ?? subscription;
        groups.set(group, [...(groups.get(group) ?? []), subscription]);
      }
    }
    this.#turn += 1;
    return [...groups.values()].flatMap((members) => members[this.#turn % members.length] ?? []);
  }

  #deliver(audience: Subscription[], subject: string, payload: Uint8Array, respond: Respond): void {
    // Not a microtask: listeners that publish to each other would then starve the sockets.
    setImmediate(() => {
      for (const subscription of audience) {
        const live = this.#subscriptions.get(subscription.subject)?.has(subscription);
        if (live) subscription.receive(subject, payload, respond);
      }
    });
  }
}
