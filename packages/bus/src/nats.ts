import { describeError, type Logger, StartupError, UnreachableError, withDeadline } from "@insula/runtime";
import type { NatsConnection, Subscription } from "nats";
import type { Bus } from "./bus.ts";
import { dial, NatsLink } from "./nats-link.ts";
import type { Receiver, Transport } from "./transport.ts";
import { TypedBus } from "./typed-bus.ts";
import { MAX_MESSAGE_BYTES } from "./wire.ts";

interface NatsOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` where the server asks for them. */
  url: string;
  /** Keeps deployments apart that share a server. */
  namespace: string;
  logger: Logger;
}

export async function connectNatsBus({ url, namespace, logger }: NatsOptions): Promise<Bus> {
  const server = new URL(url);
  const connection = await dial(server).catch((cause: unknown) => {
    const problem = `Cannot connect to NATS at ${server.host} (${describeError(cause)})`;
    throw new UnreachableError(`${problem}: check INSULA_NATS_URL`, { cause });
  });
  const limit = connection.info?.max_payload ?? MAX_MESSAGE_BYTES;
  if (limit < MAX_MESSAGE_BYTES) {
    await connection.close();
    throw new StartupError(
      `NATS at ${server.host} takes messages of only ${limit} bytes: set its max_payload to 1MB or more`,
    );
  }
  return new TypedBus(new NatsTransport(server, connection, logger), namespace, logger);
}

const FLUSH_TIMEOUT_MS = 2000;

const REQUEST_FAILURES = new Map([
  ["503", "no one serves it"],
  ["TIMEOUT", "it timed out"],
]);

interface Interest {
  readonly subject: string;
  readonly queue: string | undefined;
  readonly receive: Receiver;
  subscription?: Subscription;
}

class NatsTransport implements Transport {
  readonly #link: NatsLink;
  readonly #logger: Logger;
  readonly #interests = new Set<Interest>();

  constructor(server: URL, first: NatsConnection, logger: Logger) {
    this.#logger = logger;
    this.#link = new NatsLink(server, first, logger, () => {
      for (const interest of this.#interests) this.#register(interest);
    });
  }

  get connected(): boolean {
    return this.#link.connection !== undefined;
  }

  publish(subject: string, payload: Uint8Array): void {
    this.#link.connection?.publish(subject, payload);
  }

  async subscribe(subject: string, queue: string | undefined, receive: Receiver): Promise<() => void> {
    const interest: Interest = { subject, queue, receive };
    this.#interests.add(interest);
    this.#register(interest);
    await this.#flush();
    return () => {
      this.#interests.delete(interest);
      interest.subscription?.unsubscribe();
    };
  }

  async request(subject: string, payload: Uint8Array, timeoutMs: number): Promise<Uint8Array> {
    const { connection } = this.#link;
    try {
      const reply = await connection?.request(subject, payload, { timeout: timeoutMs });
      if (reply !== undefined) return reply.data;
    } catch (cause) {
      const code = describeError(cause);
      if (connection?.isClosed() === false) throw new Error(REQUEST_FAILURES.get(code) ?? code, { cause });
    }
    throw new Error("the bus is down");
  }

  async close(): Promise<void> {
    await this.#flush();
    await this.#link.close();
  }

  #register(interest: Interest): void {
    const { subject, queue, receive } = interest;
    interest.subscription = this.#link.connection?.subscribe(subject, {
      queue,
      callback: (err, message) => {
        if (err) return this.#logger.error({ err, subject }, "NATS refused a subscription");
        // The driver's own `respond` would use the connection that the request came on, which may be gone.
        receive(
          message.subject,
          message.data,
          (payload) => message.reply && this.publish(message.reply, payload),
        );
      },
    });
  }

  /** Waits until the server has all that was sent. If it cannot, a new connection will subscribe again. */
  async #flush(): Promise<void> {
    const { connection } = this.#link;
    if (connection === undefined) return;
    try {
      await withDeadline(connection.flush(), FLUSH_TIMEOUT_MS, () => new Error("it timed out"));
    } catch (err) {
      this.#logger.warn({ err }, "NATS did not confirm what was sent");
    }
  }
}
