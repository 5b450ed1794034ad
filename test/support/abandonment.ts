import { spawn } from "node:child_process";
import { once } from "node:events";

/**
 * Runs a shell script, with `args` as `$1` and so on, when this process ends, however it ends. The returned
 * function runs it now instead.
 */
export function cleanUpAfterwards(script, ...args) {
  const guard = spawn("sh", ["-c", `read -r _; ${script}`, "sh", ...args.map(String)], {
    detached: true,
    env: process.env,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const done = once(guard, "exit");
  return async () => {
    guard.stdin.end();
    await done;
  };
}
