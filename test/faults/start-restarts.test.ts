import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { insula, launch } from "../support/command.ts";
import { send } from "../support/http.ts";
import { eventually, path } from "../support/index.ts";
import { expectStopEndsLongPoll } from "../support/long-poll.ts";
import { freePort } from "../support/servers.ts";
import { expectCleanEnd, expectOneLineFailure, useStartCommand } from "../support/start-command.ts";

// Longer than the path of a socket may be.
const DATA = process.platform === "linux" ? "deep/".repeat(25) : "data";
const FLAGS = ["--data-dir", DATA];

const scratch = useStartCommand();
const run = (args, env) => insula([...args, ...FLAGS], { cwd: scratch.folder, env });
const pidFile = () => join(scratch.folder, DATA, "postgres/postmaster.pid");
const postgresPid = () => Number.parseInt(readFileSync(pidFile(), "utf8"));
const said = [];
let server, alice, roomId;

async function say(text) {
  await alice.say(roomId, text);
  said.push(text);
}

async function expectRestartKeepsEverything() {
  alice.server = server = await scratch.start(FLAGS);
  const { chunk } = await alice.get(path`/rooms/${roomId}/messages`, { dir: "f", limit: 100 });
  expect(chunk.flatMap((event) => event.content.body ?? [])).toEqual(said);
}

beforeAll(async () => {
  await run(["user", "create", "alice", "--password", "made before the first start"]);
  server = await scratch.start(FLAGS);
  alice = await server.login("alice", "made before the first start");
  roomId = await alice.createRoom();
}, 60_000);

test("SIGTERM ends a long-poll with a valid reply, stops Postgres, and loses nothing", async () => {
  await say("before SIGTERM");
  const postgres = postgresPid();
  await expectStopEndsLongPoll(alice, server.url, async () => expectCleanEnd(await server.stop()));
  expect(() => process.kill(postgres, 0)).toThrow("ESRCH");
  await expectRestartKeepsEverything();
});

test("kill -9 that leaves Postgres running loses nothing", async () => {
  await say("before kill -9");
  await server.stop("SIGKILL");
  await expectRestartKeepsEverything();
});

test("kill -9 of Postgres too loses nothing, even once another program has its process id", async () => {
  await say("before a power cut");
  await server.stop("SIGKILL");
  process.kill(postgresPid(), "SIGKILL");
  const bystander = launch(["sleep", "600"]);
  writeFileSync(pidFile(), readFileSync(pidFile(), "utf8").replace(/^\d+/, bystander.child.pid));
  await expectRestartKeepsEverything();
  bystander.child.kill("SIGTERM");
  expect((await bystander.ended).signal).toBe("SIGTERM");
});

test("a command on a copy of the folder that names the running server's Postgres leaves that running", async () => {
  await server.stop();
  await launch(["cp", "-a", DATA, "copy"], { cwd: scratch.folder }).ended;
  alice.server = server = await scratch.start(FLAGS);
  writeFileSync(join(scratch.folder, "copy/postgres/postmaster.pid"), readFileSync(pidFile()));

  const { stdout } = await insula(["tenant", "list", "--data-dir", "copy"], { cwd: scratch.folder });

  expect(stdout).toMatch(/^localhost +active/m);
  await say("after the copy was used");
});

test("if Postgres dies, the server ends and says so", async () => {
  await say("before Postgres died");
  process.kill(postgresPid(), "SIGKILL");
  const { status, stderr } = await server.ended;
  expect(status).toBe(1);
  expect(stderr).toMatch(/^insula: The embedded Postgres stopped.*\n$/m);
});

test("a wrong secret key is refused before it can seal anything", async () => {
  const env = { INSULA_SECRET_KEY: "another key of at least 32 characters" };
  expectOneLineFailure(
    await run(["start", "--port", "0", "--server-name", "new.example"], env),
    /SECRET_KEY/,
  );
  expect((await run(["tenant", "list"])).stdout).toMatch(/^localhost +active/m);
});

test("a database from a URL takes one server with no bus, which is alive but not ready without it", async () => {
  await expectRestartKeepsEverything();
  const port = readFileSync(pidFile(), "utf8").split("\n")[3];
  const secret = (name) => readFileSync(join(scratch.folder, DATA, name), "utf8").trim();
  const env = {
    INSULA_DATABASE_URL: `postgres://insula:${secret("postgres-password")}@127.0.0.1:${port}/postgres`,
    INSULA_SECRET_KEY: secret("secret-key"),
  };
  const second = await insula(["start", "--port", "0"], { cwd: scratch.folder, env });
  expectOneLineFailure(second, /Another Insula process uses this database/);

  await server.stop("SIGKILL");
  const opsPort = await freePort();
  await scratch.start(["--ops-port", String(opsPort)], { env });
  const statusOf = async (probe) => (await send(`http://127.0.0.1:${opsPort}`, "GET", probe)).status;
  expect(await statusOf("/readyz")).toBe(200);
  process.kill(postgresPid(), "SIGINT");
  await eventually(async () => (await statusOf("/readyz")) === 503);
  expect(await statusOf("/healthz")).toBe(200);
});
