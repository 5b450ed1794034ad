import { readFileSync } from "node:fs";
import { temporaryFiles } from "../../../../test/support/temporary-files.ts";
import { describeSettings, loadSettings, StartupError } from "../index.ts";

const write = temporaryFiles();

test("with nothing set, the server listens on loopback, limits rates and trusts no one", async () => {
  expect(await loadSettings({})).toMatchObject({
    listen: "127.0.0.1",
    port: 8008,
    opsPort: undefined,
    rateLimits: true,
    openRegistration: false,
    trustedProxies: [],
    egressAllow: [],
  });
});

test("flags win over variables, and variables over the file", async () => {
  const settings = await loadSettings({
    flags: { port: "1", rateLimits: false, opsPort: undefined },
    env: {
      INSULA_PORT: "2",
      INSULA_OPS_PORT: "2",
      INSULA_RATE_LIMITS: "true",
      INSULA_DATABASE_POOL_SIZE: "",
    },
    file: write("insula.yaml", "port: 3\nops_port: 3\ndatabase_pool_size: 3\nlisten:\n"),
  });
  const expected = { port: 1, rateLimits: false, opsPort: 2, databasePoolSize: 3, listen: "127.0.0.1" };
  expect(settings).toMatchObject(expected);
});

test("a variable can name the config file, which may be empty", async () => {
  expect((await loadSettings({ env: { INSULA_CONFIG: write("a.yaml", "port: 5") } })).port).toBe(5);
  expect((await loadSettings({ file: write("b.yaml", "# nothing yet\n") })).port).toBe(8008);
});

test("the variables that Kubernetes sets for Services are ignored", async () => {
  const link = "tcp://10.0.0.1:80";
  const env = { INSULA_PORT: link, INSULA_OPS_PORT: link, INSULA_SYNC_SERVICE_HOST: "10.0.0.1" };
  expect(await loadSettings({ env })).toEqual(await loadSettings({}));
});

test("a list reads the same from a variable and from the file", async () => {
  const expected = ["10.0.0.0/8", "::1/128", "127.0.0.1/32"];
  const settings = await loadSettings({
    env: { INSULA_EGRESS_ALLOW: "10.0.0.0/8, ::1,127.0.0.1," },
    file: write("insula.yaml", 'trusted_proxies: [10.0.0.0/8, "::1", 127.0.0.1]'),
  });
  expect(settings).toMatchObject({ egressAllow: expected, trustedProxies: expected });
});

test.each([
  ["INSULA_RATE_LIMITS", "Off", { rateLimits: false }],
  ["INSULA_OPEN_REGISTRATION", "1", { openRegistration: true }],
  ["INSULA_LOG_LEVEL", "DEBUG", { logLevel: "debug" }],
  ["INSULA_REDIS_URL", "redis://cache\n", { redisUrl: "redis://cache" }],
  ["INSULA_DATABASE_URL", "postgres://me@/db?host=/run", { databaseUrl: "postgres://me@/db?host=/run" }],
  ["INSULA_SERVER_NAME", "[::1]:8448", { serverName: "[::1]:8448" }],
])("%s takes %j", async (variable, value, expected) => {
  expect(await loadSettings({ env: { [variable]: value } })).toMatchObject(expected);
});

test.each([
  ["INSULA_PORT", "80a", "a whole number from 0 to 65535"],
  ["INSULA_PORT", "65536", "a whole number from 0 to 65535"],
  ["INSULA_RATE_LIMITS", "maybe", "true or false"],
  ["INSULA_SECRET_KEY", "short", "text of 32 characters or more"],
  ["INSULA_NATS_URL", "http://me:pass@bus", "a URL that starts with nats:// or tls://"],
  ["INSULA_NATS_URL", "nats://me:pa/ss@bus", "a URL that starts with nats:// or tls://"],
  ["INSULA_EGRESS_ALLOW", "10.0.0.0/33", "a comma-separated list of CIDR ranges, such as 10.0.0.0/8"],
  ["INSULA_SERVER_NAME", "https://a.org", "a host name with an optional port, such as example.org"],
])("%s refuses %j and says what it takes", async (variable, value, takes) => {
  await expect(loadSettings({ env: { [variable]: value } })).rejects.toEqual(
    new StartupError(`Bad value in the variable ${variable}: it takes ${takes}`),
  );
});

test("a bad flag or line of the file is named as the source", async () => {
  await expect(loadSettings({ flags: { opsPort: "x" } })).rejects.toThrow(
    "the flag --ops-port: it takes a whole",
  );
  await expect(loadSettings({ file: write("insula.yaml", "port: 1\nlog_format: xml") })).rejects.toThrow(
    "insula.yaml, line 2: log_format: it takes one of json, text",
  );
  await expect(loadSettings({ file: write("insula.yaml", "databaseUrl: x") })).rejects.toThrow(
    "line 1: unknown key databaseUrl; did you mean database_url?",
  );
});

test("a TLS port without its key is refused", async () => {
  await expect(loadSettings({ flags: { tlsPort: 8448, tlsCert: "a.pem" } })).rejects.toThrow("--tls-key");
});

test("the manual lists every setting, with its default and what it takes", () => {
  const manual = readFileSync(new URL("../../../../docs/settings.md", import.meta.url), "utf8");
  const rows = manual.match(/^\| `INSULA_.*/gm).map((row) => row.split(/ *\| */).slice(1, -1));
  expect(rows).toEqual(
    describeSettings().map(({ variable, fallback = "", description, takes }) => [
      `\`${variable}\``,
      String(fallback) === "" ? "none" : `\`${String(fallback)}\``,
      description,
      takes,
    ]),
  );
});
