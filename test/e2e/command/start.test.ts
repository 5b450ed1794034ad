import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { selfSignedCertificate } from "../../support/certificate.ts";
import { insula, launch, ROOT } from "../../support/command.ts";
import { expectConversation } from "../../support/conversation.ts";
import { send } from "../../support/http.ts";
import { expectCleanEnd, expectOneLineFailure, useStartCommand } from "../../support/start-command.ts";

const scratch = useStartCommand();
const run = (args, input) => insula(args, { cwd: scratch.folder, input });
/** As PowerShell's `>` saves it. */
const asOnWindows = (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");

test("npm start carries a matrix-js-sdk conversation, and a signal to npm stops it cleanly", async () => {
  const flags = ["--data-dir", join(scratch.folder, "Ann's folder"), "--open-registration"];
  const server = await scratch.start(flags, { command: ["npm", "start", "--"], cwd: ROOT });
  await expectConversation(server);

  const [, advice] = /To make an account, run: (npm run .*)/.exec(server.output.stdout);
  const created = launch(["sh", "-c", advice.replace("alice", "carol")], { cwd: ROOT, input: "secret\n" });
  expect(await created.ended).toMatchObject({ status: 0, stdout: "Created @carol:localhost\n", stderr: "" });
  expectCleanEnd(await server.stop());
}, 60_000);

describe("while it runs", () => {
  let server;
  beforeAll(async () => {
    const { cert, key } = selfSignedCertificate();
    writeFileSync(join(scratch.folder, "tls.pem"), asOnWindows(cert + key));
    server = await scratch.start(["--tls-port", "0", "--tls-cert", "tls.pem", "--tls-key", "tls.pem"]);
  });

  const wellKnown = async (host) =>
    (await server.ok("GET", "/.well-known/matrix/client", { headers: { host } }))["m.homeserver"].base_url;

  test("it serves localhost on loopback under any host, and says how to make an account", async () => {
    expect(server.name).toBe("localhost");
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(server.output.stdout).toContain("To make an account, run: insula user create alice\n");
    expect(server.output.stdout).toContain("For the web console, start with --ops-port 9000\n");
    expect(await wellKnown("anything.example")).toBe(server.url);
  });

  test("it answers over TLS too", async () => {
    const [tlsUrl] = /https:\S+/.exec(server.output.stdout);
    expect((await send(tlsUrl, "GET", "/_matrix/client/versions")).body.versions).toContain("v1.1");
  });

  test("registration is closed", async () => {
    const body = { username: "mallory", password: "secret", auth: { type: "m.login.dummy" } };
    expect(await server.request("POST", "/register", { body })).toBeError(403, "M_FORBIDDEN");
  });

  test("only its owner can reach its secrets", () => {
    for (const name of ["", "secret-key", "operator-token", "postgres-password", "insula.sock", "postgres"]) {
      expect([name, statSync(join(scratch.folder, "data", name)).mode & 0o077]).toEqual([name, 0]);
    }
  });

  test("an account made by the command can log in at once, and its name is then taken", async () => {
    expect((await run(["user", "create", "Alice"], asOnWindows("piped secret\n"))).stdout).toBe(
      "Created @alice:localhost\n",
    );
    expect((await server.login("alice", "piped secret")).userId).toBe("@alice:localhost");
    expectOneLineFailure(await run(["user", "create", "alice", "--password", "x"]), /already taken/);
    expectOneLineFailure(
      await run(["user", "create", "@a:elsewhere", "--password", "x"]),
      /no tenant "elsewhere"/,
    );
    expectOneLineFailure(await run(["user", "create", "bob"], ""), /password is empty/);
  });

  test("tenants from a file are served at once, changed at once, and listed", async () => {
    expect(await wellKnown("chat.a.example")).toBe(server.url);
    const file = "- server_name: a.example\n  hosts: [chat.a.example]\n- server_name: b.example\n";
    expect((await run(["tenant", "apply", "-"], file)).stdout).toBe("Created a.example\nCreated b.example\n");
    expect(await wellKnown("chat.a.example")).toBe("https://a.example");

    const change = "server_name: a.example\nhosts: [chat.a.example]\npublic_url: https://chat.a.example/\n";
    expect((await run(["tenant", "apply", "-"], change)).stdout).toBe("Updated a.example\n");
    expect(await wellKnown("a.example")).toBe("https://chat.a.example");
    expect((await run(["tenant", "list"])).stdout.split("\n")).toEqual([
      "SERVER NAME  STATUS  DATABASE  USERS  MONTHLY ACTIVE  MEDIA  HOSTS",
      "a.example    active  main          0               0  0 B    chat.a.example",
      "b.example    active  main          0               0  0 B    -",
      "localhost    active  main          1               1  0 B    -",
      "",
    ]);

    const theft = "server_name: b.example\nhosts: [chat.a.example]\n";
    expectOneLineFailure(await run(["tenant", "apply", "-"], theft), /chat.a.example belongs to another/);
  });

  test("a second server on its data folder ends with one line, and the first goes on", async () => {
    expectOneLineFailure(await run(["start", "--port", "0"]), /data folder .* is in use/);
    expect((await run(["migrate"])).stdout).toBe("The database is up to date\n");
    expectCleanEnd(await server.stop("SIGINT"));
  });

  test("its secrets still open the database after an editor has saved them again", async () => {
    for (const file of ["secret-key", "postgres-password"].map((name) =>
      join(scratch.folder, "data", name),
    )) {
      writeFileSync(file, asOnWindows(readFileSync(file, "utf8")));
    }
    expect(await run(["migrate"])).toMatchObject({ status: 0, stderr: "" });
  });
});
