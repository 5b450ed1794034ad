import { once, setMaxListeners } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { gzipSync } from "node:zlib";
import { deferred } from "@insula/runtime";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { selfSignedCertificate } from "../../../../test/support/certificate.ts";
import { addressFilter } from "./addresses.ts";
import { Egress, EgressError } from "./egress.ts";

describe("the address filter", () => {
  const mayConnect = addressFilter([]);

  test.each([
    ["loopback", "127.0.0.1", "127.255.0.9", "::1"],
    ["private", "10.1.2.3", "172.16.0.1", "192.168.1.1", "fd00::1"],
    ["link-local", "169.254.1.1", "fe80::1"],
    ["carrier-grade NAT", "100.64.0.1"],
    ["multicast and broadcast", "224.0.0.1", "ff02::1", "255.255.255.255"],
    ["unspecified", "0.0.0.0", "0.1.2.3", "::"],
    ["IPv4 inside IPv6", "::ffff:127.0.0.1", "::ffff:a00:1", "::7f00:1", "64:ff9b::a00:1", "2002:a00:1::"],
    ["malformed", "", "localhost"],
  ])("denies %s addresses", (_kind, ...addresses) => {
    expect(addresses.filter((address) => mayConnect(address))).toEqual([]);
  });

  test("allows public addresses", () => {
    expect(["93.184.216.34", "::ffff:93.184.216.34", "2606:2800:220:1::1"].map(mayConnect)).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("allows the operator's ranges and nothing beside them", () => {
    const widened = addressFilter(["10.1.0.0/16", "::1"]);
    expect(["10.1.9.9", "::ffff:10.1.9.9", "::1", "10.2.0.1", "127.0.0.1"].map(widened)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("outbound requests", () => {
  const strict = new Egress({ egressAllow: [], egressInsecureHosts: [] });
  const egress = new Egress({ egressAllow: ["127.0.0.1/32"], egressInsecureHosts: [] });
  const bomb = gzipSync(Buffer.alloc(4 * 1024 * 1024));
  let received;
  const answer = (request, response) => {
    received.push(`${request.socket.localAddress}${request.url}`);
    const { pathname, searchParams } = new URL(request.url, "http://test");
    if (pathname === "/moved")
      response.writeHead(302, { location: searchParams.get("to") ?? "/moved" }).end();
    else if (pathname === "/large") response.end(Buffer.alloc(2000));
    else if (pathname === "/gzip")
      response
        .writeHead(200, { "content-encoding": "gzip", asked: request.headers["accept-encoding"] ?? "" })
        .end(bomb);
    else if (pathname === "/stalls") response.write("a");
    else response.end(request.headers.authorization ?? "anonymous");
  };
  const servers = [createServer(answer), createServer(answer)];
  let url;
  let deniedUrl;

  beforeAll(async () => {
    await Promise.all(
      servers.map((server, index) => once(server.listen(0, `127.0.0.${index + 1}`), "listening")),
    );
    [url, deniedUrl] = servers.map((server) => `http://${server.address().address}:${server.address().port}`);
  });
  beforeEach(() => {
    received = [];
  });
  afterAll(async () => {
    await Promise.all([strict.close(), egress.close()]);
    for (const server of servers) server.close().closeAllConnections();
  });

  test("a denied address is never dialled, whether it is a literal or behind a name", async () => {
    for (const target of [
      url,
      url.replace("127.0.0.1", "localhost"),
      url.replace("127.0.0.1", "[::ffff:7f00:1]"),
    ]) {
      await expect(strict.request({ url: target })).rejects.toThrow(/INSULA_EGRESS_ALLOW/);
    }
    expect(received).toEqual([]);
  });

  test("a redirect to a denied address is not followed", async () => {
    await expect(egress.request({ url: `${url}/moved?to=${deniedUrl}`, redirects: 3 })).rejects.toThrow(
      /INSULA_EGRESS_ALLOW/,
    );
    expect(received).toHaveLength(1);
  });

  test("redirects are followed only when asked, only so far, and without credentials", async () => {
    const headers = { authorization: "secret" };
    expect((await egress.request({ url, headers })).body.toString()).toBe("secret");
    expect((await egress.request({ url: `${url}/moved?to=/`, headers })).status).toBe(302);
    expect((await egress.request({ url: `${url}/moved?to=/`, headers, redirects: 1 })).body.toString()).toBe(
      "anonymous",
    );
    received = [];
    expect((await egress.request({ url: `${url}/moved`, redirects: 2 })).status).toBe(302);
    expect(received).toHaveLength(3);
  });

  test("a reply that is too large or too slow fails", async () => {
    await expect(egress.request({ url: `${url}/large`, maxBytes: 1999 })).rejects.toThrow(
      /larger than 1999 bytes/,
    );
    await expect(egress.request({ url: `${url}/stalls`, timeoutMs: 50 })).rejects.toThrow(
      /no full reply in 50 ms/,
    );
  });

  test("streams that take every connection to a server hold up no request to it", async () => {
    const [begun, ended] = [Array.from({ length: 16 }, () => deferred()), deferred()];
    const streams = begun.map(({ resolve }) =>
      egress.stream({ url: `${url}/stalls` }, () => {
        resolve();
        return ended.promise;
      }),
    );
    await Promise.all(begun.map(({ promise }) => promise));

    expect((await egress.request({ url, timeoutMs: 3000 }).finally(ended.resolve)).status).toBe(200);
    await Promise.all(streams);
  });

  test("a request that waits for a connection keeps to its time limit, and only so many may wait", async () => {
    const held = new AbortController();
    const own = new Egress({ egressAllow: ["127.0.0.1/32"], egressInsecureHosts: [] });
    const ask = (options) =>
      own.request({ url: `${url}/stalls`, ...options }).catch(({ message }) => message);
    setMaxListeners(0, held.signal);
    const holding = Array.from({ length: 16 }, () => ask({ signal: held.signal, timeoutMs: 60_000 }));

    const messages = await Promise.all(Array.from({ length: 1001 }, () => ask({ timeoutMs: 50 })));

    held.abort();
    await Promise.all([...holding, own.close()]);
    expect(messages[0]).toMatch(/no full reply in 50 ms/);
    expect(messages.at(-1)).toMatch(/1000 requests are waiting/);
  });

  test("compression is not asked for, and a reply that is compressed anyway is not expanded", async () => {
    const { headers, body } = await egress.request({ url: `${url}/gzip` });
    expect([headers.asked, body.equals(bomb)]).toEqual(["", true]);
  });

  describe("over TLS", () => {
    const excepting = new Egress({ egressAllow: ["127.0.0.1/32"], egressInsecureHosts: ["localhost"] });
    const server = createTlsServer(selfSignedCertificate(), answer);
    const at = (host) => `https://${host}:${server.address().port}`;
    beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
    afterAll(async () => {
      await excepting.close();
      server.close().closeAllConnections();
    });

    test("a certificate is verified, except for the very hosts that the operator names", async () => {
      await expect(egress.request({ url: at("localhost") })).rejects.toThrow(/self.signed/);
      for (const headers of [{}, { host: "localhost" }]) {
        await expect(excepting.request({ url: at("127.0.0.1"), headers })).rejects.toThrow(/self.signed/);
      }
      expect(received).toEqual([]);
      expect((await excepting.request({ url: at("localhost") })).status).toBe(200);
    });

    test("a redirect neither carries an exception to another host nor leaves TLS", async () => {
      const moved = (to) => excepting.request({ url: `${at("localhost")}/moved?to=${to}`, redirects: 1 });
      await expect(moved(at("127.0.0.1"))).rejects.toThrow(/self.signed/);
      await expect(moved(url)).rejects.toThrow(/away from TLS/);
      expect(received).toHaveLength(2);
    });
  });

  test("a URL that is not HTTP fails like any other request", async () => {
    await expect(egress.request({ url: "file:///nothing" })).rejects.toThrow(EgressError);
    await expect(egress.request({ url: "no url" })).rejects.toThrow(EgressError);
  });
});
