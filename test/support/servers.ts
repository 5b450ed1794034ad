import { type ChildProcess, spawn } from "node:child_process";
import { randomInt, randomUUID } from "node:crypto";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findServer, type ServerName } from "./server-binaries.ts";

export { findServer };

/** `describe`, for tests that are skipped where NATS or Redis is missing. */
export function withServers(name: string, tests: () => void) {
  (findServer("nats-server") && findServer("redis-server") ? describe : describe.skip)(name, tests);
}

export interface TestServer {
  url: string;
  /** Kills the server, as a crash would. */
  stop(): Promise<void>;
  /** Starts it again on the same port. It is empty, unless it was still running and had been told to SAVE. */
  restart(): Promise<void>;
  /** Keeps its connections open but answers nothing, until `resume`. */
  pause(): void;
  resume(): void;
}

export async function startNats(extraArgs: string[] = []): Promise<TestServer> {
  const port = await freePort();
  const args = ["--addr", "127.0.0.1", "--port", String(port), ...extraArgs];
  return startServer("nats-server", args, "Server is ready", `nats://127.0.0.1:${port}`);
}

export async function startRedis(extraArgs: string[] = []): Promise<TestServer> {
  const port = await freePort();
  const snapshot = `insula-test-${randomUUID()}.rdb`;
  const storage = ["--save", "", "--dir", tmpdir(), "--dbfilename", snapshot];
  const args = ["--bind", "127.0.0.1", "--port", String(port), ...storage, ...extraArgs];
  const server = await startServer("redis-server", args, "Ready to accept", `redis://127.0.0.1:${port}`);
  return { ...server, stop: () => server.stop().then(() => rm(join(tmpdir(), snapshot), { force: true })) };
}

/** From below the range that outgoing connections use, so that none takes it while its server is down. */
export async function freePort(): Promise<number> {
  for (let tries = 0; tries < 100; tries++) {
    const port = randomInt(12_000, 32_000);
    const free = await new Promise((resolve) => {
      const probe = createServer().once("error", () => resolve(false));
      probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
    });
    if (free) return port;
  }
  throw new Error("Found no free port on 127.0.0.1");
}

async function startServer(name: ServerName, args: string[], readyLine: string, url: string) {
  let child = await launch(name, args, readyLine);

  async function stop() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill("SIGKILL");
    await once(child, "exit");
  }

  return {
    url,
    stop,
    async restart() {
      await stop();
      child = await launch(name, args, readyLine);
    },
    pause: () => void child.kill("SIGSTOP"),
    resume: () => void child.kill("SIGCONT"),
  };
}

function launch(name: ServerName, args: string[], readyLine: string) {
  const program = findServer(name);
  if (!program) throw new Error(`${name} is missing: skip this test when findServer gives undefined`);
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  child.once("exit", () => process.off("exit", kill));

  return new Promise<ChildProcess>((resolve, reject) => {
    let output = "";
    const watch = (chunk: Buffer) => {
      output = (output + chunk.toString()).slice(-10_000);
      if (output.includes(readyLine)) resolve(child);
    };
    child.stdout.on("data", watch);
    child.stderr.on("data", watch);
    child.once("error", reject);
    child.once("close", () => reject(new Error(`${name} ended before it was ready:\n${output}`)));
  });
}
