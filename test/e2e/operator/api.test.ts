import { signingKeyFromSeed } from "@insula/protocol";
import { z } from "zod";
import { createSealer } from "../../../packages/runtime/src/index.ts";
import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { insula } from "../../support/command.ts";
import { queryDatabase, storageOf } from "../../support/database.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { newServerName, operatorOf, throughReplica } from "../../support/operator.ts";
import { expectOneLineFailure } from "../../support/start-command.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const peer = useServer();
let operator, description, own;

beforeAll(async () => {
  operator = operatorOf(server.deployment);
  description = await operator.get("/openapi.json");
  own = `/tenants/${server.name}`;
});

const clientApis = (name) =>
  server.deployment.replicas
    .filter(({ services }) => services.includes("client-api"))
    .map((replica) => throughReplica(replica, name));

const baseUrlAt = async (replica) =>
  (await replica.request("GET", "/.well-known/matrix/client")).body["m.homeserver"]?.base_url;

/** Gives the reply back, if it is as the OpenAPI description says. */
function described(operationId, reply) {
  z.fromJSONSchema(description.components.schemas[`${operationId}Reply`]).parse(reply);
  return reply;
}

describe("the door", () => {
  test("every route needs the token, and a user's is of no use", async () => {
    const { token } = await server.register();
    const routes = Object.entries(description.paths).flatMap(([target, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), target.replace(/{\w+}/, server.name)]),
    );
    expect(routes.length).toBeGreaterThan(10);
    for (const [method, target] of [...routes, ["GET", "/openapi.json"]]) {
      expect(await operator.request(method, target, { token: "" })).toBeError(401, "M_MISSING_TOKEN");
      expect(await operator.request(method, target, { token })).toBeError(401, "M_UNKNOWN_TOKEN");
    }
  });

  test("the Matrix port does not serve it", async () => {
    const token = server.deployment.env.INSULA_OPERATOR_TOKEN;
    expect(await server.request("GET", "/_insula/operator/v1/tenants", { token })).toBeError(
      404,
      "M_UNRECOGNIZED",
    );
  });

  test("the description has the tenant's settings, and every reference in it resolves", () => {
    const body = description.components.schemas.applyTenantBody;
    expect(body.properties.registration).toMatchObject({
      default: "closed",
      enum: ["closed", "open", "token"],
    });
    for (const [, pointer] of JSON.stringify(description).matchAll(/"\$ref":"#\/([^"]*)"/g)) {
      expect(description).toHaveProperty(pointer.split("/"));
    }
  });

  test.each([
    ["PUT", "/tenants/not_a_name", {}, 400, /serverName/],
    ["PUT", "/tenants/a.test", { registraton: "open" }, 400, /registraton/],
    ["PUT", "/tenants/a.test", { quotas: { users: -1 } }, 400, /quotas.users/],
    ["PUT", "/tenants/a.test", { server_name: "b.test" }, 400, /renamed/],
    ["PUT", "/tenants/a.test", [], 400, /object/],
    ["PUT", "/tenants/a.test", "{", 400, /JSON/],
    ["GET", "/tenants/a.test", undefined, 404, /no tenant a.test/],
    ["GET", "/tenants/%ff", undefined, 400, /percent/],
    ["GET", "/tenants?limit=0", undefined, 400, /limit/],
    ["GET", "/audit?from=x", undefined, 400, /from/],
    ["POST", "/tenants", {}, 405, /method/],
  ])("%s %s with %j is refused with its cause", async (method, target, body, status, cause) => {
    const reply = await operator.request(method, target, { body });
    expect(reply).toMatchObject({ status, body: { error: expect.stringMatching(cause) } });
  });
});

describe("a tenant", () => {
  test("takes settings that are fractions, however they are spelt", async () => {
    const body = '{"quotas": {"requests_per_second": 0.5, "users": 1e2}, "redaction_retention_days": 2.0}';
    const { settings } = await operator.put(`/tenants/${newServerName()}`, body);
    expect(settings).toEqual({
      quotas: { requests_per_second: 0.5, users: 100 },
      redaction_retention_days: 2,
    });
  });

  test("answers on every replica once it is put, and follows each change at once", async () => {
    const name = newServerName();
    const [replicas, others] = [clientApis(name), clientApis(`chat.${name}`)];
    for (const replica of [...replicas, ...others])
      expect(await baseUrlAt(replica)).not.toBe(`https://${name}`);

    const created = await operator.request("PUT", `/tenants/${name}`, { body: {} });
    expect(created.status).toBe(201);
    expect(described("applyTenant", created.body)).toMatchObject({
      status: "active",
      effective_settings: { registration: "closed" },
    });
    expect(created.body.settings).toEqual({});
    for (const replica of replicas) expect(await baseUrlAt(replica)).toBe(`https://${name}`);

    const body = { hosts: [`Chat.${name}`], public_url: "https://elsewhere.test", quotas: { users: 5 } };
    expect((await operator.put(`/tenants/${name}`, body)).outcome).toBe("updated");
    for (const replica of [...replicas, ...others]) expect(await baseUrlAt(replica)).toBe(body.public_url);
    expect((await operator.put(`/tenants/${name}`, body)).outcome).toBe("unchanged");

    const { entries } = described("listOperatorActions", await operator.get("/audit", { server_name: name }));
    expect(entries.map(({ action, details }) => [action, details.changed])).toEqual([
      ["tenant.update", ["hosts", "public_url", "quotas"]],
      ["tenant.create", []],
    ]);
  });

  test.each([
    ["curfew", { curfew: true }],
    ["quotas.rooms", { quotas: { rooms: 3 } }],
    ["rate_limits.knock", { rate_limits: { knock: { per_second: 1, burst: 1 } } }],
    ["registration", { registration: "by_lottery" }],
  ])("with a newer version's %s is not served, but can be read and mended", async (key, settings) => {
    const name = newServerName();
    const [target, replicas] = [`/tenants/${name}`, clientApis(name)];
    await operator.put(target);
    // One replica has the tenant open when the setting comes, and any other has not.
    await replicas[0].ok("GET", "/login");
    const sealer = createSealer((await storageOf(server.deployment)).secretKey);
    await queryDatabase(server, "UPDATE tenants SET sealed_settings = $1 WHERE server_name = $2", [
      sealer.seal(Buffer.from(JSON.stringify(settings))),
      name,
    ]);
    // It stands in for the newer version's announcement.
    await operator.post(`${target}/resume`);

    for (const replica of replicas) {
      const reply = await replica.request("GET", "/login");
      expect(reply).toBeError(503, "M_UNKNOWN");
      expect(reply.body.error).toContain(`the setting ${key}:`);
    }
    expect(described("getTenant", await operator.get(target))).toMatchObject({
      settings,
      unknown_settings: [key],
    });
    const { env } = server.deployment;
    expectOneLineFailure(
      await insula(["tenant", "remove-bridge", name, "irc"], { env }),
      /does not know the setting/,
    );

    expect(await operator.put(target, {})).not.toHaveProperty("unknown_settings");
    for (const replica of replicas) await replica.ok("GET", "/login");
  });

  test("cannot take another's host, and is not created by trying", async () => {
    const target = `/tenants/${newServerName()}`;
    expect((await operator.request("PUT", target, { body: { hosts: [server.name] } })).status).toBe(409);
    expect((await operator.request("GET", target)).status).toBe(404);
  });

  test("is never shown by a command with defaults that the servers may not have", async () => {
    const name = newServerName();
    for (const command of ["create", "get", "suspend", "resume"]) {
      const { stdout } = await insula(["tenant", command, name, "--json"], { env: server.deployment.env });
      expect(JSON.parse(stdout)).toMatchObject({ server_name: name, settings: {} });
      expect(JSON.parse(stdout)).not.toHaveProperty("effective_settings");
    }
  });

  test("is listed in pages", async () => {
    const search = newServerName();
    const names = ["a", "b", "c"].map((label) => `${label}.${search}`);
    await Promise.all(names.map((name) => operator.put(`/tenants/${name}`)));
    const first = described("listTenants", await operator.get("/tenants", { search, limit: 2 }));
    const second = await operator.get("/tenants", { search, limit: 2, from: first.next });
    expect([...first.tenants, ...second.tenants].map(({ server_name }) => server_name)).toEqual(names);
    expect(second.next).toBeUndefined();
  });

  test("that is suspended can still be found, and says whom to ask", async () => {
    const name = newServerName();
    const support = { support_page: "https://help.test" };
    await operator.put(`/tenants/${name}`, { support });
    await operator.post(`/tenants/${name}/suspend`);
    const [replica] = clientApis(name);
    expect(await replica.ok("GET", "/.well-known/matrix/server")).toEqual({ "m.server": `${name}:443` });
    expect(await replica.ok("GET", "/.well-known/matrix/support")).toEqual(support);
    expect(await baseUrlAt(replica)).toBe(`https://${name}`);
    expect(await replica.request("GET", "/login")).toBeError(403, "M_RESOURCE_LIMIT_EXCEEDED");
  });

  test("that is suspended turns clients away, keeps peers' messages waiting, and loses nothing", async () => {
    const [alice, bob] = [await server.register(), await peer.register()];
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await bob.join(roomId, server.name);

    expect((await operator.post(`${own}/suspend`, { reason: "The bill is unpaid" })).status).toBe(
      "suspended",
    );
    for (const target of ["/sync", "/sync", "/account/whoami", "/account/whoami", "/login"]) {
      const reply = await alice.request("GET", target);
      expect(reply).toBeError(403, "M_RESOURCE_LIMIT_EXCEEDED");
      expect(reply.body).toMatchObject({ error: "The bill is unpaid", admin_contact: server.url });
    }
    expect((await server.ok("GET", "/_matrix/key/v2/server")).server_name).toBe(server.name);

    const eventId = await bob.say(roomId, "anyone there?");
    const scope = { server_name: peer.name };
    await eventually(async () => {
      const { destinations } = described(
        "listFailingDestinations",
        await operator.get("/failing-destinations", scope),
      );
      expect(destinations).toMatchObject([{ ...scope, destination: server.name }]);
    });
    expect(described("listJobs", await operator.get("/jobs", scope)).jobs).toContainEqual(
      expect.objectContaining({ ...scope, kind: "deliver-to-server", key: server.name }),
    );

    await operator.post(`${own}/resume`);
    await alice.say(roomId, "back");
    await eventually(() => alice.get(path`/rooms/${roomId}/event/${eventId}`));
  });
});

describe("signing keys", () => {
  const seeds = [1, 2].map((byte) => Buffer.alloc(32, byte));
  const line = (version, seed) => `ed25519 ${version} ${seed.toString("base64").replace("=", "")}`;
  const publicKey = (seed) => signingKeyFromSeed("", seed).publicKey;

  test("a key file of Synapse is imported by the command, and published", async () => {
    const { current: generated } = described("listKeys", await operator.get(`/tenants/${peer.name}/keys`));
    const input = `\uFEFF${line("a_New", seeds[0])}\r\n\r\n${line("a_Old", seeds[1])}\r\n`;
    const run = await insula(["tenant", "import-key", peer.name, "-"], { env: server.deployment.env, input });
    expect(run).toMatchObject({ status: 0, stdout: `${peer.name} now signs with ed25519:a_New\n` });

    const published = await peer.ok("GET", "/_matrix/key/v2/server");
    expect(published.verify_keys).toEqual({ "ed25519:a_New": { key: publicKey(seeds[0]) } });
    expect(published.old_verify_keys).toMatchObject({
      "ed25519:a_Old": { key: publicKey(seeds[1]) },
      [generated.key_id]: { key: generated.public_key },
    });
  });

  test("rotations at once leave one key in use, and a version cannot be given another key", async () => {
    const keys = `/tenants/${newServerName()}/keys`;
    await operator.put(keys.replace("/keys", ""));
    await operator.post(`${keys}/import`, { key_file: line("a", seeds[0]) });
    await Promise.all([1, 2, 3].map(() => operator.post(`${keys}/rotate`)));
    expect((await operator.get(keys)).old).toHaveLength(4);
    const clash = await operator.request("POST", `${keys}/import`, {
      body: { key_file: line("a", seeds[1]) },
    });
    expect(clash.status).toBe(409);
  });

  test.each([
    ["", /empty/],
    ["rsa a AAAA", /Line 1/],
    [`${line("a", seeds[0])}\ned25519 b c2hvcnQ`, /Line 2 .* 32 bytes/],
    [line("a:b", seeds[0]), /version/],
  ])("the key file %j is refused", async (key_file, cause) => {
    const reply = await operator.request("POST", `${own}/keys/import`, { body: { key_file } });
    expect(reply).toMatchObject({ status: 400, body: { error: expect.stringMatching(cause) } });
  });
});

describe("looking inside", () => {
  const tenant = useServer({ registration_shared_secret: SHARED_SECRET });
  let admin, alice, roomId, target;
  beforeAll(async () => {
    [admin, alice] = [await registerAdmin(tenant), await tenant.register("alice")];
    target = `/tenants/${tenant.name}`;
    await alice.put(path`/profile/${alice.userId}/displayname`, { displayname: "Wonder \u001b[2J" });
    roomId = await alice.createRoom();
    await alice.post("/_matrix/media/v3/upload", "twelve bytes");
  });

  test("users are listed and searched, and their names cannot steer a terminal", async () => {
    const { users } = described("listUsers", await operator.get(`${target}/users`));
    expect(users).toMatchObject([
      { user_id: admin.userId, admin: true },
      { user_id: alice.userId, admin: false, devices: 1 },
    ]);
    const { env } = tenant.deployment;
    const { stdout } = await insula(["tenant", "users", tenant.name, "--search", "WONDER"], { env });
    expect(stdout).toMatch(/^USER +NAME .*\n@alice:\S+ +Wonder \uFFFD\[2J +1 .*\n$/);
    expectOneLineFailure(await insula(["tenant", "users", "nowhere.test", "--json"], { env }), /no tenant/);
  });

  test("usage is given for today, and for each day since, however long the tenant was idle", async () => {
    const now = {
      users: 2,
      rooms: 1,
      media_bytes: 12,
      events: (await alice.get(path`/rooms/${roomId}/state`)).length,
    };
    await eventually(async () => {
      const { current } = described("getUsage", await operator.get(`${target}/usage`));
      expect(current).toEqual({ ...now, daily_active_users: 2, monthly_active_users: 2 });
    });

    // As if the two had come 40 and 42 days ago.
    const ofTenant = "tenant_id = (SELECT id FROM tenants WHERE server_name = $1)";
    const age = "CASE WHEN user_id LIKE '@alice%' THEN 40 ELSE 42 END";
    await queryDatabase(tenant, `UPDATE active_days SET day = day - ${age} WHERE ${ofTenant}`, [tenant.name]);
    await queryDatabase(
      tenant,
      `INSERT INTO jobs (tenant_id, kind, key, payload, run_at)
       SELECT tenant_id, 'measure-usage', day, 'null', 0 FROM active_days WHERE ${ofTenant}`,
      [tenant.name],
    );
    await eventually(async () => {
      const { days } = await operator.get(`${target}/usage`, { days: 100 });
      const series = (figure) => days.map((day) => day[figure]).join("");
      expect(series("daily_active_users")).toBe("101".padEnd(43, "0"));
      expect(series("monthly_active_users")).toBe(`11${"2".repeat(28)}11`.padEnd(43, "0"));
      expect(series("users")).toBe("2".repeat(43));
    });
  });

  test("what an administrator changes is in the tenant's audit log, and what was refused is not", async () => {
    const lock = path`/_matrix/client/v1/admin/lock/${alice.userId}`;
    expect((await alice.request("PUT", lock, { body: { locked: true } })).status).toBe(403);
    await admin.put(lock, { locked: false });
    const newest = described("listAdminActions", await operator.get(`${target}/audit`, { limit: 1 }));
    expect(newest.entries).toMatchObject([
      { actor: admin.userId, action: "PUT /admin/lock/:userId", details: { userId: alice.userId } },
    ]);
    const rest = await operator.get(`${target}/audit`, { from: newest.next });
    expect(rest.entries).toMatchObject([
      { actor: "shared secret", details: { userId: admin.userId, admin: true } },
    ]);
  });
});
