import { settleIn } from "../support/carrying-on.ts";
import { INSULA, insula, launch, run } from "../support/command.ts";
import { connectTo, createDatabase, queryDatabase, rowsOfTenant, tenantIdOf } from "../support/database.ts";
import { eventually, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { useLaterBuilds } from "../support/later-build.ts";
import { operatorOf } from "../support/operator.ts";
import { expectOneLineFailure } from "../support/start-command.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

const RESHAPE = `
  ALTER TABLE users ADD COLUMN shouted text;
  UPDATE users SET shouted = upper(user_id);
  ALTER TABLE users ALTER COLUMN shouted SET NOT NULL;
  ALTER TABLE media RENAME TO files;
  CREATE TABLE later (tenant_id integer, seq bigint GENERATED ALWAYS AS IDENTITY, note text, PRIMARY KEY (tenant_id, seq));
  INSERT INTO later (tenant_id, note) SELECT tenant_id, room_id FROM rooms;
  DROP TABLE profiles;
  DROP FUNCTION require;
  CREATE FUNCTION require(condition boolean) RETURNS void LANGUAGE sql AS $$ SELECT $$`;

const buildWith = useLaterBuilds();
const write = temporaryFiles();
let deployment, server, life, archive, later;

beforeAll(async () => {
  deployment = await startDeployment({ mode: "single" });
  server = await deployment.addServer();
  life = await settleIn(server, []);
  archive = write("tenant.tar.gz", await operatorOf(deployment).get(`/tenants/${server.name}/export`));
  later = buildWith("reshape", RESHAPE);
}, START_TIMEOUT_MS);
afterAll(() => deployment?.stop());

/** A deployment that only commands act on. */
async function elsewhere(name) {
  const env = {
    INSULA_DATABASE_URL: await createDatabase(deployment, name),
    INSULA_SECRET_KEY: crypto.randomUUID(),
    INSULA_DATA_DIR: `${archive}.${name}`,
  };
  const place = { name: server.name, deployment: { env } };
  return {
    env,
    query: (text) => queryDatabase(place, text),
    rows: async () => rowsOfTenant(env.INSULA_DATABASE_URL, await tenantIdOf(place)),
  };
}

const SCRATCH_SCHEMAS = "SELECT nspname FROM pg_namespace WHERE nspname LIKE 'insula%'";

test(
  "an archive imports into a later schema with the rows that importing and then upgrading gives",
  async () => {
    const [direct, upgraded] = [await elsewhere("direct"), await elsewhere("upgraded")];
    await run([...later, "tenant", "import", archive], { env: direct.env });
    await run([process.execPath, INSULA, "tenant", "import", archive], { env: upgraded.env });
    await run([...later, "migrate"], { env: upgraded.env });

    // The record's secrets are sealed under each deployment's own key.
    const [rows, expected] = [await direct.rows(), await upgraded.rows()];
    expect({ ...rows, signing_keys: 1 }).toEqual({ ...expected, signing_keys: rows.signing_keys.length });
    expect(rows.users).toMatchObject([{ shouted: life.alice.userId.toUpperCase() }]);
    expect(rows.later).toEqual([{ seq: 1, note: life.roomId }]);
    expect(rows.files).toHaveLength(1);
    expect(await direct.query("INSERT INTO later VALUES (0) RETURNING seq::int")).toEqual([{ seq: 2 }]);
    expect(await direct.query(SCRATCH_SCHEMAS)).toEqual([]);

    const newer = `${archive}.newer`;
    await run([...later, "tenant", "export", server.name, newer], { env: direct.env });
    const refused = await insula(["tenant", "import", newer], { env: (await elsewhere("older")).env });
    expectOneLineFailure(refused, /newer Insula \(it has the migration 9000-reshape\): upgrade this one/);
  },
  START_TIMEOUT_MS,
);

test(
  "an import into a later schema that is killed while it migrates leaves nothing, and can be repeated",
  async () => {
    const place = await elsewhere("killed");
    // Only the import has users to migrate. It waits there for a lock that the test holds.
    const waiting = buildWith("wait", "SELECT pg_advisory_xact_lock(77) FROM users");
    await run([...waiting, "migrate"], { env: place.env });
    const holder = await connectTo(place.env.INSULA_DATABASE_URL);
    await holder.query("SELECT pg_advisory_lock(77)");
    const importing = launch([...waiting, "tenant", "import", archive], { env: place.env });
    const blocked = () => place.query("SELECT FROM pg_locks WHERE objid = 77 AND NOT granted");
    await eventually(async () => expect(await blocked()).toHaveLength(1), START_TIMEOUT_MS / 2);
    importing.child.kill("SIGKILL");
    await importing.ended;
    await holder.end();
    const others = "SELECT FROM pg_stat_activity WHERE datname = 'killed' AND application_name = 'insula'";
    await eventually(async () => expect(await place.query(others)).toEqual([]));

    expect(await place.query(SCRATCH_SCHEMAS)).toEqual([]);
    expect(Object.keys(await place.rows()).toSorted()).toEqual(["signing_keys", "tenant_hosts"]);
    await run([...waiting, "tenant", "import", archive], { env: place.env });
    expect(await place.query("SELECT user_id FROM users")).toEqual([{ user_id: life.alice.userId }]);
    expect(await place.query("SELECT server_name FROM tenants")).toEqual([{ server_name: server.name }]);
  },
  START_TIMEOUT_MS,
);

test(
  "an archive names the schema of its database, though an older replica wrote it",
  async () => {
    const [shared, target] = [await elsewhere("shared"), await elsewhere("target")];
    const adding = buildWith(
      "add-later",
      "CREATE TABLE later (tenant_id integer PRIMARY KEY, note text); INSERT INTO later SELECT tenant_id, 'kept' FROM log_heads",
    );
    const copy = `${archive}.copy`;
    await run([...adding, "tenant", "import", archive], { env: shared.env });
    await run([process.execPath, INSULA, "tenant", "export", server.name, copy], { env: shared.env });
    await run([...adding, "tenant", "import", copy], { env: target.env });
    expect((await target.rows()).later).toEqual([{ note: "kept" }]);
  },
  START_TIMEOUT_MS,
);
