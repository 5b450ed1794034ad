// `npm run release-fixture` runs this. It is a jest file because the stand-ins for other servers use jest's hooks.
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { MIGRATION_TEXTS } from "../../../packages/store/src/migrate.ts";
import { ROOT } from "../../support/command.ts";
import { connectTo, createDatabase } from "../../support/database.ts";
import { eventually, START_TIMEOUT_MS, startDeployment } from "../../support/index.ts";
import { expectCleanEnd } from "../../support/start-command.ts";
import { dumpRows, schemaText } from "../dump.ts";
import { ask, expectReply, lastingPartOf } from "../exchanges.ts";
import { RELEASES } from "../opening.ts";
import { FIRST, SECOND, useWorld } from "../world.ts";
import { writeAccounts } from "./accounts.ts";
import { writeEncryption } from "./encryption.ts";
import { writeRooms } from "./rooms.ts";
import { Scene } from "./scene.ts";
import { writeUserData } from "./user-data.ts";
import { prepareWaitingWork } from "./waiting-work.ts";

const { version } = JSON.parse(fs.readFileSync(join(ROOT, "package.json"), "utf8"));
/** Long past, so that a test which depends on the real date fails at once and not in some years. */
const WRITTEN_AT = Date.UTC(2025, 0, 1, 12);
const SECRET_KEY = "the secret key of a release's fixture";

/** No worker can take a job from now on, so each stays as it would if the server had been stopped just before. */
const HOLD_JOBS = `
  CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
  CREATE TRIGGER hold BEFORE UPDATE ON jobs FOR EACH ROW
    WHEN (OLD.lease IS NULL AND NEW.lease IS NOT NULL) EXECUTE FUNCTION skip()`;

const world = useWorld();
let deployment, database;
afterAll(async () => {
  await database?.end();
  await deployment?.stop();
});

const count = async (from) => (await database.query(`SELECT FROM ${from}`)).rowCount;
const unread = () => count("log_cursors c JOIN log_heads h USING (tenant_id) WHERE c.position < h.position");
const busyJobs = () => count(`jobs WHERE run_at <= ${Date.now()} OR lease IS NOT NULL`);

test(
  `writes the fixture of ${version}`,
  async () => {
    deployment = await startDeployment({ mode: "split", services: [] });
    const databaseUrl = await createDatabase(deployment, "release");
    await world.start({
      time: WRITTEN_AT,
      databaseUrl,
      secretKey: SECRET_KEY,
      flags: ["--server-name", FIRST],
    });
    database = await connectTo(databaseUrl);

    const scene = await Scene.open(world);
    for (const write of [writeAccounts, writeRooms, writeUserData, writeEncryption]) await write(scene);
    const leaveWork = await prepareWaitingWork(scene);
    await eventually(async () => (await unread()) + (await busyJobs()) === 0);
    await database.query(HOLD_JOBS);
    await leaveWork();

    const { record, alice } = scene;
    record.last_sync = (await alice.sync({ set_presence: "offline" })).next_batch;
    const reads = [];
    for (const { fields, ...read } of record.reads) {
      const got = await ask(world, read);
      expectReply(got, read);
      const reply = lastingPartOf(got);
      reads.push({
        ...read,
        reply: fields ? Object.fromEntries(fields.map((key) => [key, reply[key]])) : reply,
      });
    }
    // Otherwise the test could pass without the work being done.
    for (const outcome of record.outcomes) {
      const got = await ask(world, outcome);
      expect([outcome.about, passes(() => expectReply(got, outcome))]).toEqual([outcome.about, false]);
    }
    await eventually(async () => (await unread()) === 0);
    // The first has events waiting for the second, which must therefore be imported before it.
    const archives = {
      "second.tar.gz": await world.operator.get(`/tenants/${SECOND}/export`),
      "first.tar.gz": await world.operator.get(`/tenants/${FIRST}/export`),
    };
    expectCleanEnd(await world.stop());

    const migrations = [...MIGRATION_TEXTS.keys()];
    const rows = await dumpRows(databaseUrl);
    const jobs = await database.query("SELECT DISTINCT kind FROM jobs ORDER BY 1");
    save({
      ...archives,
      "schema.sql": schemaText(migrations),
      "rows.sql.gz": gzipSync(rows.text),
      "record.json": oneItemToALine({
        stopped_at: Date.now(),
        secret_key: SECRET_KEY,
        archives: Object.keys(archives),
        migrations,
        waiting_jobs: jobs.rows.map(({ kind }) => kind),
        empty_tables: rows.empty,
        ...record,
        reads,
      }),
    });
  },
  2 * START_TIMEOUT_MS,
);

function passes(check) {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

function save(files) {
  const folder = join(RELEASES, version);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(world.mediaFolder(), join(folder, "media"), { recursive: true });
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(folder, name), content);
}

function oneItemToALine(record) {
  const text = (value) =>
    typeof value[0] === "object"
      ? `[\n${value.map((item) => JSON.stringify(item)).join(",\n")}\n]`
      : JSON.stringify(value);
  const entries = Object.entries(record).map(([key, value]) => `"${key}": ${text(value)}`);
  return `{\n${entries.join(",\n")}\n}\n`;
}
