import { createSealer } from "../../../packages/runtime/src/index.ts";
import { openStore, sql, TenantAwayError } from "../../../packages/store/src/index.ts";
import { settleIn } from "../../support/carrying-on.ts";
import { INSULA, insula, launch } from "../../support/command.ts";
import {
  connectTo,
  createDatabase,
  queryDatabase,
  rowsOfTenant,
  storageOf,
  tenantIdOf,
} from "../../support/database.ts";
import { eventually, path, timelineOf, useServer } from "../../support/index.ts";
import { newServerName, operatorOf, throughReplica } from "../../support/operator.ts";
import { recordingLogger } from "../../support/recording-logger.ts";
import { bodiesOf, historyOf } from "../../support/rooms.ts";

const server = useServer();
const peer = useServer();
const urls = {};
let operator, target, id, life;

beforeAll(async () => {
  operator = operatorOf(server.deployment);
  urls.main = (await storageOf(server.deployment)).databaseUrl;
  urls.second = await createDatabase(server.deployment, "second");
  await operator.put("/databases/second", { url: urls.second });
  [target, id, life] = [`/tenants/${server.name}`, await tenantIdOf(server), await settleIn(server, [peer])];
}, 60_000);

const move = (database) => operator.post(`${target}/move`, { database }, { wait: true });
const lastTask = async () => (await operator.get("/tasks", { server_name: server.name })).tasks[0];

/** The main database keeps every tenant's record. */
async function expectOnlyOn(database) {
  expect(await operator.get(target)).toMatchObject({ database, status: "active" });
  const left = await rowsOfTenant(database === "main" ? urls.second : urls.main, id);
  expect(Object.keys(left).toSorted()).toEqual(database === "main" ? [] : ["signing_keys", "tenant_hosts"]);
}

/** Starts a move with the command, and kills it when it comes to write to a table of the second database. */
async function killMoveAt(table, database, meanwhile) {
  const blocker = await connectTo(urls.second);
  try {
    await blocker.query(`BEGIN; LOCK TABLE ${table} IN SHARE MODE`);
    const { env } = server.deployment;
    const { child, ended } = launch([process.execPath, INSULA, "tenant", "move", server.name, database], {
      env,
    });
    const waiting = `SELECT FROM pg_locks WHERE NOT granted AND relation = '${table}'::regclass`;
    await eventually(async () => (await blocker.query(waiting)).rowCount > 0);
    await meanwhile();
    child.kill("SIGKILL");
    await ended;
  } finally {
    await blocker.end();
  }
}

test("a move that is killed while it copies leaves the tenant whole where it was", async () => {
  await killMoveAt("room_state", "second", async () => {
    expect((await life.alice.request("GET", "/account/whoami")).status).toBe(503);
    expect(await operator.get(target)).toMatchObject({ status: "moving", database: "main" });
    expect(await lastTask()).toMatchObject({
      state: "running",
      step: "copying rows",
      total: expect.any(Number),
    });
    expect((await operator.request("PUT", target, { body: {} })).status).toBe(409);
    expect((await operator.request("DELETE", target, { query: { confirm: server.name } })).status).toBe(409);
    await peer.register();
  });
  await eventually(async () =>
    expect(await lastTask()).toMatchObject({ state: "failed", error: expect.stringMatching(/stopped/) }),
  );
  await expectOnlyOn("main");
  await life.expectCarriesOn();
});

test("a handle that has not heard of a move can store nothing behind it", async () => {
  const sealer = createSealer((await storageOf(server.deployment)).secretKey);
  const store = await openStore({ url: urls.main, poolSize: 2, logger: recordingLogger().logger, sealer });
  const stale = () => store.forTenant({ id, database: "main" });
  const write = sql`INSERT INTO registration_tokens (tenant_id, token) VALUES ($tenant, 'late')`;
  const ways = [
    (db) => db.run(write),
    (db) => db.transaction("name", (tx) => tx.run(write)),
    (db) => db.groupCommit(async () => {}).commit({ changes: [], statements: [write] }),
  ];
  try {
    expect(await move("second")).toMatchObject({ state: "done", source: "main", target: "second" });
    for (const way of ways) await expect(way(await stale())).rejects.toBeInstanceOf(TenantAwayError);
  } finally {
    await store.close();
  }
  await expectOnlyOn("second");
});

test("on the other database, tokens, media, federation and jobs carry on", async () => {
  await life.expectCarriesOn();
  expect((await operator.get(target)).usage).toMatchObject({ users: 1, media_bytes: 200_000 });
  expect((await operator.request("DELETE", "/databases/second")).status).toBe(409);
  expect((await operator.request("PUT", target, { body: { database: "main" } })).status).toBe(409);
});

async function whileSecondIsDown(meanwhile) {
  const allow = (allowed) => queryDatabase(server, `ALTER DATABASE second ALLOW_CONNECTIONS ${allowed}`);
  await allow(false);
  try {
    await queryDatabase(
      server,
      "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = 'second'",
    );
    await meanwhile();
  } finally {
    await allow(true);
  }
}

test("while that database is down, only its own tenants are, and they come back with it", async () => {
  const [friend] = life.friends;
  await whileSecondIsDown(async () => {
    expect((await life.alice.request("POST", "/createRoom", { body: {} })).status).toBe(503);
    expect((await operator.get("/databases")).databases).toMatchObject([{ name: "main" }, { bytes: null }]);
    expect(await operator.get(target)).not.toHaveProperty("usage");
    // A job, which is looked for in every database, carries a new name to the user's rooms.
    const roomId = await friend.createRoom();
    await friend.put(path`/profile/${friend.userId}/displayname`, { displayname: "Still here" });
    const member = path`/rooms/${roomId}/state/m.room.member/${friend.userId}`;
    await eventually(async () => expect((await friend.get(member)).displayname).toBe("Still here"));
  });
  await life.alice.syncUntil((sync) => JSON.stringify(sync).includes("Still here"));
  await life.catchUp();
  await life.expectCarriesOn();
});

test("a move that is killed after the switch is finished by the servers", async () => {
  await killMoveAt("room_state", "main", () => life.alice.get("/account/whoami"));
  await eventually(async () => expect((await lastTask()).state).toBe("done"));
  await expectOnlyOn("main");
  await life.expectCarriesOn();
});

test("across moves under load, every write is stored or gets a 503, and a waiting sync misses nothing", async () => {
  const bob = await server.register();
  const roomId = await bob.createRoom();
  const [said, filters, heard] = [[], [], []];
  let since = (await bob.sync()).next_batch;
  let isOver = false;

  async function repeat(request, keep) {
    for (let n = 0; !isOver; n++) {
      const reply = await request(n);
      expect([200, 503]).toContain(reply.status);
      if (reply.status === 200) keep(reply.body, n);
    }
  }
  const filter = { room: { timeline: { limit: 1000 } } };
  const hear = (sync) => ((since = sync.next_batch), heard.push(...bodiesOf(timelineOf(sync, roomId))));
  const say = (n) =>
    bob.request("PUT", path`/rooms/${roomId}/send/m.room.message/${n}`, {
      body: { msgtype: "m.text", body: `${n}` },
    });
  const upload = (n) =>
    bob.request("POST", path`/user/${bob.userId}/filter`, { body: { event_fields: [`${n}`] } });
  const writing = Promise.all([
    repeat(say, (_, n) => said.push(`${n}`)),
    repeat(upload, ({ filter_id }) => filters.push(filter_id)),
  ]);
  const hearing = repeat(
    () => bob.request("GET", "/sync", { query: { since, filter, timeout: 60_000 } }),
    hear,
  );

  try {
    for (const database of ["second", "main"]) {
      await move(database);
      const before = said.length;
      await eventually(() => said.length > before && heard.includes(said[before]));
    }
  } finally {
    isOver = true;
  }
  await writing;
  await bob.say(roomId, "last");
  await hearing;
  hear(await bob.sync({ since, filter }));
  expect(bodiesOf(await historyOf(bob, roomId))).toEqual(expect.arrayContaining(said));
  expect(heard).toEqual(bodiesOf(await historyOf(bob, roomId)));
  for (const filterId of filters.slice(-20)) await bob.get(path`/user/${bob.userId}/filter/${filterId}`);
});

test("what a tenant queues after a move is numbered after what it had queued", async () => {
  const queue = (seq) => `
    INSERT INTO outbound_edus (tenant_id, seq, destination, json) OVERRIDING SYSTEM VALUE
    VALUES (${id}, ${seq}, 'nowhere', '{}') RETURNING seq`;
  await queryDatabase(server, queue(1_000_000));
  await move("second");
  const client = await connectTo(urls.second);
  const { rows } = await client.query(queue("DEFAULT")).finally(() => client.end());
  expect(Number(rows[0].seq)).toBeGreaterThan(1_000_000);
});

test("a task waits for a process that is only looking for an abandoned one", async () => {
  const looker = await connectTo(urls.main);
  await looker.query("SELECT pg_advisory_lock(-1, $1)", [id]);
  const moved = move("main");
  const waiting = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = $1 AND NOT granted";
  await eventually(async () => (await looker.query(waiting, [id])).rowCount > 0).finally(() => looker.end());
  expect((await moved).state).toBe("done");
});

test("a new tenant can be placed on the other database, and deleted from it", async () => {
  const name = newServerName();
  await operator.put(`/tenants/${name}`, { database: "second", registration: "open" });
  const replica = server.deployment.replicas.find(({ services }) => services.includes("client-api"));
  await (await throughReplica(replica, name).register()).createRoom();
  const newId = await tenantIdOf({ name, deployment: server.deployment });
  expect((await rowsOfTenant(urls.second, newId)).rooms).toHaveLength(1);
  expect(await rowsOfTenant(urls.main, newId)).not.toHaveProperty("log_heads");

  const { stdout } = await insula(["database", "list"], { env: server.deployment.env });
  expect(stdout).toMatch(/^second +127\.0\.0\.1:\d+\/second +1 +[\d.]+ MB$/m);
  await operator.delete(`/tenants/${name}`, { confirm: name, wait: true });
  expect(await rowsOfTenant(urls.second, newId)).toEqual({});
});

const deletion = (name, query) =>
  operator.request("DELETE", `/tenants/${name}`, { query: { confirm: name, wait: true, ...query } });
const listed = async (search) => (await operator.get("/tenants", { search })).tenants;

test("a tenant whose deletion waits for its database is listed until that is back", async () => {
  const name = newServerName();
  await operator.put(`/tenants/${name}`, { database: "second" });
  await whileSecondIsDown(async () => {
    expect((await deletion(name)).status).toBe(503);
    expect(await listed(name)).toMatchObject([{ server_name: name, status: "deleting" }]);
  });
  await eventually(async () => expect(await listed(name)).toEqual([]));
});

test("a database that is down holds up the deletion only of a tenant that it may hold rows of", async () => {
  const [stranger, visitor] = [newServerName(), newServerName()];
  for (const name of [stranger, visitor]) await operator.put(`/tenants/${name}`);
  await whileSecondIsDown(async () => {
    expect((await deletion(stranger)).body).toMatchObject({ state: "done" });
    const failing = { body: { database: "second" }, query: { wait: true } };
    expect((await operator.request("POST", `/tenants/${visitor}/move`, failing)).status).toBe(503);
    expect((await deletion(visitor)).status).toBe(503);
  });
  await eventually(async () => expect(await listed(visitor)).toEqual([]));
});

test("a tenant whose database is lost can be deleted, and brought back from its archive", async () => {
  const name = newServerName();
  await operator.put(`/tenants/${name}`, { database: "second", registration: "open" });
  const replica = server.deployment.replicas.find(({ services }) => services.includes("client-api"));
  const alice = await throughReplica(replica, name).register();
  const media = operatorOf(server.deployment, "media");
  const archive = await media.get(`/tenants/${name}/export`);
  await whileSecondIsDown(async () => {
    expect((await deletion(name)).status).toBe(503);
    const { env } = server.deployment;
    const run = await insula(["tenant", "delete", name, "--confirm", name, "--database-lost"], { env });
    expect(run).toMatchObject({ status: 0 });
    await eventually(async () => expect(await listed(name)).toEqual([]));
    const { entries } = await operator.get("/audit", { server_name: name, limit: 1 });
    expect(entries).toMatchObject([{ action: "tenant.delete", details: { rows_left_on: "second" } }]);
    await media.post("/imports", archive);
    expect((await alice.get("/account/whoami")).user_id).toBe(alice.userId);
  });
});

test("a database that is said to be lost, but answers, has the tenant's rows deleted", async () => {
  const name = newServerName();
  await operator.put(`/tenants/${name}`, { database: "second" });
  const newId = await tenantIdOf({ name, deployment: server.deployment });
  expect((await deletion(name, { database_lost: true })).body).toMatchObject({ state: "done" });
  expect(await rowsOfTenant(urls.second, newId)).toEqual({});
});

test("a database is refused if it is in other use, and can be given up once it is empty", async () => {
  const refusal = async (name, url) =>
    (await operator.request("PUT", `/databases/${name}`, { body: { url } })).body.error;
  const taken = await createDatabase(server.deployment, "taken");
  const client = await connectTo(taken);
  await client.query("CREATE TABLE users ()").finally(() => client.end());
  expect(await refusal("third", taken)).toMatch(/other tables/);
  expect(await refusal("third", urls.main)).toMatch(/the main database/);
  expect(await refusal("third", urls.second)).toMatch(/another name/);
  expect(await refusal("third", `${taken}_not`)).toMatch(/Cannot use the database at .*does not exist/);
  expect((await operator.request("POST", `${target}/move`, { body: { database: "third" } })).status).toBe(
    404,
  );
  expect((await operator.delete("/databases/second")).databases).toMatchObject([{ name: "main" }]);
});
