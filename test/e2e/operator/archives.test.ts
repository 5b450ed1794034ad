import { existsSync, readFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { createClient } from "redis";
import { createSealer } from "../../../packages/runtime/src/index.ts";
import { DEPLOYMENT_TABLES } from "../../../packages/store/src/tenant-data/catalogue.ts";
import { settleIn } from "../../support/carrying-on.ts";
import { insula } from "../../support/command.ts";
import { queryDatabase, rowsOfTenant, storageOf, tenantIdOf } from "../../support/database.ts";
import { eventually, useServer } from "../../support/index.ts";
import { newServerName, operatorOf } from "../../support/operator.ts";
import { expectOneLineFailure } from "../../support/start-command.ts";
import { temporaryFiles } from "../../support/temporary-files.ts";
import { fillTables } from "./every-table.ts";

const server = useServer();
const peer = useServer();
const write = temporaryFiles();
let operator, url, sealer;

beforeAll(async () => {
  operator = operatorOf(server.deployment, "media");
  const storage = await storageOf(server.deployment);
  [url, sealer] = [storage.databaseUrl, createSealer(storage.secretKey)];
});

const remove = (name) => operator.delete(`/tenants/${name}`, { confirm: name, wait: true });
const run = (args, env) => insula(["tenant", ...args], { env: { ...server.deployment.env, ...env } });

describe("every table", () => {
  let keyed, unkeyed;
  beforeAll(async () => {
    const tables = await queryDatabase(
      server,
      `SELECT relname AS name, EXISTS (
         SELECT FROM pg_index i JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[0]
         WHERE i.indrelid = c.oid AND indisprimary AND attname = 'tenant_id') AS keyed
       FROM pg_class c WHERE relkind IN ('r', 'p') AND relnamespace = current_schema()::regnamespace`,
    );
    const names = (wanted) => tables.filter((table) => table.keyed === wanted).map(({ name }) => name);
    [keyed, unkeyed] = [names(true), names(false)];
  });

  test("has the tenant's id first in its primary key, or a stated reason", async () => {
    expect(unkeyed.filter((name) => !DEPLOYMENT_TABLES.get(name))).toEqual([]);
    expect([...keyed, ...unkeyed]).toEqual(expect.arrayContaining([...DEPLOYMENT_TABLES.keys()]));
    // Another tenant's row would refuse this one's, and tell it so.
    const shared = await queryDatabase(
      server,
      `SELECT indexrelid::regclass::text FROM pg_index i
       JOIN pg_attribute a ON a.attrelid = indrelid AND attname = 'tenant_id'
       WHERE indisunique AND attnum <> ALL (indkey) AND indrelid::regclass::text = ANY ($1)`,
      [keyed],
    );
    expect(shared).toEqual([]);
  });

  test("is exported, emptied by a deletion, and filled again by an import", async () => {
    const tenant = { name: newServerName(), deployment: server.deployment };
    await operator.put(`/tenants/${tenant.name}`, { hosts: [`chat.${tenant.name}`] });
    await operator.post(`/tenants/${tenant.name}/keys/rotate`);
    const id = await tenantIdOf(tenant);
    await fillTables(
      url,
      id,
      keyed.filter((name) => !DEPLOYMENT_TABLES.has(name)),
      sealer,
    );
    // Sealing gives other bytes each time, and the log's readers move on by themselves.
    const comparable = (key, value) => {
      // The upper half of a search term is the tenant's id.
      if (key === "terms") return value.map((term) => term && term % 2 ** 32);
      return key.startsWith("sealed")
        ? sealer.open(Buffer.from(value.slice(2), "hex")).toString("hex")
        : value;
    };
    const contents = async (tenantId) => {
      const { log_cursors: cursors, ...tables } = await rowsOfTenant(url, tenantId);
      return { ...JSON.parse(JSON.stringify(tables, comparable)), log_cursors: cursors.length };
    };
    const sorted = (tables) => ({ ...tables, signing_keys: new Set(tables.signing_keys) });
    const before = await contents(id);
    expect(Object.keys(before)).toEqual(expect.arrayContaining(keyed));

    const archive = await operator.get(`/tenants/${tenant.name}/export`);
    await remove(tenant.name);
    expect(await rowsOfTenant(url, id)).toEqual({});
    await operator.post("/imports", archive);
    const freed = before.jobs.map((job) => ({ ...job, lease: null, leased_until: 0 }));
    expect(sorted(await contents(await tenantIdOf(tenant)))).toEqual(sorted({ ...before, jobs: freed }));
    await remove(tenant.name);
  });
});

describe("a tenant in use", () => {
  const target = () => `/tenants/${server.name}`;
  const mediaOf = (id) => join(server.deployment.env.INSULA_DATA_DIR, "media", String(id));
  let life, file, archive;
  beforeAll(async () => {
    life = await settleIn(server, [peer]);
    file = write("tenant.tar.gz", "an earlier archive");
  });

  test("is exported by the command to a private file, unless the command cannot see the media", async () => {
    if (server.deployment.mode === "split") {
      const blind = await run(["export", server.name, file], { INSULA_MEDIA_DIR: `${file}.elsewhere` });
      expectOneLineFailure(blind, /does not see the deployment's media/);
    }
    const exported = await run(["export", server.name, file]);
    expect(exported).toMatchObject({ status: 0, stderr: "Writing rows\nWriting media\n" });
    expect(statSync(file).mode & 0o077).toBe(0);
    archive = readFileSync(file);
  });

  test("is not replaced by an import, nor deleted without its name", async () => {
    expect((await operator.request("POST", "/imports", { body: archive })).status).toBe(409);
    for (const query of [{}, { confirm: peer.name }]) {
      expect(await operator.request("DELETE", target(), { query })).toBeError(400, "M_INVALID_PARAM");
    }
    expectOneLineFailure(await run(["delete", server.name]), /add --confirm/);
    await life.alice.get("/account/whoami");
  });

  test("leaves no row, cache key or file when it is deleted, and its neighbour loses nothing", async () => {
    const { env, mode } = server.deployment;
    const id = await tenantIdOf(server);
    const redis = mode === "split" ? await createClient({ url: env.INSULA_REDIS_URL }).connect() : undefined;
    try {
      if (redis) expect(await redis.keys(`insula:*:${id}:*`)).not.toEqual([]);
      expect(existsSync(mediaOf(id))).toBe(true);
      const deleted = await run(["delete", server.name, "--confirm", server.name]);
      expect(deleted).toMatchObject({ status: 0, stdout: `Deleted ${server.name}\n` });
      for (const route of ["/sync", "/sync", "/account/whoami", "/account/whoami"]) {
        // In one process, the tenant of --server-name answers for the host from now on.
        expect((await life.alice.request("GET", route)).status).toBe(mode === "split" ? 404 : 401);
      }
      expect([await rowsOfTenant(url, id), existsSync(mediaOf(id))]).toEqual([{}, false]);
      const [{ id: namespace }] = await queryDatabase(server, "SELECT id FROM deployment");
      if (redis)
        await eventually(async () => expect(await redis.keys(`insula:${namespace}:${id}:*`)).toEqual([]));
    } finally {
      redis?.destroy();
    }
    expect((await life.friends[0].get("/joined_rooms")).joined_rooms).toEqual([life.roomId]);
    const { entries } = await operator.get("/audit", { server_name: server.name });
    expect(entries.map(({ action }) => action)).toEqual(["tenant.delete", "tenant.export"]);
  });

  const edited = (from, to) => () =>
    gzipSync(Buffer.from(gunzipSync(archive).toString("latin1").replace(from, to), "latin1"));

  test.each([
    ["that is not gzip", () => "hello", /not a whole archive/],
    ["that is empty", () => "", /not a whole archive/],
    ["cut off in its media", () => archive.subarray(0, -50_000), /not a whole archive/],
    [
      "with a wrong checksum",
      () => Buffer.concat([archive.subarray(0, -8), Buffer.alloc(8)]),
      /not a whole archive/,
    ],
    ["of a later schema", edited('"10-core"', '"11-core"'), /newer Insula .*migration 11-core.*upgrade/],
    ["of a later format", edited("insula-tenant-1", "insula-tenant-2"), /newer .*format insula-tenant-2/],
    ["with a later setting", edited('"rate_limits"', '"rate_limitz"'), /newer .*setting rate_limitz\)/],
    ["with rows for another table", edited('"table":"devices"', '"table":"tenants"'), /no table .* tenants/],
    [
      "with a value of the wrong type",
      edited(/(?<="table":"log_heads".*?"rows":\[\[")\d/, "x"),
      /not a whole archive/,
    ],
  ])("an archive %s is refused, and leaves nothing", async (_, body, cause) => {
    const reply = await operator.request("POST", "/imports", { body: body() });
    expect(reply).toMatchObject({ status: 400, body: { error: expect.stringMatching(cause) } });
    await expectNothingImported();
  });

  async function expectNothingImported() {
    expect((await operator.request("GET", target())).status).toBe(404);
    const [{ tenant: id }] = await queryDatabase(
      server,
      "SELECT max(tenant) AS tenant FROM operator_tasks WHERE server_name = $1",
      [server.name],
    );
    expect([await rowsOfTenant(url, id), existsSync(mediaOf(id))]).toEqual([{}, false]);
  }

  test("an import is not served while it runs, and is undone if its sender goes away", async () => {
    const { env, replicas } = server.deployment;
    const { opsUrl } = replicas.find(({ services }) => services.includes("media"));
    const headers = { authorization: `Bearer ${env.INSULA_OPERATOR_TOKEN}` };
    const upload = request(`${opsUrl}/_insula/operator/v1/imports`, { method: "POST", headers });
    upload.on("error", () => undefined).write(archive.subarray(0, -50_000));
    await eventually(async () => expect((await operator.get(target())).status).toBe("importing"));
    expect((await life.alice.request("GET", "/account/whoami")).status).toBe(503);
    upload.destroy();
    await eventually(expectNothingImported);
  });

  test("carries on where it was once the command has imported it", async () => {
    expect(await run(["import", file])).toMatchObject({ status: 0, stdout: `Imported ${server.name}\n` });
    await life.expectCarriesOn();
  });
});
