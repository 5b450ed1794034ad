import { once } from "node:events";
import { request } from "node:http";
import { signJson, verifyJson } from "@insula/protocol";
import { useServer } from "../../support/index.ts";
import { Peer, usePeer, V1 } from "../../support/peer.ts";

const server = useServer();
const peer = usePeer();

let target;
beforeAll(async () => {
  target = `${V1}/query/profile?user_id=${encodeURIComponent((await server.register("alice")).userId)}`;
});

const askWith = (authorization) => server.request("GET", target, { headers: { authorization } });

async function withStranger(use) {
  const stranger = await new Peer().start();
  await use(stranger).finally(() => stranger.stop());
}

test.each(["", "/ed25519%3Aany"])(
  "the server publishes a key that has signed its own document%s",
  async (suffix) => {
    const keys = await server.ok("GET", `/_matrix/key/v2/server${suffix}`);
    const [[keyId, { key }]] = Object.entries(keys.verify_keys);

    expect(keys.server_name).toBe(server.name);
    expect(keys.valid_until_ts).toBeGreaterThan(Date.now() + 3_600_000);
    expect(verifyJson(keys, server.name, keyId, key)).toBe(true);
  },
);

test("the server names its software, and where other servers reach it", async () => {
  expect((await server.ok("GET", `${V1}/version`)).server.name).toBe("Insula");
  expect(await server.ok("GET", "/.well-known/matrix/server")).toEqual({ "m.server": server.name });
});

test("a signed request is answered, with or without a destination", async () => {
  const header = peer.sign(server, "GET", target);

  expect((await askWith(header)).body).toEqual({ displayname: "alice" });
  expect((await askWith(header.replace(/destination="[^"]*",/, ""))).status).toBe(200);
});

test("a request whose signature does not cover exactly it is refused", async () => {
  const headers = [
    "Bearer token",
    peer.sign(server, "PUT", target),
    peer.sign(server, "GET", `${target}&field=x`),
    peer.sign(server, "GET", target, { extra: 1 }),
    peer.sign(server, "GET", target, undefined, { destination: "localhost:1" }),
    peer.sign(server, "GET", target, undefined, { origin: server.name }),
  ];

  for (const header of headers) expect(await askWith(header)).toBeError(401, "M_UNAUTHORIZED");
  expect(await server.request("GET", target)).toBeError(401, "M_UNAUTHORIZED");
});

test.each([
  ["names another server", (keys, { name, key }) => signJson({ ...keys, server_name: peer.name }, name, key)],
  ["is not signed by its key", (keys) => ({ ...keys, valid_until_ts: keys.valid_until_ts + 1 })],
  ["has expired", (keys, { name, key }) => signJson({ ...keys, valid_until_ts: 1 }, name, key)],
])("a key document that %s proves no request", (_, spoil) =>
  withStranger(async (stranger) => {
    stranger.on("server", (_request, usual) => spoil(usual(), stranger));

    expect(await stranger.request(server, "GET", target)).toBeError(401, "M_UNAUTHORIZED");
    expect(stranger.requestsTo("server")).not.toEqual([]);
  }),
);

test("a key is fetched once for many requests, and made-up keys bring only a few more fetches", () =>
  withStranger(async (stranger) => {
    const replies = await Promise.all(
      Array.from({ length: 20 }, () => stranger.request(server, "GET", target)),
    );
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
    expect(stranger.requestsTo("server").length).toBeLessThanOrEqual(2);

    for (let index = 0; index < 20; index++) {
      const header = `X-Matrix origin="${stranger.name}",key="ed25519:${index}",sig="x"`;
      expect(await askWith(header)).toBeError(401, "M_UNAUTHORIZED");
    }
    expect(stranger.requestsTo("server").length).toBeLessThanOrEqual(6);
    expect((await stranger.request(server, "GET", target)).status).toBe(200);
  }));

describe("a transaction's body", () => {
  const MEGABYTE = 1024 * 1024;
  const SEND = `${V1}/send/large`;
  const limited = useServer({ rate_limits: { large_body: { per_second: 0.0001, burst: 2 } } });
  const content = { pdus: [] };
  const put = (to, body, address) =>
    to.request("PUT", SEND, {
      body,
      headers: { authorization: peer.sign(to, "PUT", SEND, content), "x-forwarded-for": address },
    });
  const padded = (bytes) => JSON.stringify(content).padEnd(bytes);

  test("is not waited for unless the request names a key that its origin has", async () => {
    const unknownKey = `X-Matrix origin="${peer.name}",key="ed25519:unknown",sig="x"`;
    for (const authorization of ["Bearer token", unknownKey]) {
      const headers = { authorization, "content-length": 16 * MEGABYTE };
      const unfinished = request(server.url + SEND, { method: "PUT", headers, agent: false });
      unfinished.write("{");
      const [{ statusCode }] = await once(unfinished, "response");
      unfinished.on("error", () => undefined).destroy();
      expect(statusCode).toBe(401);
    }
  });

  test("may hold 16 MB and no more", async () => {
    expect((await put(server, padded(16 * MEGABYTE), "192.0.2.1")).status).toBe(200);
    expect(await put(server, padded(16 * MEGABYTE + 1), "192.0.2.1")).toBeError(413, "M_TOO_LARGE");
  });

  test("counts against its address before it is parsed, if it is large", async () => {
    const nonsense = "x".repeat(MEGABYTE + 1);
    expect(await put(limited, nonsense, "192.0.2.2")).toBeError(400, "M_NOT_JSON");
    expect(await put(limited, nonsense, "192.0.2.2")).toBeError(429, "M_LIMIT_EXCEEDED");
    expect((await put(limited, padded(256 * 1024), "192.0.2.2")).status).toBe(200);
    expect((await put(limited, padded(MEGABYTE), "192.0.2.3")).status).toBe(200);
  });
});
