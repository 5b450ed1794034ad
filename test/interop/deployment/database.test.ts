import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { INSULA, launch, ROOT, run } from "../../support/command.ts";
import { expectConversation } from "../../support/conversation.ts";
import { eventually, path, START_TIMEOUT_MS, timelineOf } from "../../support/index.ts";
import { useLaterBuilds } from "../../support/later-build.ts";
import { codeUnder } from "../../support/manual.ts";
import { freePort, startNats, startRedis } from "../../support/servers.ts";
import { expectCleanEnd, expectOneLineFailure, useStartCommand } from "../../support/start-command.ts";
import { startSystemPostgres, UNPRIVILEGED } from "../../support/system-postgres.ts";

const OPEN = ["--open-registration", "--no-rate-limits"];
const scratch = useStartCommand();

let postgres, nats, redis;
beforeAll(async () => {
  [postgres, nats, redis] = await Promise.all([startSystemPostgres(), startNats(), startRedis()]);
}, START_TIMEOUT_MS);
afterAll(() => Promise.all([postgres, nats, redis].map((backend) => backend.stop())));

async function settingsFor(name) {
  return {
    INSULA_DATABASE_URL: await postgres.newDatabase(name),
    INSULA_NATS_URL: nats.url,
    INSULA_REDIS_URL: redis.url,
    INSULA_SECRET_KEY: crypto.randomUUID(),
    INSULA_DATA_DIR: join(scratch.folder, name),
    INSULA_MEDIA_DIR: join(scratch.folder, name, "media"),
  };
}

describe("a back-up made as the manual says", () => {
  const follow = (heading, env) => run(["bash", "-euc", codeUnder("backups.md", heading)], { env });
  const signingKeys = async (server) => (await server.ok("GET", "/_matrix/key/v2/server")).verify_keys;

  /** Gives a check that another server holds what this one was given. */
  async function populate(server) {
    const [alice, keys, file] = [
      await server.register("alice"),
      await signingKeys(server),
      randomBytes(5000),
    ];
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await alice.say(roomId, "kept");
    const { content_uri: uri } = await alice.post("/_matrix/media/v3/upload", file);
    async function expectRestoredIn(restored) {
      alice.server = restored;
      const { chunk } = await alice.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 1 });
      expect(chunk[0].content.body).toBe("kept");
      const download = await alice.request("GET", `/_matrix/client/v1/media/download/${uri.slice(6)}`);
      expect(download.bytes.equals(file)).toBe(true);
      expect(await signingKeys(restored)).toEqual(keys);
      const [again, bob] = [await alice.login(), await restored.register("bob")];
      await bob.join(roomId);
      const eventId = await bob.say(roomId, "after");
      await again.syncUntil((sync) => timelineOf(sync, roomId).some((event) => event.event_id === eventId));
    }
    return { alice, roomId, expectRestoredIn };
  }

  test(
    "of a running server restores into another database, beside the same Redis",
    async () => {
      const [before, BACKUP] = [await settingsFor("original"), join(scratch.folder, "backup")];
      const original = await scratch.start(OPEN, { env: before });
      const { alice, roomId, expectRestoredIn } = await populate(original);
      await follow("Backing up a database of your own", { ...before, BACKUP });
      for (let n = 0; n < 30; n++) await alice.say(roomId, "lost");
      const { next_batch: since } = await alice.sync();
      await original.stop();
      fs.rmSync(before.INSULA_DATA_DIR, { recursive: true });

      const after = await settingsFor("restored");
      await follow("Restoring it", { ...after, BACKUP });
      after.INSULA_SECRET_KEY = fs.readFileSync(join(BACKUP, "secret-key"), "utf8");
      const restored = await scratch.start(OPEN, { env: after });
      await expectRestoredIn(restored);
      expect(await alice.request("GET", "/sync", { query: { since } })).toBeError(400, "M_INVALID_PARAM");
      expectCleanEnd(await restored.stop());
    },
    START_TIMEOUT_MS,
  );

  test(
    "of a data folder restores into another folder",
    async () => {
      const [DATA, elsewhere, BACKUP] = ["data", "elsewhere", "data.tar"].map((name) =>
        join(scratch.folder, name),
      );
      const original = await scratch.start([...OPEN, "--data-dir", DATA]);
      const { expectRestoredIn } = await populate(original);
      await original.stop();
      await follow("Backing up a data folder", { DATA, BACKUP });
      fs.rmSync(DATA, { recursive: true });
      await follow("Restoring a data folder", { DATA: elsewhere, BACKUP });
      const restored = await scratch.start([...OPEN, "--data-dir", elsewhere]);
      await expectRestoredIn(restored);
      expectCleanEnd(await restored.stop());
    },
    START_TIMEOUT_MS,
  );
});

describe("a later version", () => {
  const buildWith = useLaterBuilds();

  test(
    "that only adds to the schema serves beside this one, which still starts, until a migration that does more",
    async () => {
      const env = await settingsFor("upgraded");
      const older = await scratch.start(OPEN, { env });
      const alice = await older.register();
      const roomId = await alice.createRoom({ preset: "public_chat" });

      const adding = buildWith("add-later", "CREATE TABLE later (tenant_id integer PRIMARY KEY)");
      const newer = await scratch.start([...OPEN, "--data-dir", "newer"], {
        env,
        command: [...adding, "start"],
      });
      await run(["psql", "-c", "TABLE later", env.INSULA_DATABASE_URL]);
      const bob = await newer.register("bob");
      await bob.join(roomId);
      for (const [sender, reader] of [
        [alice, bob],
        [bob, alice],
      ]) {
        const eventId = await sender.say(roomId, "across versions");
        await reader.syncUntil((sync) =>
          timelineOf(sync, roomId).some((event) => event.event_id === eventId),
        );
      }
      for (const server of [older, newer]) expectCleanEnd(await server.stop());

      const migrate = (program, ...flags) =>
        launch([...program, "migrate", ...flags], { env: { ...env, INSULA_WAIT_SECONDS: "600" } }).ended;
      expect(await migrate([process.execPath, INSULA])).toMatchObject({ status: 0 });
      expect(await migrate(buildWith("add-more", "CREATE TABLE more ()"), "--additive-only")).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("Applied add-more"),
      });
      const dropping = buildWith("drop-later", "DROP TABLE later");
      expectOneLineFailure(await migrate(dropping, "--additive-only"), /migration drop-later.*stop them/);
      await run(["psql", "-c", "TABLE later", env.INSULA_DATABASE_URL]);
      expect(await migrate(dropping)).toMatchObject({ status: 0 });
      expectOneLineFailure(
        await migrate([process.execPath, INSULA]),
        /newer Insula \(drop-later.*upgrade this one/,
      );
    },
    START_TIMEOUT_MS,
  );
});

describe("behind PgBouncer, set up as the manual says,", () => {
  const bouncers = [];
  afterEach(() => Promise.all(bouncers.splice(0).map(({ child, ended }) => (child.kill(), ended))));

  async function startBehind(name, more = "") {
    const [env, port] = [await settingsFor(name), await freePort()];
    const [config, users] = ["pgbouncer.ini", "users"].map((file) => join(postgres.folder, file));
    fs.writeFileSync(users, '"insula" "secret"\n');
    fs.writeFileSync(
      config,
      `[databases]\n* = host=127.0.0.1 port=${postgres.port}\n${codeUnder("running.md", "PgBouncer")}${more}
listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = ${users}\n`,
    );
    bouncers.push(launch(["/usr/sbin/pgbouncer", config], { cwd: "/", ...UNPRIVILEGED }));
    const url = Object.assign(new URL(env.INSULA_DATABASE_URL), { port }).href;
    return scratch.start([...OPEN, "--wait-seconds", "60"], { env: { ...env, INSULA_DATABASE_URL: url } });
  }

  test(
    "session pooling carries a conversation",
    async () => {
      const server = await startBehind("session");
      await expectConversation(server);
      expectCleanEnd(await server.stop());
    },
    START_TIMEOUT_MS,
  );

  test(
    "transaction pooling loses prepared statements",
    async () => {
      const server = await startBehind("pooled", "pool_mode = transaction\nserver_round_robin = 1");
      await eventually(async () => {
        await Promise.all(Array.from({ length: 8 }, () => server.request("GET", "/publicRooms")));
        expect(server.output.stderr).toMatch(/prepared statement \S+ does not exist/);
      });
      await server.stop("SIGKILL");
    },
    START_TIMEOUT_MS,
  );
});

test("systemd accepts the unit, and Insula its command", async () => {
  const unit = `${ROOT}deploy/insula.service`;
  expect(await launch(["systemd-analyze", "verify", unit]).ended).toMatchObject({ status: 0, stderr: "" });
  const config = join(scratch.folder, "insula.yaml");
  fs.writeFileSync(config, codeUnder("running.md", "The settings for systemd"));
  const [, args] = /^ExecStart=\S+ insula (.+)/m.exec(fs.readFileSync(unit, "utf8"));
  const local = args
    .replace("/etc/insula/insula.yaml", config)
    .replace("/var/lib/insula", "systemd")
    .split(" ");
  const server = await scratch.start([], {
    command: [process.execPath, INSULA, ...local],
    env: await settingsFor("systemd"),
  });
  expect(server.name).toBe("example.org");
  expectCleanEnd(await server.stop());
});
