import { once } from "node:events";
import * as fs from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import {
  deferred,
  describeError,
  hasCode,
  type Lifecycle,
  type Settings,
  StartupError,
} from "@insula/runtime";
import { z } from "zod";

/**
 * The lock is a listening socket in the folder. Unlike a file that holds a process id, it cannot outlive its
 * owner, and it means the same in every container. Through it, other commands learn where the database is.
 */
const SOCKET = "insula.sock";
const ANSWER_TIMEOUT_MS = 60_000;

const RunningServer = z.object({
  databaseUrl: z.string(),
  secretKey: z.string(),
  serverName: z.string(),
  natsUrl: z.string().optional(),
  redisUrl: z.string().optional(),
  mediaDir: z.string().transform((path) => resolve(path)),
  s3Bucket: z.string().optional(),
  s3Prefix: z.string().optional(),
  s3Endpoint: z.string().optional(),
  s3Region: z.string(),
  s3AccessKeyId: z.string().optional(),
  s3SecretAccessKey: z.string().optional(),
  listen: z.string(),
  port: z.number(),
  egressAllow: z.array(z.string()),
  egressInsecureHosts: z.array(z.string()),
});

interface FolderLock {
  /** Answers `askRunningServer`, each time after `refresh`. Until now, callers have been kept waiting. */
  share(settings: Settings, refresh: () => Promise<void>): void;
  refuseOthers(): void;
}

export async function lockDataFolder(folder: string, lifecycle: Lifecycle): Promise<FolderLock> {
  const answer = deferred<() => Promise<string>>();
  const server = createServer((socket) => {
    socket.unref().on("error", () => socket.destroy());
    answer.promise
      .then((compose) => compose())
      .then(
        (reply) => socket.end(reply),
        () => socket.destroy(),
      );
  });
  try {
    // Given a relative path in a working directory that was deleted, mkdir would never return.
    fs.mkdirSync(resolve(folder), { recursive: true, mode: 0o700 });
    const { path, release } = socketPath(folder);
    if (!(await take(server, path))) {
      throw new StartupError(`The data folder ${resolve(folder)} is in use by another Insula process`);
    }
    fs.chmodSync(path, 0o600);
    lifecycle.onStop("data folder", () => {
      server.close();
      release();
    });
  } catch (cause) {
    if (cause instanceof StartupError) throw cause;
    throw new StartupError(`Cannot use the data folder ${resolve(folder)}: ${describeError(cause)}`, {
      cause,
    });
  }
  return {
    share: (settings, refresh) =>
      answer.resolve(() => refresh().then(() => JSON.stringify(RunningServer.parse(settings)))),
    refuseOthers: () => answer.resolve(() => Promise.resolve("")),
  };
}

/** Makes the `start` that runs in the folder catch up with the database, and says how it is connected. */
export async function askRunningServer(folder: string): Promise<z.output<typeof RunningServer> | undefined> {
  if (!fs.existsSync(join(folder, SOCKET))) return undefined;
  const { path, release } = socketPath(folder);
  try {
    const reply = await text(connect({ path, signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) }));
    return reply === "" ? undefined : RunningServer.parse(JSON.parse(reply));
  } catch (cause) {
    if (hasCode(cause, "ECONNREFUSED", "ECONNRESET", "ENOENT")) return undefined;
    throw new StartupError(`Cannot reach the server in ${resolve(folder)}: ${describeError(cause)}`, {
      cause,
    });
  } finally {
    release();
  }
}

async function take(server: Server, path: string): Promise<boolean> {
  if (await listenOn(server, path)) return true;
  const probe = connect(path);
  try {
    await once(probe, "connect");
    return false;
  } catch (error) {
    if (!hasCode(error, "ECONNREFUSED", "ENOENT")) throw error;
    fs.rmSync(path, { force: true });
    return await listenOn(server, path);
  } finally {
    probe.destroy();
  }
}

async function listenOn(server: Server, path: string): Promise<boolean> {
  try {
    await once(server.listen(path), "listening");
    return true;
  } catch (error) {
    if (hasCode(error, "EADDRINUSE")) return false;
    throw error;
  }
}

/** A socket's path holds about 100 bytes. On Linux, an open folder has a short name however deep it is. */
function socketPath(folder: string): { path: string; release: () => void } {
  const descriptor = fs.openSync(folder, "r");
  const release = (): void => fs.closeSync(descriptor);
  const path = join(folder, SOCKET);
  if (Buffer.byteLength(path) <= 100) return { path, release };
  if (process.platform === "linux") return { path: `/proc/self/fd/${descriptor}/${SOCKET}`, release };
  release();
  throw new StartupError(`The path of the data folder ${folder} is too long: keep it under 88 bytes`);
}
