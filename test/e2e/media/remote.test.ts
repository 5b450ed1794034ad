import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:https";
import { selfSignedCertificate } from "../../support/certificate.ts";
import { eventually, useServer } from "../../support/index.ts";
import {
  download,
  picture,
  reserve,
  shapeOf,
  thumbnail,
  upload,
  UPLOAD,
  watchFiles,
} from "../../support/media.ts";
import { Peer, V1 } from "../../support/peer.ts";

const MAX_BYTES = 200_000;
const here = useServer({ max_upload_bytes: MAX_BYTES, media: { unauthenticated: true } });
const there = useServer();
let alice;
let bob;

beforeAll(async () => {
  [alice, bob] = [await here.register(), await there.register()];
});

describe("between two tenants", () => {
  test("a file keeps its bytes, type and name, and is then served from the cache", async () => {
    const bytes = randomBytes(MAX_BYTES);
    const media = await upload(bob, bytes, "audio/ogg", "ü; 猫.ogg");
    const original = (await download(bob, media)).headers;
    const old = (query) => here.request("GET", `/_matrix/media/v3/download/${media}`, { query });
    expect(await old({ allow_remote: false })).toBeError(404, "M_NOT_FOUND");
    const first = await download(alice, media);
    there.setReachable(false);
    const second = await old().finally(() => there.setReachable(true));
    for (const reply of [first, second]) {
      expect(reply.bytes.equals(bytes)).toBe(true);
      expect(reply.headers).toMatchObject({
        "content-type": "audio/ogg",
        "content-disposition": original["content-disposition"],
      });
    }
  });

  test("an image has thumbnails", async () => {
    const media = await upload(bob, await picture(64, 32).png().toBuffer(), "image/png");
    expect(await shapeOf(await thumbnail(alice, media))).toBe("png 32x16");
  });

  test("what is unknown, too large, or yet to be uploaded gets the spec's answer", async () => {
    expect(await download(alice, `${there.name}/unknown`)).toBeError(404, "M_NOT_FOUND");
    const files = await watchFiles(here);
    const before = await files();
    expect(await download(alice, await upload(bob, Buffer.alloc(MAX_BYTES + 1)))).toBeError(
      502,
      "M_TOO_LARGE",
    );
    expect(await files()).toEqual(before);

    const media = await reserve(bob);
    expect(await download(alice, media, { query: { timeout_ms: 0 } })).toBeError(504, "M_NOT_YET_UPLOADED");
    const waiting = download(alice, media);
    await bob.put(`${UPLOAD}/${media}`, "late");
    expect((await waiting).bytes.toString()).toBe("late");
  });

  test("a server that is denied has none of its media served, cached or not", async () => {
    const media = await upload(bob, "x");
    expect((await download(alice, media)).status).toBe(200);
    await here.configure({ federation: { deny: [there.name] } });
    const reply = await download(alice, media);
    await here.configure({ federation: {} });
    expect(reply).toBeError(404, "M_NOT_FOUND");
  });
});

test("a peer that signs its request gets a thumbnail in two parts, but nothing of a third server's", async () => {
  const peer = await new Peer().start();
  try {
    const media = await upload(alice, await picture(64, 32).png().toBuffer(), "image/png");
    const target = `${V1}/media/thumbnail/${media.split("/")[1]}?width=32&height=32`;
    expect(await here.request("GET", target)).toBeError(401, "M_UNAUTHORIZED");
    const { headers, bytes } = await peer.request(here, "GET", target);
    const [, boundary] = /^multipart\/mixed; boundary=(\w+)$/.exec(headers["content-type"]);
    expect(bytes.toString("latin1").split(`--${boundary}`)).toEqual([
      "",
      "\r\nContent-Type: application/json\r\n\r\n{}\r\n",
      '\r\nContent-Type: image/png\r\nContent-Disposition: inline; filename="thumbnail.png"\r\n\r\n' +
        `${(await thumbnail(alice, media)).bytes.toString("latin1")}\r\n`,
      "--\r\n",
    ]);

    const cached = await upload(bob, "x");
    await download(alice, cached);
    expect(await peer.request(here, "GET", `${V1}/media/download/${cached.split("/")[1]}`)).toBeError(
      404,
      "M_NOT_FOUND",
    );
  } finally {
    peer.stop();
  }
});

describe("from a server that answers in its own way", () => {
  let answer;
  let requests;
  let name;
  const origin = createServer(selfSignedCertificate(), (request, response) => {
    requests.push({ url: request.url, signed: "authorization" in request.headers });
    answer(request.url, response);
  });

  beforeAll(async () => {
    await once(origin.listen(0, "127.0.0.1"), "listening");
    name = `localhost:${origin.address().port}`;
  });
  afterAll(() => origin.close().closeAllConnections());

  function answering(handler) {
    [answer, requests] = [handler, []];
    return `${name}/${randomBytes(6).toString("hex")}`;
  }
  const inParts = (response, second) =>
    response
      .writeHead(200, { "content-type": 'multipart/mixed; boundary="a b"' })
      .end(`--a b\r\nContent-Type: application/json\r\n\r\n{}\r\n--a b\r\n${second}`);

  test("a file is fetched once, however many ask, and HTML is still an attachment", async () => {
    const part =
      "content-type: text/html\r\nContent-Disposition: inline; filename=a.html\r\n\r\n<b>\r\n--a b--";
    const media = answering((_, response) => inParts(response, part));
    const replies = await Promise.all(Array.from({ length: 12 }, () => download(alice, media)));
    for (const { body, headers } of replies)
      expect([body, headers["content-disposition"]]).toEqual(["<b>", 'attachment; filename="a.html"']);
    expect(requests).toHaveLength(1);
  });

  test("its slow downloads hold up no other server's", async () => {
    const part = "\r\nslow\r\n--a b--";
    const held = [];
    answering((_, response) => held.push(response));
    // More than a tenant's turns on each of two replicas.
    const slow = Promise.allSettled(
      Array.from({ length: 140 }, (_, index) => download(alice, `${name}/slow${index}`)),
    );
    await eventually(() => held.length >= 8);
    const media = await upload(bob, "quick");

    const [quick] = await Promise.allSettled([
      download(alice, media, { signal: AbortSignal.timeout(10_000) }),
    ]);

    answering((_, response) => inParts(response, part));
    for (const response of held) inParts(response, part);
    expect(new Set((await slow).map(({ value }) => value?.status))).toEqual(new Set([200]));
    expect(quick.value?.bytes.toString()).toBe("quick");
  });

  test("a location is followed without our signature", async () => {
    const media = answering((url, response) => {
      if (url.startsWith(V1)) inParts(response, `Location: https://${name}/moved\r\n\r\n\r\n--a b--`);
      else if (url === "/moved") response.writeHead(307, { location: "/cdn" }).end();
      else response.writeHead(200, { "content-disposition": "; = ;" }).end("moved");
    });
    const { bytes, headers } = await download(alice, media);
    expect([bytes.toString(), headers["content-type"]]).toEqual(["moved", "application/octet-stream"]);
    expect(requests.map(({ signed }) => signed)).toEqual([true, false, false]);
  });

  test.each([
    [404, '{"errcode":"M_UNRECOGNIZED"}', 200],
    [404, "<h1>Not found</h1>", 200],
    [400, "Bad request", 200],
    [404, '{"errcode":"M_NOT_FOUND"}', 404],
    [401, '{"errcode":"M_UNAUTHORIZED"}', 502],
    [500, "", 502],
  ])("after %i %s, the old route gives %i", async (status, body, expected) => {
    const media = answering((url, response) =>
      url.startsWith(V1) ? response.writeHead(status).end(body) : response.end("old"),
    );
    expect((await download(alice, media)).status).toBe(expected);
    const old = expect.stringMatching(/^\/_matrix\/media\/v3\/download\/localhost.*allow_remote=false/);
    expect(requests.slice(1).map(({ url }) => url)).toEqual(expected === 200 ? [old] : []);
  });

  test("an answer that is cut off or malformed leaves nothing", async () => {
    const files = await watchFiles(here);
    const before = await files();
    for (const handler of [
      (_, response) => inParts(response, "Content-Type: text/plain\r\n\r\nno end"),
      (_, response) => inParts(response, `Location: http://${name}/plain\r\n\r\n\r\n--a b--`),
      (_, response) => inParts(response, "x".repeat(100_000)),
      (_, response) => response.end("not in parts"),
      (_, response) =>
        response
          .writeHead(200, { "content-type": "multipart/mixed; boundary=b" })
          .write("--b\r\n\r\n{}\r\n--b\r\n\r\nhalf", () => response.destroy()),
    ]) {
      expect(await download(alice, answering(handler))).toBeError(502, "M_UNKNOWN");
    }
    expect(await files()).toEqual(before);
  });
});
