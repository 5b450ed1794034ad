import { EgressError } from "@insula/http";
import { Discovery } from "./discovery.ts";

const [MINUTE, HOUR] = [60_000, 3_600_000];
const delegating = (server, headers = {}) => ({
  status: 200,
  headers,
  body: JSON.stringify({ "m.server": server }),
});
const srv = (name, port, priority = 0) => [{ name, port, priority, weight: 0 }];

/** A network of stubs. `world.reply` is what every well-known request gets; without one, the request fails. */
function stubbed(reply, records = {}) {
  const world = { reply, time: 0, requests: [], names: [] };
  const discovery = new Discovery({
    clock: { now: () => world.time },
    resolveSrv: async (name) => (world.names.push(name), records[name] ?? []),
    egress: {
      async request(request) {
        world.requests.push(request);
        if (world.reply === undefined) throw new EgressError("unreachable");
        return { headers: {}, ...world.reply, body: Buffer.from(world.reply.body ?? "") };
      },
    },
  });
  const locate = (name = "a.test") => discovery.locate(name);
  /** Whether a look-up at that time asks the host again. */
  async function asksAt(time) {
    const before = world.requests.length;
    world.time = time;
    await locate();
    return world.requests.length > before;
  }
  return { world, locate, asksAt };
}

test.each([
  ["192.0.2.1", "https://192.0.2.1:8448"],
  ["192.0.2.1:443", "https://192.0.2.1:443"],
  ["[2001:db8::1]", "https://[2001:db8::1]:8448"],
  ["a.test:8000", "https://a.test:8000"],
])("%s is used as it is, whether it is the name or is delegated to", async (name, origin) => {
  const { world, locate } = stubbed(delegating(name));
  expect(await locate(name)).toEqual({ origin, host: name });
  expect(world.requests).toEqual([]);
  expect(await locate("b.test")).toEqual({ origin, host: name });
  expect(world.names).toEqual([]);
});

describe.each([
  ["a delegated name", delegating("b.test"), "b.test"],
  ["a name with no well-known", { status: 404 }, "a.test"],
  ["a name whose well-known is not JSON", { status: 200, body: "<html>" }, "a.test"],
  ["a name whose well-known holds a URL", delegating("https://b.test/"), "a.test"],
  ["a name whose web server is down", undefined, "a.test"],
])("%s", (_, reply, host) => {
  const [modern, old] = [`_matrix-fed._tcp.${host}`, `_matrix._tcp.${host}`];
  test.each([
    ["the new SRV name first", { [modern]: srv("new.test", 1), [old]: srv("old.test", 2) }, "new.test:1"],
    ["the old SRV name next", { [old]: srv("old.test", 2) }, "old.test:2"],
    [
      "the record of lowest priority",
      { [modern]: [...srv("spare.test", 1, 9), ...srv("main.test", 1, 3)] },
      "main.test:1",
    ],
    ["port 8448 last", { [modern]: srv(".", 0) }, `${host}:8448`],
  ])("goes by %s, and keeps its own Host", async (_title, records, address) => {
    const { world, locate } = stubbed(reply, records);
    expect(await locate()).toEqual({ origin: `https://${address}`, host });
    expect(world.requests).toMatchObject([{ url: "https://a.test/.well-known/matrix/server", redirects: 5 }]);
  });
});

test.each([
  [{}, 24 * HOUR],
  [{ "cache-control": "public, Max-Age=7200" }, 2 * HOUR],
  [{ "cache-control": "max-age=99999999" }, 48 * HOUR],
  [{ "cache-control": ["max-age=7200", "no-store"] }, 5 * MINUTE],
  [{ expires: new Date(3 * HOUR).toUTCString() }, 3 * HOUR],
  [{ expires: "never" }, 5 * MINUTE],
])("a delegation with the headers %j is kept for %d ms", async (headers, keptMs) => {
  const { asksAt } = stubbed(delegating("b.test:1", headers));
  expect([await asksAt(0), await asksAt(keptMs - 1), await asksAt(keptMs)]).toEqual([true, false, true]);
});

test("a failure is kept for twice as long each time, up to an hour", async () => {
  const { asksAt } = stubbed(undefined);
  let time = 0;
  for (const minutes of [1, 2, 4, 8, 16, 32, 60, 60]) {
    expect([await asksAt(time), await asksAt((time += minutes * MINUTE) - 1)]).toEqual([true, false]);
  }
});

test("a delegation outlasts an outage of its web server, but not its removal", async () => {
  const { world, locate } = stubbed(delegating("b.test:1"));
  await locate();
  Object.assign(world, { reply: { status: 503 }, time: 25 * HOUR });
  expect((await locate()).host).toBe("b.test:1");
  Object.assign(world, { reply: { status: 404 }, time: 26 * HOUR });
  expect((await locate()).host).toBe("a.test");
});

test("concurrent look-ups share one request", async () => {
  const { world, locate } = stubbed(delegating("b.test"));
  await Promise.all([locate(), locate(), locate()]);
  expect([world.requests.length, world.names.length]).toEqual([1, 2]);
});
