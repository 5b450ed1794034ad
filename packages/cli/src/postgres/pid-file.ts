import { once } from "node:events";
import * as fs from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { hasCode, StartupError } from "@insula/runtime";

const PID_FILE = "postmaster.pid";
export const POLL_MS = 10;
const STOP_POLLS = 60_000 / POLL_MS;

interface PidFile {
  readonly pid: number;
  readonly folder: string;
  readonly port: number;
  readonly ready: boolean;
}

/** https://www.postgresql.org/docs/18/storage-file-layout.html */
export function readPidFile(cluster: string): PidFile | undefined {
  try {
    const lines = fs.readFileSync(join(cluster, PID_FILE), "utf8").split("\n");
    const [pid, folder = "", , port] = lines;
    return { pid: Number(pid), folder, port: Number(port), ready: lines[7]?.trim() === "ready" };
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

/**
 * After `kill -9`, the last run's Postgres may still be running. Its process id alone proves nothing, since
 * after a reboot it belongs to someone else: its port must be open too. And a copy of a folder that is in use names
 * the original's Postgres.
 */
export async function stopLeftover(cluster: string): Promise<void> {
  const leftover = readPidFile(cluster);
  if (leftover === undefined) return;
  const { pid, port, folder } = leftover;
  const isOurs = pid > 1 && !isAnother(process.platform === "linux" ? `/proc/${pid}/cwd` : folder, cluster);
  if (isOurs && port > 0 && (await isOpen(port)) && interrupt(pid)) {
    for (let polls = 0; readPidFile(cluster) !== undefined && (await isOpen(port)); polls++) {
      if (polls === STOP_POLLS) throw new StartupError(`An earlier Postgres (process ${pid}) does not stop`);
      await sleep(POLL_MS);
    }
  }
  // Postgres still refuses to start while any process of the last run holds its shared memory.
  fs.rmSync(join(cluster, PID_FILE), { force: true });
}

/** False if it cannot be told. */
function isAnother(folder: string, cluster: string): boolean {
  try {
    const [theirs, ours] = [fs.statSync(folder), fs.statSync(cluster)];
    return theirs.dev !== ours.dev || theirs.ino !== ours.ino;
  } catch (error) {
    if (hasCode(error, "ENOENT", "EACCES", "EPERM")) return false;
    throw error;
  }
}

function interrupt(pid: number): boolean {
  try {
    return process.kill(pid, "SIGINT");
  } catch (error) {
    if (hasCode(error, "ESRCH", "EPERM")) return false;
    throw error;
  }
}

function isOpen(port: number): Promise<boolean> {
  const probe = connect(port, "127.0.0.1");
  return once(probe, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => probe.destroy());
}
