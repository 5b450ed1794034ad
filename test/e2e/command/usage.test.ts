import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { insula, ROOT } from "../../support/command.ts";
import { freePort } from "../../support/servers.ts";
import { expectOneLineFailure, useStartCommand } from "../../support/start-command.ts";

const scratch = useStartCommand();
const run = (args, options) => insula(args, { cwd: scratch.folder, ...options });

test("--version is the package's, and --help names every command", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await run(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect((await run(["--help"])).stdout).toMatch(/start[^]*serve[^]*routes[^]*migrate[^]*user[^]*tenant/);
  expect((await run(["start", "--help"])).stdout).toMatch(/--open-registration[^]*--no-rate-limits/);
});

test.each([
  ["an unknown command", ["strat"], /unknown command 'strat'.*start/],
  ["an unknown flag", ["start", "--prot", "1"], /unknown option '--prot'/],
  ["an unknown service", ["serve", "synk"], /client-api, sync, media/],
  ["a bad flag", ["start", "--port", "eighty"], /--port: it takes a whole number/],
  ["a missing config file", ["start", "--config", "absent.yaml"], /Cannot read absent.yaml/],
  ["a misspelt setting", ["start", "--config", "-"], /line 2: unknown key lisen/, "port: 0\nlisen: x"],
  ["a service with no database", ["serve", "sync"], /needs INSULA_DATABASE_URL/],
  ["a missing certificate", ["start", "--tls-port", "0", "--tls-cert", "a", "--tls-key", "b"], /TLS.*ENOENT/],
  [
    "an empty certificate",
    ["start", "--tls-port", "0", "--tls-cert", "/dev/null", "--tls-key", "/dev/null"],
    /TLS/,
  ],
  ["a space after a piped password", ["user", "create", "a"], /space at one end/, "secret \r\n"],
  ["a password in Latin-1", ["user", "create", "a"], /as UTF-8/, Buffer.from("horsé\n", "latin1")],
  ["a tenant with no name", ["tenant", "apply", "-"], /server_name/, "registration: open"],
  ["an empty tenant file", ["tenant", "apply", "-"], /server_name/, ""],
  ["a tenant listed twice", ["tenant", "apply", "-"], /twice/, "- server_name: a\n- server_name: A"],
  [
    "a misspelt key in a list of tenants",
    ["tenant", "apply", "-"],
    /line 3: unknown key \[1\].registraton; did you mean registration\?/,
    "- server_name: a\n- server_name: b\n  registraton: open",
  ],
])("%s ends the command with one line that names it", async (...[, args, cause, input]) => {
  expectOneLineFailure(await run(args, { input }), cause);
});

test("a data folder that is a file ends the command with one line", async () => {
  writeFileSync(join(scratch.folder, "file"), "");
  expectOneLineFailure(await run(["start", "--data-dir", "file"]), /Cannot use the data folder .*file/);
});

test("an unreachable database ends the command with one line, without its password", async () => {
  const port = await freePort();
  const env = { INSULA_DATABASE_URL: `postgres://me:hunter2@127.0.0.1:${port}/insula` };
  const result = await run(["start", "--port", "0"], { env });
  expectOneLineFailure(result, `Cannot use the database at 127.0.0.1:${port}`);
  expect(result.stderr).not.toContain("hunter2");
});

test.each([
  ["--port", (port) => port, "the port is in use"],
  ["--ops-port", (port) => port, "the port is in use"],
  ["--nats-url", (_, closed) => `nats://127.0.0.1:${closed}`, "Cannot connect to NATS"],
  ["--redis-url", (_, closed) => `redis://127.0.0.1:${closed}`, "Cannot connect to Redis"],
])(
  "a %s that cannot be used ends the command with one line, and leaves no Postgres",
  async (flag, value, cause) => {
    const squatter = createServer();
    await once(squatter.listen(0, "127.0.0.1"), "listening");
    const result = await run([
      "start",
      "--port",
      "0",
      flag,
      String(value(squatter.address().port, await freePort())),
    ]);
    squatter.close();
    expectOneLineFailure(result, cause);
    expect(existsSync(join(scratch.folder, "data/postgres/postmaster.pid"))).toBe(false);
  },
);
