import { type Logger, StartupError } from "@insula/runtime";
import pg from "pg";

const SERVER_LOCK = 3;

/**
 * A server whose bus is in memory cannot tell others of its writes, so it must be `alone` on its database.
 * Holds a lock that says so until the returned function is called.
 */
export async function claimDatabase(
  url: string,
  alone: boolean,
  logger: Logger,
): Promise<() => Promise<void>> {
  const client = new pg.Client({ connectionString: url, application_name: "insula", keepAlive: true });
  client.on("error", ({ message }) => logger.warn({ cause: message }, "Lost the claim on the database"));
  await client.connect();
  const lock = alone ? "pg_try_advisory_lock" : "pg_try_advisory_lock_shared";
  const { rows } = await client.query<{ taken: boolean }>(`SELECT ${lock}(${SERVER_LOCK}) AS taken`);
  if (rows[0]?.taken !== true) {
    await client.end();
    throw new StartupError(
      "Another Insula process uses this database: to share it, give every process INSULA_NATS_URL and INSULA_REDIS_URL",
    );
  }
  return () => client.end();
}
