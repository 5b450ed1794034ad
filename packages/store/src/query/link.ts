// What every connection to Postgres has in common.
import type pg from "pg";

/** How long a statement may wait for a connection. */
export const PATIENCE_MS = 10_000;
export const STATEMENT_TIMEOUT_MS = 30_000;
/** A server that is still there has given up on the statement by then, and said so. */
export const SILENCE_MS = STATEMENT_TIMEOUT_MS + 10_000;

/**
 * Sent after connecting, because a pooler refuses them as start-up parameters. Whoever waits for a lock must then see
 * what its holder wrote, which a stricter isolation level would hide. Without the keep-alives, Postgres would keep
 * the locks of a machine that vanished for two hours.
 */
const SETTINGS = `
  SET default_transaction_isolation = 'read committed';
  SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3`;

export function clientOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: "insula",
    keepAlive: true,
    // The system's own delay is two hours.
    keepAliveInitialDelayMillis: 10_000,
    connectionTimeoutMillis: PATIENCE_MS,
  };
}

export function poolOptions(url: string): pg.ClientConfig & { onConnect(client: pg.ClientBase): unknown } {
  return { ...clientOptions(url), onConnect: prepareClient };
}

/** For a connection outside the pools. Postgres may end it in the same breath as it accepts it. */
export async function connectClient(client: pg.Client): Promise<void> {
  client.on("error", ignoreError);
  await client.connect();
  await prepareClient(client);
}

async function prepareClient(client: pg.Client): Promise<void> {
  client.on("error", ignoreError);
  await client.query(SETTINGS).finally(hangUpIfSilent(client, PATIENCE_MS));
}

function ignoreError(): void {
  // A connection that breaks also fails the statement that is running, or the next one.
}

/** A server that vanishes in a failover closes nothing. Gives the function to call once it has answered. */
export function hangUpIfSilent({ connection }: Pick<pg.Client, "connection">, ms: number): () => void {
  const timer = setTimeout(() => connection.stream.destroy(new Error("it did not answer")), ms);
  return () => clearTimeout(timer);
}

/** For a pool whose statements are another library's: no connection may stay checked out for longer than `ms`. */
export function limitCheckouts(pool: pg.Pool, ms: number): void {
  const timers = new WeakMap<pg.PoolClient, () => void>();
  pool.on("acquire", (client) => timers.set(client, hangUpIfSilent(client, ms)));
  pool.on("release", (_error, client) => timers.get(client)?.());
}
