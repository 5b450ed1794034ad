import tls from "node:tls";
import { jest } from "@jest/globals";
import { MatrixError } from "@insula/protocol";
import { deferred, StartupError, UnavailableError, withinRequest } from "@insula/runtime";
import { z } from "zod";
import { selfSignedCertificate } from "../../../test/support/certificate.ts";
import { eventually } from "../../../test/support/eventually.ts";
import { recordingLogger } from "../../../test/support/recording-logger.ts";
import { findServer, freePort, startNats } from "../../../test/support/servers.ts";
import { temporaryFiles } from "../../../test/support/temporary-files.ts";
import { call, connectNatsBus, createMemoryBus, topic } from "./index.ts";

const withNats = findServer("nats-server") ? describe : describe.skip;

const news = topic("room.news", z.object({ text: z.string() }));
const barrier = topic("barrier", z.undefined());
// Far longer than a test may take, so that a prompt failure cannot be a time-out in disguise.
const shout = call({ name: "shout", request: z.string(), reply: z.string(), timeoutMs: 600_000 });
const HUGE = "é".repeat(600_000);

let log;
let opened = [];
beforeEach(() => {
  log = recordingLogger();
});
afterEach(async () => {
  for (const close of opened.toReversed()) await close();
  opened = [];
});

async function connect(url, namespace = "test") {
  const bus = await connectNatsBus({ url, namespace, logger: log.logger });
  opened.push(() => bus.close());
  return bus;
}

async function listen(bus, scope, options) {
  const heard = [];
  const end = await bus.subscribe(scope, news, ({ text }, from) => heard.push(`${from} ${text}`), options);
  return { heard, end };
}

/** Messages arrive in order, so once this one has, all that were published before it have too. */
async function settle(sender, receiver = sender) {
  const arrived = deferred();
  const end = await receiver.subscribe("all", barrier, arrived.resolve);
  sender.publish("all", barrier, undefined);
  await arrived.promise;
  end();
}

function contract(open) {
  let bus;
  beforeEach(async () => {
    bus = await open();
  });

  test("a subscriber hears its own scope, later and in order, and a star hears every scope", async () => {
    const [one, all] = [await listen(bus, "1"), await listen(bus, "*")];
    bus.publish("1", news, { text: "a" });
    bus.publish("2", news, { text: "b" });
    bus.publish("1", news, { text: "c\u0000" });
    expect(all.heard).toEqual([]);
    await settle(bus);
    expect(one.heard).toEqual(["1 a", "1 c\u0000"]);
    expect(all.heard).toEqual(["1 a", "2 b", "1 c\u0000"]);
  });

  test("fields that a newer version adds to a message, a request or a reply are ignored", async () => {
    const [older, newer] = [z.object({ text: z.string() }), z.object({ text: z.string(), mood: z.string() })];
    const echo = (shape) => call({ name: "echo", request: shape, reply: shape, timeoutMs: 600_000 });
    const { heard } = await listen(bus, "1");
    bus.publish("1", topic("room.news", newer), { text: "a", mood: "new" });
    await settle(bus);
    expect(heard).toEqual(["1 a"]);
    await bus.serve(echo(older), async (request) => ({ text: Object.keys(request).join(), mood: "new" }));
    expect(await bus.request("1", echo(older), { text: "a", mood: "new" })).toEqual({ text: "text" });
  });

  test("what a handler logs, and its failure, carry the id of the request that called it", async () => {
    await bus.serve(shout, async () => {
      log.logger.info("working");
      throw new Error("broken");
    });
    await expect(withinRequest("GET /", { id: "first" }, () => bus.request("1", shout, "a"))).rejects.toThrow(
      "failed",
    );
    await expect(bus.request("1", shout, "b")).rejects.toThrow("failed");
    expect(log.lines.map((line) => line.request_id)).toEqual(["first", "first", undefined, undefined]);
  });

  test("a scope stays text, whatever it holds", async () => {
    const scopes = ["a.b", ">", "a b\r\nPUB x 0", "%2E"];
    const [wild, all] = [await listen(bus, ">"), await listen(bus, "*")];
    for (const scope of scopes) bus.publish(scope, news, { text: "x" });
    await settle(bus);
    expect(wild.heard).toEqual(["> x"]);
    expect(all.heard).toEqual(scopes.map((scope) => `${scope} x`));
  });

  test("an ended subscription hears nothing more, not even what was on its way", async () => {
    const [ended, kept] = [await listen(bus, "1"), await listen(bus, "1")];
    bus.publish("1", news, { text: "a" });
    ended.end();
    ended.end();
    await settle(bus);
    expect([ended.heard, kept.heard]).toEqual([[], ["1 a"]]);
  });

  test("a queue group shares its messages, each heard once", async () => {
    const members = [await listen(bus, "*", { queue: "q" }), await listen(bus, "*", { queue: "q" })];
    const otherGroup = await listen(bus, "*", { queue: "other" });
    for (let i = 0; i < 100; i++) bus.publish("1", news, { text: String(i) });
    await settle(bus);
    expect(otherGroup.heard).toHaveLength(100);
    expect(members.flatMap(({ heard }) => heard).toSorted()).toEqual(otherGroup.heard.toSorted());
    expect(members.map(({ heard }) => heard.length)).not.toContain(0);
  });

  test("malformed and oversized messages are logged and dropped, and later ones arrive", async () => {
    const { heard } = await listen(bus, "1");
    for (const text of [7, HUGE, 1n, "fine"]) bus.publish("1", news, { text });
    await settle(bus);
    expect(heard).toEqual(["1 fine"]);
    expect(log.lines.map((line) => line.topic)).toEqual([news.name, news.name, news.name]);
  });

  test("a listener that throws disturbs no other", async () => {
    await bus.subscribe("1", news, () => JSON.parse("{"));
    const { heard } = await listen(bus, "1");
    bus.publish("1", news, { text: "a" });
    await settle(bus);
    expect(heard).toEqual(["1 a"]);
    expect(log.lines).toHaveLength(1);
  });

  test("a call is served once, with its scope, while an earlier one is still running", async () => {
    const slow = deferred();
    const served = [];
    const handler = async (text, scope) => {
      served.push(text);
      return text === "slow" ? slow.promise : `${scope} ${text}!`;
    };
    await Promise.all([bus.serve(shout, handler), bus.serve(shout, handler)]);
    const first = bus.request("1", shout, "slow");
    expect(await bus.request("2", shout, "hi")).toBe("2 hi!");
    slow.resolve("done");
    expect(await first).toBe("done");
    expect(served).toEqual(["slow", "hi"]);
  });

  test("a call may take nothing and return nothing", async () => {
    const poke = call({ ...shout, request: z.void(), reply: z.void() });
    await bus.serve(poke, async () => {});
    await expect(bus.request("1", poke, undefined)).resolves.toBeUndefined();
  });

  test("a handler's MatrixError is rethrown at the caller", async () => {
    await bus.serve(shout, () =>
      Promise.reject(new MatrixError(429, "M_SLOW", "Wait", { retry_after_ms: 5 })),
    );
    const error = await bus.request("1", shout, "hi").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(MatrixError);
    expect(error).toMatchObject({
      status: 429,
      errcode: "M_SLOW",
      message: "Wait",
      extra: { retry_after_ms: 5 },
    });
    expect(log.lines).toEqual([]);
  });

  test.each([
    ["a handler that fails", "hi", () => Promise.reject(new Error("a bug"))],
    ["a malformed request", 7, async () => "ok"],
    ["an oversized reply", "hi", async () => HUGE],
  ])("%s is logged and reaches the caller as unavailable", async (_, request, handler) => {
    await bus.serve(shout, handler);
    await expect(bus.request("1", shout, request)).rejects.toThrow(UnavailableError);
    expect(log.lines).toMatchObject([{ call: "shout", level: "error" }]);
  });

  test("an outage behind a handler is only a warning", async () => {
    await bus.serve(shout, () => Promise.reject(new UnavailableError("The database is unavailable")));
    await expect(bus.request("1", shout, "hi")).rejects.toThrow(UnavailableError);
    expect(log.lines).toMatchObject([{ call: "shout", level: "warn" }]);
  });

  test("a malformed reply and an oversized request are refused", async () => {
    await bus.serve(shout, async () => 7);
    await expect(bus.request("1", shout, "hi")).rejects.toThrow(UnavailableError);
    await expect(bus.request("1", shout, HUGE)).rejects.toMatchObject({
      status: 413,
      errcode: "M_TOO_LARGE",
    });
  });

  test("a call that no one serves any more fails at once", async () => {
    (await bus.serve(shout, async () => "ok"))();
    await expect(bus.request("1", shout, "hi")).rejects.toThrow(/no one serves it/);
  });

  test("a call that is not answered times out", async () => {
    await bus.serve(shout, () => deferred().promise);
    await expect(bus.request("1", { ...shout, timeoutMs: 10 }, "hi")).rejects.toThrow(/timed out/);
  });

  test("closing fails the calls in progress and later ones, and publishing stays harmless", async () => {
    const started = deferred();
    await bus.serve(shout, () => (started.resolve(), deferred().promise));
    const pending = bus.request("1", shout, "hi").catch((thrown) => thrown);
    await started.promise;
    await bus.close();
    expect(await pending).toBeInstanceOf(UnavailableError);
    expect(bus.connected).toBe(false);
    bus.publish("1", news, { text: "a" });
    await expect(bus.request("1", shout, "hi")).rejects.toThrow(UnavailableError);
  });
}

describe("in memory", () => {
  contract(() => createMemoryBus(log.logger));
});

withNats("over NATS", () => {
  const write = temporaryFiles();
  let server;
  beforeAll(async () => {
    server = await startNats();
  });
  afterAll(() => server.stop());

  contract(() => connect(server.url));

  async function ownServer(args) {
    const own = await startNats(args);
    opened.push(() => own.stop());
    return own;
  }

  test("processes hear each other within a namespace only", async () => {
    const [ours, sibling] = [await connect(server.url), await connect(server.url)];
    const stranger = await connect(server.url, "other");
    const { heard } = await listen(ours, "*");
    stranger.publish("1", news, { text: "stranger" });
    await settle(stranger);
    sibling.publish("1", news, { text: "sibling" });
    await settle(sibling, ours);
    expect(heard).toEqual(["1 sibling"]);
  });

  test("calls fail at once while the server is down, and everything resumes after a restart", async () => {
    const own = await ownServer();
    const bus = await connect(own.url);
    const before = await listen(bus, "1");
    await bus.serve(shout, async () => "back");

    await own.stop();
    await eventually(() => expect(bus.connected).toBe(false));
    await expect(bus.request("1", shout, "hi")).rejects.toThrow(/the bus is down/);
    const during = await listen(bus, "1");

    await own.restart();
    await eventually(() => expect(bus.connected).toBe(true));
    bus.publish("1", news, { text: "a" });
    expect(await bus.request("1", shout, "hi")).toBe("back");
    expect([before.heard, during.heard]).toEqual([["1 a"], ["1 a"]]);
  });

  test("a call fails as soon as the connection is lost, however long it might have waited", async () => {
    const own = await ownServer();
    const bus = await connect(own.url);
    const started = deferred();
    await bus.serve(shout, () => (started.resolve(), deferred().promise));
    const pending = bus.request("1", shout, "hi").catch((thrown) => thrown);
    await started.promise;
    await own.stop();
    expect((await pending).message).toMatch(/the bus is down/);
  });

  test("when the server in the URL dies, another of its cluster takes over", async () => {
    const route = `nats://127.0.0.1:${await freePort()}`;
    const cluster = ["--cluster_name", "test", "--cluster"];
    const named = await ownServer([...cluster, route]);
    const other = await ownServer([...cluster, `nats://127.0.0.1:${await freePort()}`, "--routes", route]);
    const [bus, caller] = [await connect(named.url), await connect(other.url)];
    await bus.serve(shout, async () => "here");
    const ask = () => caller.request("1", { ...shout, timeoutMs: 1000 }, "hi");
    await eventually(ask);
    await named.stop();
    expect(await eventually(ask)).toBe("here");
  });

  test("a server that would drop large messages stops the start", async () => {
    const { url } = await ownServer(["--config", write("nats.conf", "max_payload: 64KB")]);
    await expect(connect(url)).rejects.toThrow(/only 65536 bytes: set its max_payload to 1MB/);
  });

  test.each([
    ["127.0.0.1", true],
    ["localhost", false],
  ])("tls://127.0.0.1 connects with a trusted certificate for %s: %s", async (name, expected) => {
    const { cert, key } = selfSignedCertificate(name);
    const { url } = await ownServer([
      "--tls",
      "--tlscert",
      write("cert", cert),
      "--tlskey",
      write("key", key),
    ]);
    const real = tls.connect;
    const trusting = jest.spyOn(tls, "connect");
    trusting.mockImplementation((options, done) => real({ ...options, ca: cert }, done));
    opened.push(() => trusting.mockRestore());
    const bus = await connect(url.replace("nats:", "tls:")).catch(() => ({ connected: false }));
    expect(bus.connected).toBe(expected);
  });

  test.each([
    ["a password", ["--user", "me", "--pass", "p@ss/word"], "me:p%40ss%2Fword", "me:wrong"],
    ["a token", ["--auth", "sesame"], "sesame", "wrong"],
  ])("%s in the URL is used, and a wrong one is not repeated in the error", async (_, args, right, wrong) => {
    const { url } = await ownServer(args);
    expect((await connect(url.replace("//", `//${right}@`))).connected).toBe(true);
    const error = await connect(url.replace("//", `//${wrong}@`)).catch((thrown) => thrown);
    expect(error.message).toMatch(/^Cannot connect to NATS at 127.0.0.1:\d+ \(.*Authorization/);
    expect(error.message).not.toContain("wrong");
  });

  test("a tls:// URL never falls back to plain text", async () => {
    await expect(connect(server.url.replace("nats:", "tls:"))).rejects.toThrow(StartupError);
  });

  test("an unreachable server at start is named", async () => {
    const host = `127.0.0.1:${await freePort()}`;
    await expect(connect(`nats://${host}`)).rejects.toEqual(
      new StartupError(`Cannot connect to NATS at ${host} (CONNECTION_REFUSED): check INSULA_NATS_URL`),
    );
  });
});
