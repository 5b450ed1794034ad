import { type Logger, StartupError, UnavailableError, UnreachableError } from "@insula/runtime";
import pg from "pg";
import { DataSource } from "typeorm";
import { Hosts, SigningKeys, Tenants } from "../directory/entities.ts";
import { migrate, migrationClasses } from "../migrate.ts";
import { Connections } from "../query/connections.ts";
import { limitCheckouts, poolOptions, SILENCE_MS } from "../query/link.ts";
import { translateOrmError } from "../query/typeorm-errors.ts";

export interface DatabaseOptions {
  readonly url: string;
  readonly poolSize: number;
  readonly logger: Logger;
  /** Refuses to apply a migration that older replicas cannot run on. */
  readonly additiveOnly?: boolean;
}

/** One Postgres database with Insula's schema, and this process's pools for it. */
export interface Database {
  readonly id: string;
  /** Set if it holds tenants for a deployment whose main database is another: the id of that one. */
  readonly home: string | null;
  readonly url: string;
  /** The migrations that opening it applied. */
  readonly migrated: readonly string[];
  readonly source: DataSource;
  readonly connections: Connections;
  readonly locks: Connections;
  /** For asking whether it answers, however busy the pool is. */
  readonly probes: Connections;
  readonly isClosed: boolean;
  close(): Promise<void>;
}

/** Locks have a pool of their own, so that those who wait for one cannot starve the holder of connections. */
const LOCK_POOL_SIZE = 4;

/** Connects, and brings the schema up to date. */
export async function openDatabase(
  { url, poolSize, logger, additiveOnly }: DatabaseOptions,
  silenceMs = SILENCE_MS,
): Promise<Database> {
  const source = new DataSource({
    type: "postgres",
    driver: pg,
    url,
    poolSize: 2,
    extra: poolOptions(url),
    installExtensions: false,
    logger: "debug",
    entities: [Tenants, Hosts, SigningKeys],
    migrations: migrationClasses,
    poolErrorHandler: ({ message }: Error) =>
      logger.warn({ cause: message }, "Lost an idle database connection"),
  });
  const prepared = await prepare(source, url, additiveOnly).catch(async (error: unknown) => {
    const isOutage = !source.isInitialized || translateOrmError(error) instanceof UnavailableError;
    const Failure = isOutage ? UnreachableError : StartupError;
    if (source.isInitialized) await source.destroy();
    throw error instanceof StartupError ? error : cannotOpen(url, error, Failure);
  });
  // Only now, since a migration may take as long as it needs.
  if ("master" in source.driver && source.driver.master instanceof pg.Pool)
    limitCheckouts(source.driver.master, silenceMs);
  const connections = new Connections(url, poolSize, logger, silenceMs);
  const locks = new Connections(url, LOCK_POOL_SIZE, logger, silenceMs);
  const probes = new Connections(url, 1, logger, silenceMs);
  let closing: Promise<unknown> | undefined;
  return {
    ...prepared,
    url,
    source,
    connections,
    locks,
    probes,
    get isClosed() {
      return closing !== undefined;
    },
    async close() {
      await (closing ??= Promise.all([connections.close(), locks.close(), probes.close(), source.destroy()]));
    },
  };
}

async function prepare(
  source: DataSource,
  url: string,
  additiveOnly?: boolean,
): Promise<Pick<Database, "id" | "home" | "migrated">> {
  await source.initialize();
  const [{ encoding }] = await source.query<[{ encoding: string }]>(
    "SELECT current_setting('server_encoding') AS encoding",
  );
  if (encoding !== "UTF8") throw cannotOpen(url, new Error(`its encoding is ${encoding}, not UTF8`));
  const migrated = await migrate(source, additiveOnly);
  const [row] = await source.query<[Pick<Database, "id" | "home">]>("SELECT id, home FROM deployment");
  return { ...row, migrated };
}

export function cannotOpen(url: string, error: unknown, Failure = StartupError): StartupError {
  // A name with several addresses fails with one error for each, and no message of its own.
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const where = URL.canParse(url) ? ` at ${new URL(url).host}` : "";
  return new Failure(
    `Cannot use the database${where}: ${cause instanceof Error ? cause.message : "no reply"}`,
  );
}
