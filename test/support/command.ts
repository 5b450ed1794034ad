import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { cleanUpAfterwards } from "./abandonment.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const INSULA = `${ROOT}dist/insula.js`;

/** A developer's own settings must not point a test at their data. */
export function withoutInsulaSettings() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(INSULA|npm)_/.test(name)));
}

/**
 * Starts a program in a process group of its own, which is told to stop if the tests end first.
 * `ended` gives `{ status, signal, stdout, stderr }`.
 */
export function launch([program, ...args], { env, input, ...options } = {}) {
  const child = spawn(program, args, {
    ...options,
    detached: true,
    env: { ...withoutInsulaSettings(), ...env },
  });
  const stopGroup = cleanUpAfterwards('kill -TERM "-$1"', child.pid);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  child.stdin.end(input);
  const ended = once(child, "close").then(async ([status, signal]) => {
    await stopGroup();
    return { status, signal, ...output };
  });
  return { child, output, ended };
}

/** Runs an `insula` command to its end. */
export function insula(args, options) {
  return launch([process.execPath, INSULA, ...args], options).ended;
}

/** Gives what a program printed, and throws if it failed. */
export async function run(command, options) {
  const { status, stdout, stderr } = await launch(command, options).ended;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stdout.slice(-4000)}${stderr}`);
  return stdout;
}
