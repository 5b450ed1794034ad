import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { type Lifecycle, randomString, StartupError } from "@insula/runtime";
import type { PostgresPrograms } from "./programs.ts";

export const ROLE = "insula";

/** The cluster appears under its name only when it is whole, so an interrupted first start can be repeated. */
export async function createCluster(
  programs: PostgresPrograms,
  { cluster, password }: { readonly cluster: string; readonly password: string },
  lifecycle: Lifecycle,
): Promise<void> {
  const draft = `${cluster}.new-${randomString(6)}`;
  fs.mkdirSync(draft, { recursive: true });
  programs.adopt(draft);
  let child: ChildProcess | undefined;
  lifecycle.onStop("unfinished database", async () => {
    if (child?.kill()) await once(child, "close");
    fs.rmSync(draft, { recursive: true, force: true });
  });

  async function run(program: "initdb" | "postgres", args: string[], input = ""): Promise<void> {
    child = programs.spawn(program, args, draft, ["pipe", "ignore", "pipe"]);
    let errors = "";
    child.stderr?.on("data", (chunk: Buffer) => (errors += chunk.toString()));
    child.stdin?.on("error", ({ message }) => (errors ||= message)).end(input);
    await once(child, "close");
    if (child.exitCode !== 0) throw new StartupError(`Cannot create the database: ${causeIn(errors)}`);
  }

  await run("initdb", ["--encoding=UTF8", "--locale=C", "--auth=reject", `--username=${ROLE}`]);
  const setPassword = `ALTER ROLE ${ROLE} PASSWORD '${password.replaceAll("'", "''")}'\n`;
  await run("postgres", ["--single", "-c", "exit_on_error=on", "postgres"], setPassword);
  const rule = `host all ${ROLE} 127.0.0.1/32 scram-sha-256\n`;
  fs.writeFileSync(join(draft, "pg_hba.conf"), rule, { flush: true });
  fs.renameSync(draft, cluster);
}

/** The line of Postgres's output that says why it gave up. */
export function causeIn(output: string): string {
  return (
    /(?:FATAL|PANIC|error): +(.*)/.exec(output)?.[1] ?? (output.trim().split("\n").at(-1) || "no reason")
  );
}
