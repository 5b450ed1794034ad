import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cleanUpAfterwards } from "./abandonment.ts";
import { INSULA, launch } from "./command.ts";
import { Homeserver } from "./homeserver.ts";

/** Stops any Postgres that a killed server left in the folder, and then removes it. */
const REMOVE = `
  find "$1" -name node_modules -prune -o -name postmaster.pid -print | while read -r file; do
    kill -QUIT "$(head -n 1 "$file")"
    for _ in $(seq 50); do [ -e "$file" ] && sleep 0.1; done
  done
  rm -rf "$1"`;

/** For tests of `insula start` as an operator types it. Whatever they start or write is gone after the file. */
export function useStartCommand() {
  const running = [];
  const scratch = {
    folder: "",

    /** Resolves once the server has printed its address. `command` stands in for `insula start`. */
    async start(flags, { command = [process.execPath, INSULA, "start"], ...options } = {}) {
      const launched = launch([...command, "--port", "0", ...flags], { cwd: scratch.folder, ...options });
      running.push(launched);
      const [, name, url] = await addressOf(launched);
      const stop = (signal = "SIGTERM") => (launched.child.kill(signal), launched.ended);
      return new Homeserver().pointAt({ name, url, stop, ...launched });
    },
  };
  let remove;
  beforeAll(() => {
    scratch.folder = mkdtempSync(join(tmpdir(), "insula-command-"));
    remove = cleanUpAfterwards(REMOVE, scratch.folder);
  });
  afterAll(async () => {
    await Promise.all(running.map(({ child, ended }) => (child.kill(), ended)));
    await remove();
  }, 120_000);
  return scratch;
}

function addressOf({ child, output, ended }) {
  return new Promise((resolve, reject) => {
    child.stdout.on("data", () => {
      const found = /^Insula is serving (\S+) at (\S+).*\n/m.exec(output.stdout);
      if (found) resolve(found);
    });
    ended.then(({ stderr }) => reject(new Error(`It ended before it was ready: ${stderr}`)), reject);
  });
}

/** What a clean stop looks like: status 0, and nothing logged above the level of information. */
export function expectCleanEnd({ status, stderr }) {
  expect(stderr.split("\n").filter((line) => /"level":"(warn|error|fatal)"|^insula:/.test(line))).toEqual([]);
  expect(status).toBe(0);
}

export function expectOneLineFailure({ status, stdout, stderr }, cause) {
  expect(stderr).toMatch(/^insula: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
}
