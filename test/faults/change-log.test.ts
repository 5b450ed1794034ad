import { once } from "node:events";
import { connect, createServer } from "node:net";
import { deferred } from "../../packages/runtime/src/index.ts";
import {
  ConflictError,
  DuplicateError,
  guard,
  positionOf,
  readLog,
  sql,
} from "../../packages/store/src/index.ts";
import { Connections } from "../../packages/store/src/query/connections.ts";
import { localCache } from "../../packages/tenants/src/index.ts";
import { eventually } from "../support/index.ts";
import { usePlatforms } from "../support/platforms.ts";
import { recordingLogger } from "../support/recording-logger.ts";
import { withServers } from "../support/servers.ts";

withServers("with real Postgres, NATS and Redis", () => {
  const { replica, tenantOn, deployment } = usePlatforms();
  const DEAF = { INSULA_NATS_URL: "" };

  beforeAll(async () => {
    const { store } = await replica();
    await store.directory.run(sql`
      CREATE TABLE notes (tenant_id integer, key text, position bigint, PRIMARY KEY (tenant_id, key))`);
  });

  function note(key, ...more) {
    const change = { kind: "note", key };
    return {
      changes: [change],
      statements: [sql`INSERT INTO notes VALUES ($tenant, ${key}, ${positionOf(change)})`, ...more],
    };
  }

  function heardBy(tenant) {
    const heard = [];
    tenant.feed.listen({
      onChanges: (changes) => heard.push(...changes.map(({ key }) => key)),
      onReset: () => heard.push("reset"),
    });
    return heard;
  }

  const notesOf = (tenant) =>
    tenant.db.rows(
      sql`SELECT key, position, xmin::text FROM notes WHERE tenant_id = $tenant ORDER BY position`,
    );

  describe("the change log", () => {
    test("writers on two replicas share commits, leave no gap, and are heard in the same order by both", async () => {
      const tenants = await tenantOn(await replica(), await replica());
      const [start, heard] = [tenants[0].feed.position, tenants.map(heardBy)];
      await Promise.all(Array.from({ length: 400 }, (_, n) => tenants[n % 2].commit(note(`n${n}`))));
      await Promise.all(tenants.map((tenant) => tenant.catchUp()));

      const notes = await notesOf(tenants[0]);
      expect(notes.map(({ position }) => position - start)).toEqual(
        Array.from({ length: 400 }, (_, n) => n + 1),
      );
      expect(new Set(notes.map(({ xmin }) => xmin)).size).toBeLessThan(20);
      expect(heard).toEqual([notes.map(({ key }) => key), notes.map(({ key }) => key)]);
    });

    test("a write that fails takes no position and does not fail those in the same commit", async () => {
      const [tenant] = await tenantOn(await replica());
      const start = tenant.feed.position;
      const never = guard(sql`SELECT FROM notes WHERE tenant_id = $tenant AND false`);
      const unscoped = sql`SELECT FROM notes`;
      const writes = [note("a"), note("b"), note("a"), note("c", never), note("d", unscoped), note("e")];
      const outcomes = await Promise.allSettled(writes.map((write) => tenant.commit(write)));

      expect(outcomes.map(({ reason }) => reason?.constructor)).toEqual([
        undefined,
        undefined,
        DuplicateError,
        ConflictError,
        Error,
        undefined,
      ]);
      expect(outcomes[4].reason.message).toContain("$tenant");
      expect(await notesOf(tenant)).toMatchObject(
        ["a", "b", "e"].map((key, n) => ({ key, position: start + n + 1 })),
      );
    });

    test("a repeat is not told that it is one until the original has committed", async () => {
      const [tenant] = await tenantOn(await replica());
      const heard = heardBy(tenant);
      const writes = ["alone", "twice", "twice"].map((key) => tenant.commit(note(key)));
      const whenRefused = await writes[2].catch((error) => [error.constructor, ...heard]);
      expect(whenRefused).toEqual([DuplicateError, "alone", "twice"]);
    });

    test("a guard is not said to have failed until the write that made it fail has committed", async () => {
      const [tenant] = await tenantOn(await replica());
      const committed = [];
      const first = { ...note("first"), onCommit: () => committed.push("first") };
      const noFirst = sql`SELECT FROM notes WHERE tenant_id = $tenant AND key = 'first' HAVING count(*) = 0`;
      const writes = [note("alone"), first, note("second", guard(noFirst))].map((write) =>
        tenant.commit(write),
      );
      const whenRefused = await writes[2].catch((error) => [error.constructor, ...committed]);
      await Promise.allSettled(writes);
      expect(whenRefused).toEqual([ConflictError, "first"]);
    });

    test("text keeps U+0000 and the characters that stand for it, alone and in arrays", async () => {
      const [tenant] = await tenantOn(await replica());
      const texts = ["\0", "\x01", "\x01\x01", "\x01\x02", "\0\x02", "\x01\0", 'a"\\{,}', "NULL", ""];
      await Promise.all(texts.map((text) => tenant.commit(note(text))));
      expect((await notesOf(tenant)).map(({ key }) => key)).toEqual(texts);
      expect((await readLog(tenant.db, 1, 100)).changes.map(({ key }) => key)).toEqual(texts);
      const all = sql`SELECT array_agg(key ORDER BY position) AS keys FROM notes WHERE tenant_id = $tenant AND key = ANY (${texts}::text[])`;
      expect(await tenant.db.first(all)).toEqual({ keys: texts });
    });

    test("two replicas never hand out the same id", async () => {
      const tenants = await tenantOn(await replica(), await replica());
      const ids = await Promise.all(Array.from({ length: 5000 }, (_, n) => tenants[n % 2].db.nextId()));
      expect(new Set(ids).size).toBe(5000);
    });
  });

  describe("a replica that hears no announcements", () => {
    test("sees an acknowledged write at once, also when Redis was flushed or is down", async () => {
      const writing = await replica();
      const [writer, reader] = await tenantOn(writing, await replica(DEAF));
      const heard = heardBy(reader);
      const afterWriting = async (key, fault) => {
        await writer.commit(note(key));
        await fault?.();
        await reader.catchUp();
        return heard.at(-1);
      };
      expect(await afterWriting("plain")).toBe("plain");
      expect(await afterWriting("flushed", () => writer.cache.forgetHead())).toBe("flushed");
      await deployment().kill("redis");
      expect(await afterWriting("down")).toBe("down");
      await deployment().restart("redis");
      await eventually(() => writing.cache.connected);
      expect(await afterWriting("back")).toBe("back");
    });

    test("finds by itself the write of one that died before telling anyone", async () => {
      const [reader, writer] = await tenantOn(
        await replica(),
        await replica({ ...DEAF, INSULA_REDIS_URL: "" }),
      );
      const heard = heardBy(reader);
      await writer.commit(note("untold"));
      await eventually(() => expect(heard).toEqual(["untold"]));
    });

    test("sees a write that was never announced as soon as a repeat of it is answered", async () => {
      const mute = await replica({ ...DEAF, INSULA_REDIS_URL: "" });
      const [reader, repeater, writer] = await tenantOn(await replica(DEAF), await replica(DEAF), mute);
      const heard = heardBy(reader);
      await writer.commit(note("sent"));
      await expect(repeater.commit(note("sent"))).rejects.toThrow(DuplicateError);
      await reader.catchUp();
      expect(heard).toEqual(["sent"]);

      await writer.commit(note("signed out"));
      await repeater.commit({ changes: [], statements: [] });
      await reader.catchUp();
      expect(heard).toEqual(["sent", "signed out"]);
    });

    test("forgets what it cached when the changes that it missed have been trimmed", async () => {
      const writing = await replica();
      const [writer, reader] = await tenantOn(writing, await replica(DEAF));
      const cache = localCache({ share: 0.01, sizeOf: () => 1 })(reader);
      cache.set("key", {});
      await writer.commit({
        changes: Array.from({ length: 10_050 }, () => ({ kind: "note" })),
        statements: [],
      });
      const oldest = async () => (await readLog(writer.db, 0, 1)).changes[0].position;

      await writing.store.sweep(0);
      expect(await oldest()).toBe(1);
      await writer.db.run(
        sql`UPDATE log_cursors SET position = ${writer.feed.position} WHERE tenant_id = $tenant`,
      );
      await writing.store.sweep(0);
      expect(await oldest()).toBe(writer.feed.position - 9999);
      await reader.catchUp();
      expect([reader.feed.position, cache.peek("key")]).toEqual([writer.feed.position, undefined]);
    });
  });

  test("a local cache does not keep what was loaded while a change outdated it", async () => {
    const [tenant] = await tenantOn(await replica());
    const cache = localCache({ share: 0.01, sizeOf: () => 1, onChange: ({ key }, own) => own.delete(key) })(
      tenant,
    );
    const slow = deferred();
    const loading = [
      cache.get("one", () => slow.promise),
      cache.getMany(["many"], async () => new Map([["many", await slow.promise]])),
    ];
    await Promise.all([tenant.commit(note("one")), tenant.commit(note("many"))]);
    slow.resolve({ age: "old" });
    await Promise.all(loading);
    expect([cache.peek("one"), cache.peek("many")]).toEqual([undefined, undefined]);
    await cache.get("one", async () => ({ age: "new" }));
    expect(cache.peek("one")).toEqual({ age: "new" });
  });

  test.each(["transaction", "withLock"])(
    "a crowd that waits in %s leaves connections for others",
    async (how) => {
      const one = await replica();
      const [[busy], [other]] = [await tenantOn(one), await tenantOn(one)];
      const [begun, finish] = [deferred(), deferred()];
      const hold = () => (begun.resolve(), finish.promise);
      const crowd = Array.from({ length: 30 }, () => busy.db[how]("one name", hold));
      await begun.promise;
      await expect(other.db[how]("one name", async () => "served").finally(finish.resolve)).resolves.toBe(
        "served",
      );
      await Promise.all(crowd);
    },
  );

  test.each(["transaction", "withLock"])(
    "a tenant busy in %s under many names leaves connections for others",
    async (how) => {
      const one = await replica();
      const [[busy], [other]] = [await tenantOn(one), await tenantOn(one)];
      const finish = deferred();
      const crowd = Array.from({ length: 30 }, (_, n) => busy.db[how](`name ${n}`, () => finish.promise));
      await expect(other.db[how]("a name", async () => "served").finally(finish.resolve)).resolves.toBe(
        "served",
      );
      await Promise.all(crowd);
    },
  );

  test("a tenant whose statements are stuck leaves connections for others, and for its own commits", async () => {
    const one = await replica();
    const [[busy], [other]] = [await tenantOn(one), await tenantOn(one)];
    const [begun, finish] = [deferred(), deferred()];
    const holder = busy.db.withLock("stuck", () => (begun.resolve(), finish.promise));
    await begun.promise;
    const crowd = Array.from({ length: 30 }, () =>
      busy.db.run(sql`SELECT pg_advisory_xact_lock($tenant, hashtext('stuck'))`),
    );
    const served = Promise.all([notesOf(other), busy.commit(note("meanwhile"))]);
    await expect(served.finally(finish.resolve)).resolves.toHaveLength(2);
    await Promise.all([holder, ...crowd]);
  });

  test("a statement fails, and the next one works, when Postgres goes silent without hanging up", async () => {
    const url = new URL(deployment().env.INSULA_DATABASE_URL);
    const postgres = { host: url.hostname, port: url.port };
    const links = [];
    const relay = createServer((client) => {
      links.push(client.pipe(connect(postgres)));
      links.at(-1).pipe(client);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    url.host = `127.0.0.1:${relay.address().port}`;
    const connections = new Connections(url.href, 1, recordingLogger().logger, 2000);
    const ask = () => connections.execute([{ text: "SELECT 1 AS one", values: [] }]);

    await ask();
    links[0].unpipe();
    expect((await ask()).error.message).toBe("it did not answer");
    expect(await ask()).toEqual({ results: [[{ one: 1 }]] });
    await connections.close();
    links[0].destroy();
    relay.close();
  });

  describe("the schema", () => {
    test("indexes every expiry", async () => {
      const { store } = await replica();
      const unindexed = await store.directory.rows(sql`
        SELECT relname::text FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND attname = 'expires_at'
        WHERE relkind = 'r' AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indkey[0] = a.attnum)`);
      expect(unindexed).toEqual([]);
    });

    test("loses its expired rows, and only those, to the sweeper", async () => {
      const one = await replica();
      const [tenant] = await tenantOn(one);
      await tenant.db.run(sql`
        INSERT INTO to_device_transactions (tenant_id, key, expires_at) SELECT $tenant, n::text, n FROM generate_series(1, 6000) n`);
      await one.store.sweep(5999);
      expect(
        await tenant.db.rows(
          sql`SELECT key FROM to_device_transactions WHERE tenant_id = $tenant ORDER BY key`,
        ),
      ).toEqual([{ key: "5999" }, { key: "6000" }]);
    });

    test("is migrated once by replicas that start together, and is refused if it is too new", async () => {
      await (await replica()).store.directory.run(sql`CREATE DATABASE fresh`);
      const url = Object.assign(new URL(deployment().env.INSULA_DATABASE_URL), { pathname: "/fresh" });
      const env = { INSULA_DATABASE_URL: url.href };
      const replicas = await Promise.all([replica(env), replica(env), replica(env)]);
      expect(replicas.filter(({ store }) => store.migrated.length > 0)).toHaveLength(1);
      await replicas[0].store.directory.run(
        sql`INSERT INTO migrations (timestamp, name) VALUES (9999, 'future-0000000009999')`,
      );
      await expect(replica(env)).rejects.toThrow(/newer Insula \(future/);
    });
  });
});
