import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const SUPERVISOR = fileURLToPath(new URL("../dist/supervisor.js", import.meta.url));

/**
 * Starts a supervisor, which owns every process of one deployment. It stops them when its standard input closes,
 * which happens however this process ends. `stop` throws if any of them died or logged an error.
 */
export async function spawnSupervisor(options) {
  const child = spawn(process.execPath, [SUPERVISOR, JSON.stringify(options)], {
    detached: true,
    env: process.env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const { value: url } = await lines.next();
  if (!url) throw new Error("The test supervisor did not start");
  return {
    url,
    async stop() {
      child.stdin.end();
      const problems = [];
      for await (const line of lines) problems.push(line);
      const [status] = await closed;
      if (status !== 0) throw new Error(`The servers did not run cleanly:\n${problems.join("\n")}`);
    },
  };
}
