import { createWriteStream } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { createInterface } from "node:readline/promises";
import * as operations from "@insula/operator";
import { describeError, randomString, StartupError } from "@insula/runtime";
import { table, timeOf } from "../tables.ts";
import { type Invocation, operate, tenantNamed } from "./operate.ts";

export async function remove(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  const { serverName } = params;
  const confirm = invocation.options.confirm ?? (await askForName(serverName));
  if (confirm !== serverName) throw new StartupError(`That is not ${serverName}, so nothing was deleted`);
  const query = { confirm, database_lost: invocation.options.databaseLost, wait: true };
  await operate(
    invocation,
    (operator) => operations.deleteTenant.run(operator, { params, query }),
    ({ state }) =>
      state === "done"
        ? `Deleted ${serverName}`
        : `Deleted the rows of ${serverName}. This command does not see its media, so the media service will finish`,
  );
}

async function askForName(serverName: string): Promise<string> {
  if (!process.stdin.isTTY)
    throw new StartupError(`A deletion cannot be undone: to go on, add --confirm ${serverName}`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const question = `This deletes ${serverName} for good, with its users, rooms, media and keys.\nType its name to go on: `;
  return terminal
    .question(question)
    .then((answer) => answer.trim())
    .finally(() => terminal.close());
}

export function move(invocation: Invocation): Promise<void> {
  const input = {
    params: tenantNamed(invocation),
    query: { wait: true },
    body: { database: invocation.args[1] ?? "" },
  };
  return operate(
    invocation,
    (operator) => operations.moveTenant.run(operator, input),
    (task) => `${task.server_name} is now on ${task.target}`,
  );
}

export function exportArchive(invocation: Invocation): Promise<void> {
  const params = tenantNamed(invocation);
  const [, file = ""] = invocation.args;
  if (file === "-" && (process.stdout.isTTY || invocation.options.json)) {
    throw new StartupError(
      "With -, the archive goes to standard output: redirect that, and leave out --json",
    );
  }
  return operate(
    invocation,
    async (operator) => {
      const archive = await operations.exportTenant.run(operator, { params });
      if (file === "-") return archive.writeTo(process.stdout);
      // An earlier archive of that name stays until this one is whole.
      const partial = `${file}.${randomString(6)}.partial`;
      const handle = await open(partial, "wx", 0o600).catch(cannot("write", file));
      operator.platform.lifecycle.onStop("the partial archive", () => rm(partial, { force: true }));
      const written = await archive.writeTo(createWriteStream(partial, { fd: handle, flush: true }));
      await rename(partial, file).catch(cannot("write", file));
      return written;
    },
    ({ rows, media_files: files }) =>
      file === "-"
        ? ""
        : `Wrote ${rows} rows and ${files} media files to ${file}. It holds secrets: keep it private`,
  );
}

export async function importArchive(invocation: Invocation): Promise<void> {
  const [file = ""] = invocation.args;
  const request =
    file === "-" ? process.stdin : (await open(file).catch(cannot("read", file))).createReadStream();
  const query = { database: invocation.options.database ?? "main" };
  await operate(
    invocation,
    (operator) => operations.importTenant.run(operator, { query, request }),
    (task) => `Imported ${task.server_name}`,
  );
}

function cannot(verb: string, file: string): (cause: unknown) => never {
  return (cause) => {
    throw new StartupError(`Cannot ${verb} ${file}: ${describeError(cause)}`, { cause });
  };
}

export function tasks(invocation: Invocation): Promise<void> {
  const query = { server_name: invocation.args[0], limit: invocation.options.limit ?? 100 };
  return operate(
    invocation,
    (operator) => operations.listTasks.run(operator, { query }),
    (result) =>
      table(result.tasks, {
        started: (task) => timeOf(task.started_at),
        tenant: (task) => task.server_name,
        kind: (task) => task.kind,
        state: (task) => task.state,
        progress: ({ state, step, done, total }) =>
          state === "running" ? `${step}: ${done}${total === null ? "" : ` of ${total}`}` : undefined,
        error: (task) => task.error,
      }),
  );
}
