import { unescape } from "node:querystring";
import { background, describeError, type Logger, UnreachableError, withDeadline } from "@insula/runtime";
import type { ConnectionOptions, NatsConnection } from "nats";
import type { Bus } from "./bus.ts";
import type { Receiver, Transport } from "./transport.ts";
import { TypedBus } from "./typed-bus.ts";

interface NatsOptions {
  /** `nats://` or `tls://`, with `user:password@` or `token@` where the server asks for them. */
  url: string;
  /** Keeps deployments apart that share a server. */
  namespace: string;
  logger: Logger;
}

export async function connectNatsBus({ url, namespace, logger }: NatsOptions): Promise<Bus> {
  const { connect } = await import("nats");
  const server = new URL(url);
  try {
    const connection = await connect(connectionOptions(server));
    return new TypedBus(new NatsTransport(connection, logger), namespace, logger);
  } catch (cause) {
    const reason = describeError(cause);
    throw new UnreachableError(
      `Cannot connect to NATS at ${server.host} (${reason}): check INSULA_NATS_URL`,
      {
        cause,
      },
    );
  }
}

/** The driver reads only the host and port from a URL. */
function connectionOptions(server: URL): ConnectionOptions {
  const user = unescape(server.username);
  const pass = unescape(server.password);
  return {
    servers: server.host,
    ...(user && (pass ? { user, pass } : { token: user })),
    ...(server.protocol === "tls:" && { tls: {} }),
    name: "insula",
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
    pingInterval: 3000,
    maxPingOut: 2,
    noAsyncTraces: true,
  };
}

const FLUSH_TIMEOUT_MS = 2000;

const REQUEST_FAILURES = new Map([
  ["503", "no one serves it"],
  ["TIMEOUT", "it timed out"],
]);

class NatsTransport implements Transport {
  readonly #connection: NatsConnection;
  readonly #logger: Logger;
  #linked = true;

  constructor(connection: NatsConnection, logger: Logger) {
    this.#connection = connection;
    this.#logger = logger;
    background(logger, "watch the NATS connection", this.#watch());
  }

  get connected(): boolean {
    return this.#linked && !this.#connection.isClosed();
  }

  publish(subject: string, payload: Uint8Array): void {
    this.#connection.publish(subject, payload);
  }

  async subscribe(subject: string, queue: string | undefined, receive: Receiver): Promise<() => void> {
    if (this.#connection.isClosed()) return () => {};
    const subscription = this.#connection.subscribe(subject, {
      queue,
      callback: (err, message) => {
        if (err) this.#logger.error({ err, subject }, "NATS refused a subscription");
        else receive(message.subject, message.data, (payload) => this.connected && message.respond(payload));
      },
    });
    await this.#flush();
    return () => subscription.unsubscribe();
  }

  async request(subject: string, payload: Uint8Array, timeoutMs: number): Promise<Uint8Array> {
    try {
      return (await this.#connection.request(subject, payload, { timeout: timeoutMs })).data;
    } catch (cause) {
      const code = describeError(cause);
      throw new Error(REQUEST_FAILURES.get(code) ?? code, { cause });
    }
  }

  async close(): Promise<void> {
    await this.#flush();
    await this.#connection.close();
  }

  /** Waits until the server has all that was sent. If it cannot, the driver subscribes again on reconnecting. */
  async #flush(): Promise<void> {
    if (!this.connected) return;
    try {
      await withDeadline(this.#connection.flush(), FLUSH_TIMEOUT_MS, () => new Error("it timed out"));
    } catch (err) {
      this.#logger.warn({ err }, "NATS did not confirm what was sent");
    }
  }

  async #watch(): Promise<void> {
    for await (const status of this.#connection.status()) {
      const event: string = status.type;
      if (event === "disconnect") {
        this.#linked = false;
        this.#logger.warn("lost the connection to NATS; reconnecting");
      } else if (event === "reconnect") {
        this.#linked = true;
        this.#logger.info("reconnected to NATS");
      } else if (event === "error") {
        this.#logger.error({ reason: status.data }, "NATS reported an error");
      }
    }
  }
}
