// What the drivers of Postgres and NATS do not see to by themselves.
import { once } from "node:events";
import { connect, createServer, Socket } from "node:net";
import { PassThrough, Transform } from "node:stream";
import { jest } from "@jest/globals";
import { z } from "zod";
import { connectNatsBus, topic } from "../../packages/bus/src/index.ts";
import { deferred, UnavailableError } from "../../packages/runtime/src/index.ts";
import { openDatabase } from "../../packages/store/src/databases/database.ts";
import { claimDatabase, DuplicateError, sql } from "../../packages/store/src/index.ts";
import { TenantDb } from "../../packages/store/src/tenant-db.ts";
import { createDatabase, queryDatabase } from "../support/database.ts";
import { eventually, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { recordingLogger } from "../support/recording-logger.ts";
import { startRelay } from "../support/relay.ts";
import { withServers } from "../support/servers.ts";

withServers("with real Postgres, NATS and Redis", () => {
  const { replica, tenantOn, deployment } = usePlatforms();
  const { logger } = recordingLogger();
  const query = (text) => queryDatabase({ deployment: deployment() }, text);
  const opened = [];
  afterEach(async () => {
    for (const close of opened.splice(0).toReversed()) await close();
  });

  /** Gives a URL that leads through a relay, and each connection to it. Those that `holds` picks are left waiting. */
  async function relayTo(target, holds = () => false) {
    const url = new URL(target);
    const behind = { host: url.hostname, port: url.port };
    const links = [];
    const relay = createServer((client) => {
      const server = connect(behind);
      const link = {
        client,
        join: () => client.pipe(server).pipe(client),
        silence: () => [client, server].forEach((socket) => socket.unpipe().pause()),
        cut: () => [client, server].forEach((socket) => socket.destroy()),
      };
      for (const socket of [client, server]) socket.on("error", link.cut);
      if (!holds(links.length)) link.join();
      links.push(link);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    opened.push(() => (links.forEach(({ cut }) => cut()), relay.close()));
    url.host = `127.0.0.1:${relay.address().port}`;
    return { url: url.href, links };
  }

  async function postgresThrough(filter) {
    const relay = await startRelay(filter);
    opened.push(() => relay.stop());
    const url = new URL(deployment().env.INSULA_DATABASE_URL);
    [relay.target, url.port] = [url.port, relay.port];
    return url.href;
  }

  describe("Postgres", () => {
    const nonce = (value) => sql`INSERT INTO registration_nonces VALUES ($tenant, ${value}, ${2 ** 50})`;
    const nonces = sql`SELECT nonce FROM registration_nonces WHERE tenant_id = $tenant`;

    test(
      "a replica that loses Postgres at any step of starting waits for it",
      async () => {
        const steps = new Set([
          "server_encoding",
          "pg_advisory_xact_lock",
          "FROM tenants LIMIT 1",
          "pg_try_advisory",
        ]);
        const cutAt = (chunk) => [...steps].some((step) => chunk.includes(step) && steps.delete(step));
        const url = await postgresThrough((client) => {
          client.on("data", (chunk) => cutAt(chunk) && client.destroy());
          return new PassThrough();
        });
        const patient = { ...deployment().env, INSULA_DATABASE_URL: url, INSULA_WAIT_SECONDS: "60" };

        const started = await startDeployment({ services: ["identity"], replicas: 1, env: patient });
        await started.stop();
        expect([...steps]).toEqual([]);
      },
      START_TIMEOUT_MS,
    );

    test("a connection that is ended as it is accepted is an outage, and no crash", async () => {
      const fields = "SFATAL\0C57P01\0Mterminating connection\0\0";
      const farewell = Buffer.from(`E\0\0\0${String.fromCharCode(fields.length + 4)}${fields}`);
      const transform = (chunk, _, pass) =>
        pass(null, chunk.includes("Z\0\0\0\x05I") ? Buffer.concat([chunk, farewell]) : chunk);
      const url = await postgresThrough(() => new Transform({ transform }));
      await expect(claimDatabase(url, false, logger)).rejects.toThrow(UnavailableError);
    });

    test("a transaction in which a statement failed is not reported as committed", async () => {
      const [tenant] = await tenantOn(await replica());
      const careless = tenant.db.transaction("nonces", async (tx) => {
        await tx.run(nonce("a"));
        await tx.run(nonce("a")).catch(() => undefined);
      });
      await expect(careless).rejects.toThrow(DuplicateError);
      expect(await tenant.db.rows(nonces)).toEqual([]);
    });

    test("a transaction sees what the one before it wrote, whatever the database's default isolation", async () => {
      const url = await createDatabase(deployment(), "strict");
      await query("ALTER DATABASE strict SET default_transaction_isolation = 'repeatable read'");
      const env = { INSULA_DATABASE_URL: url };
      const [first, second] = await tenantOn(await replica(env), await replica(env));
      const begun = deferred();
      const writing = first.db.transaction("nonces", async (tx) => {
        await tx.run(nonce("a"));
        begun.resolve();
        await eventually(async () => (await query("SELECT FROM pg_locks WHERE NOT granted")).length > 0);
      });
      await begun.promise;
      expect(await second.db.transaction("nonces", (tx) => tx.rows(nonces))).toEqual([{ nonce: "a" }]);
      await writing;
    });

    test.each([
      ["a statement", (db) => db.run(nonce("a"))],
      ["a transaction", (db) => db.transaction("nonces", (tx) => tx.run(nonce("a")))],
    ])("a connection to a server that has become read-only is replaced after %s fails", async (_, write) => {
      const database = await openDatabase({ url: deployment().env.INSULA_DATABASE_URL, poolSize: 1, logger });
      opened.push(() => database.close());
      const [{ id }] = await tenantOn(await replica());
      const db = new TenantDb(id, database);
      await database.connections.execute([{ text: "SET default_transaction_read_only = on", values: [] }]);
      await expect(write(db)).rejects.toThrow(UnavailableError);
      await write(db);
      expect(await db.rows(nonces)).toEqual([{ nonce: "a" }]);
    });

    test("a look-up of tenants fails, and the next one works, when Postgres goes silent", async () => {
      const { url, links } = await relayTo(deployment().env.INSULA_DATABASE_URL);
      const database = await openDatabase({ url, poolSize: 1, logger }, 1000);
      opened.push(() => database.close());
      const ask = () => database.source.query("SELECT 1 AS one");
      for (const link of links) link.silence();
      await expect(ask()).rejects.toThrow("it did not answer");
      expect(await ask()).toEqual([{ one: 1 }]);
    });

    test("both ends of every kind of connection look for a vanished peer within seconds", async () => {
      const probing = jest.spyOn(Socket.prototype, "setKeepAlive");
      opened.push(() => probing.mockRestore());
      const { store } = await replica({ INSULA_NATS_URL: "", INSULA_REDIS_URL: "" });
      const session = await store.openSession();
      opened.push(() => session.close());
      const idle = sql`SELECT current_setting('tcp_keepalives_idle') AS idle`;
      const seen = [
        await store.directory.first(idle),
        await session.queries.first(idle),
        ...(await store.databases.main.source.query(idle.parts[0])),
      ];
      expect(seen).toEqual([{ idle: "10" }, { idle: "10" }, { idle: "10" }]);
      expect(new Set(probing.mock.calls.map(String))).toEqual(new Set(["true,10000"]));
    });

    test("a server that must be alone takes its claim again after losing the connection", async () => {
      const direct = await createDatabase(deployment(), "claimed");
      const { url, links } = await relayTo(direct);
      opened.push(await claimDatabase(url, true, logger));
      const holders = () =>
        query(`SELECT pid FROM pg_locks JOIN pg_database d ON d.oid = database
               WHERE datname = 'claimed' AND locktype = 'advisory'`);
      const before = await holders();
      links[0].cut();
      await eventually(async () => {
        const now = await holders();
        expect(now).toHaveLength(1);
        expect(now).not.toEqual(before);
      });
      await expect(claimDatabase(direct, false, logger)).rejects.toThrow("Another Insula process");
    });
  });

  describe("NATS", () => {
    const news = topic("news", z.string());

    async function busAt(url) {
      const bus = await connectNatsBus({ url, namespace: "back-ends", logger });
      opened.push(() => bus.close());
      return bus;
    }

    test("a silent connection is replaced even though it has not taken all that was written", async () => {
      const { url, links } = await relayTo(deployment().env.INSULA_NATS_URL);
      const bus = await busAt(url);
      const heard = [];
      await bus.subscribe("1", news, (text) => heard.push(text));
      links[0].silence();
      for (let count = 0; count < 40; count++) bus.publish("2", news, "x".repeat(1_000_000));
      await eventually(() => (bus.publish("1", news, "again"), heard.length > 0));
      expect(links).toHaveLength(2);
    });

    test("an attempt to reconnect that timed out does not disturb the connection that followed it", async () => {
      const { url, links } = await relayTo(deployment().env.INSULA_NATS_URL, (index) => index === 1);
      const [bus, sender] = [await busAt(url), await busAt(deployment().env.INSULA_NATS_URL)];
      const heard = [];
      await bus.subscribe("1", news, (text) => heard.push(text));
      links[0].cut();
      await eventually(() => links.length === 3 && bus.connected);

      // The late attempt is greeted, and then dropped for saying nothing.
      links[1].client.end('INFO {"version":"2.9.0","max_payload":1048576}\r\n');
      await once(links[1].client.resume(), "close");
      await eventually(() => (sender.publish("1", news, "first"), heard.length > 0));
      // Each round trip gives a second connection time to be made.
      for (let count = 0; count < 50; count++) {
        sender.publish("1", news, `${count}`);
        await eventually(() => heard.includes(`${count}`));
      }
      expect(heard.filter((text) => text !== "first")).toHaveLength(50);
      expect(links).toHaveLength(3);
    });
  });
});
