import { chmodSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cleanUpAfterwards } from "./abandonment.ts";
import { launch, run } from "./command.ts";
import { eventually } from "./eventually.ts";
import { findPostgres } from "./server-binaries.ts";
import { freePort } from "./servers.ts";

/** Postgres and PgBouncer refuse to run as root. */
export const UNPRIVILEGED = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};

/** Stands in for the entry point of the image `postgres`, with Debian's programs: same variables, same arguments. */
export function postgresEntryPoint() {
  const installation = findPostgres();
  if (!installation) throw new Error("This test needs Debian's package postgresql, of version 15 or later");
  return `set -e
    PATH=${installation}/bin:$PATH
    if [ ! -e "$PGDATA/PG_VERSION" ]; then
      initdb -N -A scram-sha-256 -U "$POSTGRES_USER" --pwfile <(echo "$POSTGRES_PASSWORD") $POSTGRES_INITDB_ARGS
      echo "host all all all scram-sha-256" >> "$PGDATA/pg_hba.conf"
      echo "CREATE DATABASE $POSTGRES_USER" | postgres --single -F postgres
    fi
    exec "$@" -c "listen_addresses=$LISTEN" -c unix_socket_directories= -c fsync=off`;
}

/** A folder that an unprivileged server can write to. `remove` deletes it. */
export function openFolder() {
  const folder = mkdtempSync(join(tmpdir(), "insula-open-"));
  chmodSync(folder, 0o777);
  return { folder, remove: cleanUpAfterwards('rm -rf "$1"', folder) };
}

/** Debian's Postgres, which unlike the embedded one has a `pg_dump` of its own version. */
export async function startSystemPostgres(args = []) {
  const { folder, remove } = openFolder();
  const port = await freePort();
  const env = {
    PGDATA: join(folder, "postgres"),
    POSTGRES_USER: "insula",
    POSTGRES_PASSWORD: "secret",
    POSTGRES_INITDB_ARGS: "--encoding=UTF8 --locale=C",
    LISTEN: "127.0.0.1",
  };
  const command = ["bash", "-c", postgresEntryPoint(), "-", "postgres", "-p", String(port), ...args];
  const { child, ended } = launch(command, { env, cwd: folder, ...UNPRIVILEGED });
  const urlOf = (database) => `postgres://insula:secret@127.0.0.1:${port}/${database}`;
  const query = (text) => run(["psql", "-Atc", text, urlOf("insula")]);
  await eventually(() => query("SELECT 1"), 60_000);
  return {
    port,
    folder,
    query,
    async newDatabase(name) {
      await query(`CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    async stop() {
      child.kill("SIGQUIT");
      await ended;
      await remove();
    },
  };
}
