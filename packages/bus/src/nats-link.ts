import { unescape } from "node:querystring";
import { setTimeout as delay } from "node:timers/promises";
import { background, type Logger } from "@insula/runtime";
import type { ConnectionOptions, NatsConnection } from "nats";

const RECONNECT_MS = 250;

/** Tries `server`, and the `others` of its cluster, once each. The driver reads only the host and port from a URL. */
export async function dial(server: URL, others: readonly string[] = []): Promise<NatsConnection> {
  const { connect } = await import("nats");
  const user = unescape(server.username);
  const pass = unescape(server.password);
  // Given an address and no `host`, Node looks for "localhost" in the certificate.
  const tls = { host: server.hostname.replaceAll(/[[\]]/g, ""), handshakeFirst: false };
  const options: ConnectionOptions = {
    servers: [...new Set([server.host, ...others])],
    ...(user && (pass ? { user, pass } : { token: user })),
    ...(server.protocol === "tls:" && { tls }),
    name: "insula",
    timeout: 5000,
    reconnect: false,
    pingInterval: 3000,
    maxPingOut: 2,
    noAsyncTraces: true,
  };
  return connect(options);
}

/**
 * Replaces a connection that is lost. The driver could, but it first waits for a silent socket to take what was
 * written to it. And it leaves open an attempt that timed out, whose end then starts a second connection beside the
 * good one, so that every message arrives twice.
 */
export class NatsLink {
  readonly #server: URL;
  readonly #logger: Logger;
  readonly #onReconnect: () => void;
  #connection: NatsConnection;
  #closed = false;

  constructor(server: URL, first: NatsConnection, logger: Logger, onReconnect: () => void) {
    this.#server = server;
    this.#connection = first;
    this.#logger = logger;
    this.#onReconnect = onReconnect;
    background(logger, "keep the NATS connection", this.#keep());
  }

  get connection(): NatsConnection | undefined {
    return this.#connection.isClosed() ? undefined : this.#connection;
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#connection.close();
  }

  async #keep(): Promise<void> {
    while (!this.#closed) {
      const cluster = await this.#untilLost(this.#connection);
      if (this.#closed) return;
      this.#logger.warn("lost the connection to NATS; reconnecting");
      while (!this.#closed && this.#connection.isClosed()) await this.#reconnect(cluster);
    }
  }

  /** Gives the servers that the cluster was last known to have. */
  async #untilLost(connection: NatsConnection): Promise<string[]> {
    let cluster = connection.info?.connect_urls ?? [];
    for await (const status of connection.status()) {
      const event: string = status.type;
      if (event === "disconnect" || event === "staleConnection") break;
      if (event === "update") cluster = connection.info?.connect_urls ?? cluster;
      if (event === "error") this.#logger.error({ reason: status.data }, "NATS reported an error");
    }
    background(this.#logger, "close a NATS connection", connection.close());
    return cluster;
  }

  async #reconnect(cluster: readonly string[]): Promise<void> {
    try {
      this.#connection = await dial(this.#server, cluster);
    } catch (err) {
      this.#logger.debug({ err }, "NATS is still unreachable");
      return delay(RECONNECT_MS);
    }
    if (this.#closed) return this.close();
    this.#onReconnect();
    this.#logger.info("reconnected to NATS");
  }
}
