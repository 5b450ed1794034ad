import { once } from "node:events";
import { createServer } from "node:tls";
import { randomString, StartupError, systemClock, UnavailableError } from "@insula/runtime";
import { jest } from "@jest/globals";
import { createClient } from "redis";
import { eventually } from "../../../test/support/eventually.ts";
import { recordingLogger } from "../../../test/support/recording-logger.ts";
import { findServer, freePort, startRedis } from "../../../test/support/servers.ts";
import { connectRedisCache, createMemoryCache } from "./index.ts";

const withRedis = findServer("redis-server") ? describe : describe.skip;
const HOUR = 3_600_000;

let opened = [];
afterEach(async () => {
  for (const close of opened.toReversed()) await close();
  opened = [];
});

async function connect(url, namespace = "test") {
  const cache = await connectRedisCache({ url, namespace, logger: recordingLogger().logger });
  opened.push(() => cache.close());
  return cache;
}

async function writeEveryKind(tenant) {
  await tenant.raiseHead(5);
  await tenant.set("k", "value", HOUR);
  await tenant.setField("k", "field", "value", HOUR);
  await tenant.takeToken("k", { perSecond: 0.001, burst: 1 });
  await tenant.setTimer("k", "member", 1);
}

function contract(open) {
  let cache;
  let tenant;
  beforeEach(async () => {
    cache = await open();
    tenant = cache.scoped("1");
  });

  test("the head starts unknown and only rises, within one epoch", async () => {
    const { epoch, position } = await tenant.readHead();
    expect(position).toBe(0);
    await Promise.all([9, Number.MAX_SAFE_INTEGER, 10].map((next) => tenant.raiseHead(next)));
    expect(await cache.scoped("1").readHead()).toEqual({ epoch, position: Number.MAX_SAFE_INTEGER });
  });

  test("a forgotten head has a new epoch, even when a writer raises it before anyone reads", async () => {
    await tenant.raiseHead(9);
    const before = await tenant.readHead();
    await tenant.forgetHead();
    await tenant.raiseHead(3);
    const after = await tenant.readHead();
    expect(after.position).toBe(3);
    expect(after.epoch).not.toBe(before.epoch);
  });

  test("clearing a tenant removes its keys of every kind, and no other's", async () => {
    const [wild, longer] = [cache.scoped("*"), cache.scoped("11")];
    for (const each of [tenant, wild, longer]) await writeEveryKind(each);
    await Promise.all([tenant.clear(), wild.clear()]);
    const held = async (each) => [
      (await each.readHead()).position,
      await each.get("k"),
      (await each.fields("k")).size,
      (await each.takeToken("k", { perSecond: 0.001, burst: 1 })) > 0,
      await each.takeDueTimers("k", 2, 1),
    ];
    for (const each of [tenant, wild]) expect(await held(each)).toEqual([0, undefined, 0, false, []]);
    expect(await held(longer)).toEqual([5, "value", 1, true, ["member"]]);
  });

  test("a value is stored, replaced and deleted", async () => {
    await tenant.set("k", "", HOUR);
    expect(await tenant.get("k")).toBe("");
    await tenant.set("k", "é\u0000\r\n", HOUR + 0.5);
    expect(await tenant.get("k")).toBe("é\u0000\r\n");
    await tenant.delete("k");
    expect(await tenant.get("k")).toBeUndefined();
  });

  test("only one of several callers sets an absent value", async () => {
    const won = await Promise.all(["a", "b", "c"].map((value) => tenant.setIfAbsent("k", value, HOUR)));
    expect(won).toEqual([true, false, false]);
    expect(await tenant.get("k")).toBe("a");
  });

  test("values expire, and a hash expires whole", async () => {
    await tenant.set("a", "1", 5);
    await tenant.setIfAbsent("b", "1", 5);
    await tenant.setField("c", "old", "1", HOUR);
    await tenant.setField("c", "new", "1", 5);
    await eventually(async () => {
      const left = [await tenant.get("a"), await tenant.get("b"), await tenant.fields("c")];
      expect(left).toEqual([undefined, undefined, new Map()]);
    });
  });

  test("a hash holds fields of any name, and several hashes are read in order", async () => {
    await tenant.setField("a", "__proto__", "1", HOUR);
    await tenant.setField("a", "gone", "2", HOUR);
    await tenant.setField("b", "constructor", "3", HOUR);
    expect([await tenant.deleteField("a", "gone"), await tenant.deleteField("a", "gone")]).toEqual([
      true,
      false,
    ]);

    const [a, b] = [new Map([["__proto__", "1"]]), new Map([["constructor", "3"]])];
    expect(await tenant.fields("a")).toEqual(a);
    expect(await tenant.fieldsOfMany(["b", "none", "a"])).toEqual([b, new Map(), a]);
    expect(await tenant.fieldsOfMany([])).toEqual([]);
    expect([await tenant.fieldNames("a"), await tenant.fieldNames("none")]).toEqual([["__proto__"], []]);
    expect(await tenant.pickFields("a", ["missing", "__proto__"])).toEqual(a);
    expect(await tenant.pickFields("a", [])).toEqual(new Map());
    await tenant.delete("a");
    expect(await tenant.fields("a")).toEqual(new Map());
  });

  test("a bucket grants exactly its burst to concurrent callers, then says how long to wait", async () => {
    const rate = { perSecond: 0.001, burst: 3 };
    const waits = await Promise.all(Array.from({ length: 5 }, () => tenant.takeToken("k", rate)));
    expect(waits.map((wait) => Math.ceil(wait / 100_000))).toEqual([0, 0, 0, 10, 10]);
  });

  test("an empty bucket refills", async () => {
    const rate = { perSecond: 50, burst: 200 };
    const waits = await Promise.all(Array.from({ length: 1000 }, () => tenant.takeToken("k", rate)));
    expect(Math.max(...waits)).toBeGreaterThan(0);
    // The key outlives this wait, so the token cannot come from its expiry.
    await eventually(async () => expect(await tenant.takeToken("k", rate)).toBe(0), 3000);
  });

  test("due timers are taken earliest first, and a timer can be moved", async () => {
    const timers = { late: 31, third: 30, first: 10, second: 20, moved: 1 };
    for (const [member, dueAt] of Object.entries(timers)) await tenant.setTimer("q", member, dueAt);
    await tenant.setTimer("q", "moved", 40);

    expect(await tenant.takeDueTimers("q", 9, 10)).toEqual([]);
    const takers = [1, 2, 3].map(() => tenant.takeDueTimers("q", 30, 2));
    expect(await Promise.all(takers)).toEqual([["first", "second"], ["third"], []]);
    expect(await tenant.takeDueTimers("q", 40, 10)).toEqual(["late", "moved"]);
  });

  test("one tenant sees nothing of another", async () => {
    await writeEveryKind(tenant);
    const other = cache.scoped("2");
    expect((await other.readHead()).position).toBe(0);
    expect(await other.get("k")).toBeUndefined();
    expect(await other.fields("k")).toEqual(new Map());
    expect(await other.takeToken("k", { perSecond: 0.001, burst: 1 })).toBe(0);
    expect(await other.takeDueTimers("k", 1, 1)).toEqual([]);

    await tenant.set("x:value:y", "secret", HOUR);
    expect(await cache.scoped("1:value:x").get("y")).toBeUndefined();
  });
}

describe("in memory", () => {
  contract(() => createMemoryCache({ clock: systemClock }));

  test("the least recently used keys make room, and a hash counts as it grows", async () => {
    const tenant = createMemoryCache({ clock: systemClock, maxBytes: 100_000 }).scoped("1");
    const text = "x".repeat(10_000);
    await tenant.set("unused", text, HOUR);
    await tenant.set("used", text, HOUR);
    await tenant.get("used");
    for (const field of ["a", "a", "a", "b", "c"]) await tenant.setField("hash", field, text, HOUR);
    expect(await tenant.get("unused")).toBeUndefined();
    expect(await tenant.get("used")).toBe(text);
  });

  test("a token is granted after exactly the wait that was named", async () => {
    let now = 1_800_000_000_000;
    const tenant = createMemoryCache({ clock: { now: () => now } }).scoped("1");
    const take = () => tenant.takeToken("k", { perSecond: 0.3, burst: 2 });
    expect([await take(), await take(), await take()]).toEqual([0, 0, 3334]);
    now += 3333;
    expect(await take()).toBe(1);
    now += 1;
    expect(await take()).toBe(0);
  });
});

withRedis("in Redis", () => {
  let server;
  beforeAll(async () => {
    server = await startRedis();
  });
  afterAll(() => server.stop());

  contract(() => connect(server.url, randomString(8)));

  async function ownServer(args) {
    const own = await startRedis(args);
    opened.push(() => own.stop());
    return own;
  }

  async function operator(url) {
    const client = await createClient({ url }).connect();
    opened.push(() => client.destroy());
    return client;
  }

  test("processes agree within a namespace, and every key is under it and expires", async () => {
    const { url } = await ownServer();
    const tenant = (await connect(url)).scoped("7");
    await writeEveryKind(tenant);
    expect(await (await connect(url)).scoped("7").readHead()).toEqual(await tenant.readHead());
    expect(await (await connect(url, "other")).scoped("7").get("k")).toBeUndefined();

    const redis = await operator(url);
    const keys = await redis.keys("*");
    expect(keys).toHaveLength(6);
    for (const key of keys) {
      expect(key).toMatch(/^insula:test:(7:|generation$)/);
      expect(await redis.pTTL(key)).toBeGreaterThan(0);
    }
  });

  test("a flush starts a new epoch", async () => {
    const tenant = (await connect(server.url)).scoped("1");
    await tenant.raiseHead(5);
    const before = await tenant.readHead();
    await (await operator(server.url)).flushAll();
    expect(await tenant.readHead()).toEqual({ position: 0, epoch: expect.not.stringMatching(before.epoch) });
  });

  test("commands fail while the server is down, are not sent later, and work after a restart", async () => {
    const own = await ownServer();
    const cache = await connect(own.url);
    const tenant = cache.scoped("1");
    await own.stop();
    await expect(tenant.set("k", "lost", HOUR)).rejects.toThrow(UnavailableError);
    await expect(tenant.set("k", "lost", HOUR)).rejects.toThrow(UnavailableError);
    expect(cache.connected).toBe(false);

    await own.restart();
    await eventually(() => expect(cache.connected).toBe(true));
    expect(await tenant.get("k")).toBeUndefined();
  });

  test("a head that went back to a snapshot has a new epoch", async () => {
    const own = await ownServer();
    const tenant = (await connect(own.url)).scoped("1");
    await tenant.raiseHead(5);
    const before = await tenant.readHead();
    const redis = await createClient({ url: own.url }).connect();
    await redis.sendCommand(["SAVE"]);
    redis.destroy();
    await tenant.raiseHead(9);

    await own.restart();
    const after = await eventually(() => tenant.readHead());
    expect(after).toEqual({ position: 5, epoch: expect.not.stringMatching(before.epoch) });
  });

  test("a writer that is slower than a reader to notice a restart does not leave it an old head", async () => {
    const own = await ownServer();
    // With no timer, nothing but its own write can make the writer reconnect.
    const timers = jest.spyOn(globalThis, "setInterval").mockReturnValue(setTimeout(() => {}));
    const writer = await connect(own.url).finally(() => timers.mockRestore());
    await own.restart();
    const reader = (await connect(own.url)).scoped("1");
    const before = await reader.readHead();

    await expect(writer.scoped("1").raiseHead(1)).rejects.toThrow(UnavailableError);
    expect((await reader.readHead()).epoch).not.toBe(before.epoch);
  });

  test("a silent server fails commands, and the return of the writer gives every reader a new epoch", async () => {
    const own = await ownServer();
    const [writer, reader] = [await connect(own.url), await connect(own.url)];
    const before = await reader.scoped("1").readHead();

    own.pause();
    await expect(writer.scoped("1").raiseHead(1)).rejects.toThrow(UnavailableError);
    expect([writer.connected, reader.connected]).toEqual([false, true]);

    own.resume();
    await eventually(() => expect(writer.connected).toBe(true));
    expect((await reader.scoped("1").readHead()).epoch).not.toBe(before.epoch);
  });

  test.each([
    ["is full", "CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0"],
    ["lacks replicas", "CONFIG SET min-replicas-to-write 1", "CONFIG SET min-replicas-to-write 0"],
  ])("a head that was not raised because the server %s is never trusted again", async (_, refuse, accept) => {
    const { url } = await ownServer();
    const [writer, busy, idle] = [await connect(url), await connect(url), await connect(url)];
    const before = await idle.scoped("1").readHead();
    const redis = await operator(url);

    await redis.sendCommand(refuse.split(" "));
    await expect(writer.scoped("1").raiseHead(1)).rejects.toThrow(UnavailableError);
    await expect(busy.scoped("1").readHead()).rejects.toThrow(UnavailableError);

    await redis.sendCommand(accept.split(" "));
    await eventually(() => expect(writer.connected).toBe(true));
    expect((await idle.scoped("1").readHead()).epoch).not.toBe(before.epoch);
  });

  test("a process that only reads leaves a server that has become a replica", async () => {
    const { url } = await ownServer();
    const cache = await connect(url);
    await cache.scoped("1").readHead();
    await (await operator(url)).sendCommand(["REPLICAOF", "127.0.0.1", new URL(server.url).port]);
    await expect(cache.scoped("1").readHead()).rejects.toThrow(UnavailableError);
    expect(cache.connected).toBe(false);
  });

  test("a TLS server is told which name was asked for", async () => {
    const names = [];
    const tls = createServer({ SNICallback: (name, done) => (names.push(name), done(new Error("refused"))) });
    opened.push(() => tls.close());
    await once(tls.listen(0, "127.0.0.1"), "listening");
    await expect(connect(`rediss://localhost:${tls.address().port}`)).rejects.toThrow(StartupError);
    expect(names).toEqual(["localhost"]);
  });

  test("a password in the URL is used, and a wrong or missing one stops the start", async () => {
    const { url } = await ownServer(["--requirepass", "p@ss/word"]);
    expect((await connect(url.replace("//", "//:p%40ss%2Fword@"))).connected).toBe(true);
    await expect(connect(url)).rejects.toThrow(/^Cannot connect to Redis at 127.0.0.1:\d+ \(NOAUTH/);
    const error = await connect(url.replace("//", "//:sesame@")).catch((thrown) => thrown);
    expect(error.message).toContain("WRONGPASS");
    expect(error.message).not.toContain("sesame");
  });

  test("an unreachable server at start is named", async () => {
    const host = `127.0.0.1:${await freePort()}`;
    await expect(connect(`redis://${host}`)).rejects.toEqual(
      new StartupError(
        `Cannot connect to Redis at ${host} (connect ECONNREFUSED ${host}): check INSULA_REDIS_URL`,
      ),
    );
  });
});
