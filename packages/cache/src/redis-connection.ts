import { isIP } from "node:net";
import {
  background,
  describeError,
  type Logger,
  sharedLookup,
  UnavailableError,
  withDeadline,
} from "@insula/runtime";

/** What is used of the driver's client. */
interface Client {
  readonly isReady: boolean;
  readonly isOpen: boolean;
  sendCommand(command: string[]): Promise<unknown>;
  destroy(): void;
}

interface ConnectionOptions {
  url: string;
  logger: Logger;
  /** Sent after each reconnection, before any other command. */
  afterReconnect: string[];
}

const CONNECT_TIMEOUT_MS = 3000;
const MAX_COMMANDS_IN_FLIGHT = 50_000;
const REDIAL_MS = 500;
const TICK_MS = 250;
/** Silence is counted in ticks, so that a pause of this process is not blamed on Redis. */
const MAX_SILENT_TICKS = 4;

/** One connection, on which commands fail quickly instead of waiting for Redis to come back. */
export class RedisConnection {
  readonly #options: ConnectionOptions;
  #client: Client | undefined;
  #ticker: NodeJS.Timeout | undefined;
  #inFlight = 0;
  #silentTicks = 0;

  constructor(options: ConnectionOptions) {
    this.#options = options;
  }

  get connected(): boolean {
    return this.#client?.isReady ?? false;
  }

  async open(): Promise<void> {
    this.#client = await this.#dial(["PING"]);
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
  }

  async send(command: string[]): Promise<unknown> {
    const client = this.#client;
    if (!client?.isReady) throw new UnavailableError("Redis is not connected");
    this.#inFlight += 1;
    try {
      const reply = await client.sendCommand(command);
      this.#silentTicks = 0;
      return reply;
    } catch (cause) {
      const reason = describeError(cause);
      // After a failover this server is a replica, and the same address leads to the new primary.
      if (reason.includes("READONLY")) hangUp(client);
      throw new UnavailableError(`Redis did not run a command: ${reason}`, { cause });
    } finally {
      this.#inFlight -= 1;
      if (this.#inFlight === 0) this.#silentTicks = 0;
    }
  }

  close(): void {
    clearInterval(this.#ticker);
    this.#ticker = undefined;
    if (this.#client) hangUp(this.#client);
  }

  /**
   * Hangs up and dials at once. Afterwards either it is connected, or Redis could not be reached at some moment since
   * the call. An address that does not answer at all is waited for only briefly.
   */
  async redial(): Promise<void> {
    if (this.#client) hangUp(this.#client);
    await Promise.allSettled([withDeadline(this.#reconnect(), REDIAL_MS, () => new Error("no answer"))]);
  }

  #tick(): void {
    if (this.#inFlight > 0) this.#silentTicks += 1;
    if (this.#client && this.#silentTicks >= MAX_SILENT_TICKS) hangUp(this.#client);
    if (!this.connected) background(this.#options.logger, "reconnect to Redis", this.#reconnect());
  }

  readonly #reconnect = sharedLookup(async (): Promise<void> => {
    const { logger, afterReconnect } = this.#options;
    if (this.connected || this.#ticker === undefined) return;
    if (this.#client) {
      logger.warn("lost the connection to Redis; reconnecting");
      hangUp(this.#client);
      this.#client = undefined;
    }
    try {
      this.#client = await this.#dial(afterReconnect);
      if (this.#ticker) logger.info("reconnected to Redis");
      else this.close();
    } catch (err) {
      logger.debug({ err }, "Redis is still unreachable");
    }
  });

  async #dial(firstCommand: string[]): Promise<Client> {
    const { createClient } = await import("redis");
    const { hostname } = new URL(this.#options.url);
    // Hosted servers that share an address tell their clients apart by this name, which Node sends only if asked.
    const servername = hostname.startsWith("[") || isIP(hostname) !== 0 ? undefined : hostname;
    const client = createClient({
      url: this.#options.url,
      // RESP2 returns a hash as a list, where a field named `__proto__` is ordinary.
      RESP: 2,
      disableOfflineQueue: true,
      commandsQueueMaxLength: MAX_COMMANDS_IN_FLIGHT,
      // One ticker watches for silence, which is cheaper than the driver's timer for each command.
      commandOptions: { timeout: undefined },
      maintNotifications: "disabled",
      socket: { reconnectStrategy: false, connectTimeout: CONNECT_TIMEOUT_MS, servername },
    });
    client.on("error", (err: unknown) => this.#options.logger.debug({ err }, "the Redis connection failed"));
    try {
      const ready = client.connect().then(() => client.sendCommand(firstCommand));
      await withDeadline(ready, CONNECT_TIMEOUT_MS, () => new Error("it did not answer"));
      return client;
    } catch (error) {
      hangUp(client);
      throw error;
    }
  }
}

/** Rejects every command that waits on the client. */
function hangUp(client: Client): void {
  if (client.isOpen) client.destroy();
}
