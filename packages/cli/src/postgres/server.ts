import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { StartupError } from "@insula/runtime";
import { freePort } from "../free-port.ts";
import type { ProcessLife } from "../process-life.ts";
import { causeIn, createCluster, ROLE } from "./cluster.ts";
import { POLL_MS, readPidFile, stopLeftover } from "./pid-file.ts";
import { PostgresPrograms } from "./programs.ts";

interface PostgresOptions {
  /** An absolute path. The cluster is created if it is missing. */
  readonly cluster: string;
  readonly log: string;
  readonly password: string;
  readonly parameters: Readonly<Record<string, string | number>>;
  /** The folder of a Postgres to run in place of the embedded one. */
  readonly installation?: string;
}

const PARAMETERS = {
  listen_addresses: "127.0.0.1",
  unix_socket_directories: "",
  jit: "off",
  shared_buffers: "64MB",
  // One process fewer.
  max_logical_replication_workers: 0,
  random_page_cost: 1.1,
  // A plan made while a table was empty lasts until the table is analysed, and may read all of it.
  autovacuum_naptime: "5s",
  max_wal_size: "512MB",
  // Failed statements are routine (a lost race for a room), and their text could hold private data.
  log_min_messages: "log",
  log_min_error_statement: "panic",
  log_checkpoints: "off",
};

/** Three processes fewer. A Postgres before 18 refuses it. */
const EMBEDDED_PARAMETERS = { ...PARAMETERS, io_method: "sync" };

/** The children of a killed Postgres take a moment to notice and let go of its memory. */
const LEFTOVER_TRIES = 50;
const LEFTOVER_WAIT_MS = 200;
const GOODBYE_MS = 1000;

/** Runs Postgres on loopback until the process stops. If Postgres ends first, so does the process. */
export async function startPostgres(options: PostgresOptions, life: ProcessLife): Promise<{ url: string }> {
  const { cluster, log, password } = options;
  const programs = new PostgresPrograms(dirname(cluster), options.installation);
  if (!fs.existsSync(cluster)) await createCluster(programs, options, life.lifecycle);
  await stopLeftover(cluster);
  programs.adopt(cluster);

  for (let tries = 1; ; tries++) {
    const port = await freePort();
    if (await launch(programs, options, port, life)) {
      return { url: `postgres://${ROLE}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres` };
    }
    const cause = causeIn(fs.readFileSync(log, "utf8"));
    if (tries === LEFTOVER_TRIES || !cause.includes("pre-existing shared memory")) {
      throw new StartupError(`The embedded Postgres did not start: ${cause} (see ${log})`);
    }
    await sleep(LEFTOVER_WAIT_MS);
  }
}

async function launch(
  programs: PostgresPrograms,
  { cluster, log, parameters, installation }: PostgresOptions,
  port: number,
  { lifecycle, fail }: ProcessLife,
): Promise<boolean> {
  lifecycle.signal.throwIfAborted();
  const defaults = installation === undefined ? EMBEDDED_PARAMETERS : PARAMETERS;
  const args = Object.entries({ ...defaults, ...parameters, port }).map((pair) => `--${pair.join("=")}`);
  const output = fs.openSync(log, "w", 0o600);
  const child = programs.spawn("postgres", args, cluster, ["ignore", output, output]);
  fs.closeSync(output);
  await once(child, "spawn");
  lifecycle.onStop("embedded Postgres", () => shutDown(child));

  while (readPidFile(cluster)?.ready !== true) {
    await sleep(POLL_MS);
    if (child.exitCode !== null || child.signalCode !== null) return false;
  }
  child.once("exit", () => fail(new StartupError(`The embedded Postgres stopped: see ${log}`)));
  return true;
}

/** A pool says that it has closed before its connections have, so Postgres gives them a moment to leave. */
async function shutDown(postgres: ChildProcess): Promise<void> {
  if (!postgres.kill("SIGTERM")) return;
  const impatience = setTimeout(() => postgres.kill("SIGINT"), GOODBYE_MS);
  await once(postgres, "exit");
  clearTimeout(impatience);
}
