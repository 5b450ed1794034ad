import { randomBytes } from "node:crypto";
import { request } from "node:http";
import { eventually, useServer } from "../../support/index.ts";
import { download, DOWNLOAD, reserve, upload, UPLOAD, watchFiles } from "../../support/media.ts";

const MAX_BYTES = 300_000;
const server = useServer({ max_upload_bytes: MAX_BYTES });
const other = useServer();

/** An upload of no declared length, sent straight to a replica. */
function beginUpload({ server, token }, method = "POST", path = UPLOAD) {
  const { port } = server.deployment.replicas.find(({ services }) => services.includes("media"));
  const headers = { host: server.name, authorization: `Bearer ${token}` };
  const outgoing = request({ host: "127.0.0.1", port, method, path, headers, agent: false });
  const outcome = new Promise((resolve) => {
    outgoing.on("response", (response) => resolve(response.resume().statusCode));
    outgoing.on("error", (error) => resolve(error.code));
  });
  return { outgoing, outcome };
}

test.each([0, 1, MAX_BYTES])("a file of %i bytes comes back unchanged, from any replica", async (size) => {
  const [alice, bob] = [await server.register(), await server.register()];
  const bytes = randomBytes(size);
  const media = await upload(alice, bytes, "application/octet-stream");

  expect(media).toMatch(new RegExp(`^${server.name}/\\w+$`));
  for (let replica = 0; replica < 2; replica++) {
    const reply = await download(bob, media);
    expect(reply.bytes.equals(bytes)).toBe(true);
    expect(reply.headers).toMatchObject({
      "content-type": "application/octet-stream",
      "content-length": String(size),
      "content-disposition": "attachment",
      "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none'; script-src 'none';/),
      "cross-origin-resource-policy": "cross-origin",
      "x-content-type-options": "nosniff",
      "cache-control": expect.stringContaining("private"),
    });
  }
});

test.each([
  ["image/png", "inline"],
  ["Text/Plain; charset=utf-8", "inline"],
  ["text/html", "attachment"],
  ["image/svg+xml", "attachment"],
  ["image/png; a=b, text/html", "attachment"],
])("%s is served as %s", async (type, disposition) => {
  const alice = await server.register();
  const { headers } = await download(alice, await upload(alice, "x", type));
  expect([headers["content-type"], headers["content-disposition"]]).toEqual([type, disposition]);
});

test.each([
  ["my notes.txt", 'filename="my notes.txt"'],
  ["猫 🐈.txt", "filename*=utf-8''%E7%8C%AB%20%F0%9F%90%88.txt"],
  ["../a\";b'\r\n\0", "filename*=utf-8''..%2Fa%22%3Bb%27%0D%0A%00"],
])("the file name %j is kept, whether given with the upload or in the path", async (name, parameter) => {
  const alice = await server.register();
  const uploaded = await upload(alice, "x", "text/plain", name);
  const renamed = `${await upload(alice, "x", "text/plain", "old.txt")}/${encodeURIComponent(name)}`;
  for (const media of [uploaded, renamed]) {
    expect((await download(alice, media)).headers["content-disposition"]).toBe(`inline; ${parameter}`);
  }
});

test("nothing is served without a token", async () => {
  const media = await upload(await server.register(), "secret");
  expect(await server.request("POST", UPLOAD, { body: "x" })).toBeError(401, "M_MISSING_TOKEN");
  expect(await server.request("GET", `${DOWNLOAD}/${media}`)).toBeError(401, "M_MISSING_TOKEN");
  expect(await server.request("GET", "/_matrix/client/v1/media/config")).toBeError(401, "M_MISSING_TOKEN");
  for (const name of ["", "/a.txt"]) {
    expect(await server.request("GET", `/_matrix/media/v3/download/${media}${name}`)).toBeError(
      404,
      "M_NOT_FOUND",
    );
  }
});

test("an id that is unknown, a path, or another tenant's finds nothing", async () => {
  const alice = await server.register();
  const theirs = (await upload(await other.register(), "theirs")).split("/")[1];
  for (const id of ["unknown", "..%2F..%2Fincoming", "%00", theirs]) {
    expect(await download(alice, `${server.name}/${id}`)).toBeError(404, "M_NOT_FOUND");
  }
});

test("the limit is advertised, and an upload past it is refused and leaves nothing", async () => {
  const alice = await server.register();
  for (const prefix of ["client/v1/media", "media/v3"]) {
    expect(await alice.get(`/_matrix/${prefix}/config`)).toEqual({ "m.upload.size": MAX_BYTES });
  }
  const files = await watchFiles(server);
  const before = await files();
  expect(await alice.request("POST", UPLOAD, { body: Buffer.alloc(MAX_BYTES + 1) })).toBeError(
    413,
    "M_TOO_LARGE",
  );

  const { outgoing, outcome } = beginUpload(alice);
  outgoing.write(Buffer.alloc(MAX_BYTES + 1));
  expect(await outcome).toBe(413);
  outgoing.destroy();
  expect(await files()).toEqual(before);
});

test("an upload that is cut off leaves nothing", async () => {
  const alice = await server.register();
  const files = await watchFiles(server);
  const before = await files();
  const { outgoing } = beginUpload(alice);
  outgoing.write("the beginning");
  await eventually(async () => expect(await files()).toHaveLength(before.length + 1));

  outgoing.destroy();
  await eventually(async () => expect(await files()).toEqual(before));
});

test("an overlong file name or content type is refused", async () => {
  const alice = await server.register();
  for (const options of [
    { query: { filename: "x".repeat(1025) } },
    { headers: { "content-type": "x".repeat(256) } },
  ]) {
    expect(await alice.request("POST", UPLOAD, { body: "x", ...options })).toBeError(400, "M_INVALID_PARAM");
  }
});

test("the deprecated routes serve sign-on icons, and everything once the tenant says so", async () => {
  const alice = await other.register();
  const [icon, media] = [await upload(alice, "icon"), await upload(alice, "open")];
  const get = (id) => other.request("GET", `/_matrix/media/r0/download/${id}`);
  const provider = { id: "a", name: "A", issuer: other.url, client_id: "a", icon: `mxc://${icon}` };
  await other.configure({ sso: { providers: [provider] } });
  expect([(await get(icon)).body, (await get(media)).status]).toEqual(["icon", 404]);

  await other.configure({ sso: {}, media: { unauthenticated: true } });
  expect((await get(media)).body).toBe("open");
  expect(await other.request("GET", `${DOWNLOAD}/${media}`)).toBeError(401, "M_MISSING_TOKEN");
});

test("a range gets just its bytes, and a cached copy is confirmed", async () => {
  const alice = await server.register();
  const media = await upload(alice, "0123456789");
  const get = async (headers) => {
    const reply = await download(alice, media, { headers });
    return [reply.status, reply.headers["content-range"], reply.body.errcode ?? reply.bytes.toString()];
  };
  const whole = [200, undefined, "0123456789"];
  for (const [range, expected] of [
    ["bytes=2-4", [206, "bytes 2-4/10", "234"]],
    ["bytes=0-0", [206, "bytes 0-0/10", "0"]],
    ["bytes=7-", [206, "bytes 7-9/10", "789"]],
    ["bytes=8-99999999999999999999", [206, "bytes 8-9/10", "89"]],
    ["bytes=-2", [206, "bytes 8-9/10", "89"]],
    ["bytes=-20", [206, "bytes 0-9/10", "0123456789"]],
    ["bytes=10-", [416, "bytes */10", "M_INVALID_PARAM"]],
    ["bytes=-0", [416, "bytes */10", "M_INVALID_PARAM"]],
    ["bytes=0-1,4-5", whole],
    ["pages=1-2", whole],
  ]) {
    expect([range, await get({ range })]).toEqual([range, expected]);
  }
  const { headers } = await alice.request("HEAD", `${DOWNLOAD}/${media}`);
  expect(headers).toMatchObject({ "content-length": "10", "accept-ranges": "bytes" });
  expect(await get({ range: "bytes=2-4", "if-range": '"another"' })).toEqual(whole);
  expect(await get({ range: "bytes=2-4", "if-range": headers.etag })).toContain("234");
  expect(await get({ "if-none-match": headers.etag })).toEqual([304, undefined, ""]);
});

describe("an id that is created before its content", () => {
  const put = (user, media, body) =>
    user.request("PUT", `${UPLOAD}/${media}`, { body, headers: { "content-type": "text/plain" } });

  test("has downloads wait for the upload, on every replica", async () => {
    const alice = await server.register();
    const media = await reserve(alice);
    const waiting = [download(alice, media), download(alice, media)];
    expect(await download(alice, media, { query: { timeout_ms: 20 } })).toBeError(504, "M_NOT_YET_UPLOADED");
    expect((await put(alice, media, "late")).status).toBe(200);
    expect((await Promise.all(waiting)).map(({ body }) => body)).toEqual(["late", "late"]);
  });

  test("is filled only by its creator, and only once", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const media = await reserve(alice);
    expect(await put(bob, media, "x")).toBeError(403, "M_FORBIDDEN");
    expect(await put(alice, `${server.name}/unknown`, "x")).toBeError(404, "M_NOT_FOUND");
    expect(await put(alice, media.replace(server.name, other.name), "x")).toBeError(404, "M_NOT_FOUND");

    const files = await watchFiles(server);
    const before = (await files()).length;
    const slow = beginUpload(alice, "PUT", `${UPLOAD}/${media}`);
    slow.outgoing.write("slow");
    await eventually(async () => expect(await files()).toHaveLength(before + 1));
    expect((await put(alice, media, "quick")).status).toBe(200);
    slow.outgoing.end();
    expect(await slow.outcome).toBe(409);
    expect(await put(alice, media, "again")).toBeError(409, "M_CANNOT_OVERWRITE_MEDIA");
    expect((await download(bob, media)).body).toBe("quick");
    expect(await files()).toHaveLength(before + 1);
  });

  test("is one of at most 50", async () => {
    const alice = await server.register();
    const [first] = await Promise.all(Array.from({ length: 50 }, () => reserve(alice)));
    expect(await alice.request("POST", "/_matrix/media/v1/create")).toBeError(429, "M_LIMIT_EXCEEDED");
    await put(alice, first, "x");
    expect(await reserve(alice)).toContain(server.name);
  });
});

describe("quotas", () => {
  const limited = useServer({
    media: { user_quota_bytes: 100, quota_bytes: 150 },
    support: { contacts: [{ email_address: "host@example.org" }], support_page: "https://example.org/help" },
  });
  const send = (user, size) => user.request("POST", UPLOAD, { body: Buffer.alloc(size) });

  test("hold for uploads that race or declare no length, and a refusal leaves nothing", async () => {
    const [alice, bob] = [await limited.register(), await limited.register()];
    const files = await watchFiles(limited);
    const replies = await Promise.all(Array.from({ length: 6 }, () => send(alice, 40)));
    const refused = replies.filter(({ status }) => status !== 200);
    expect(refused).toHaveLength(4);
    for (const reply of refused) expect(reply).toBeError(403, "M_USER_LIMIT_EXCEEDED");
    expect(refused[0].body.info_uri).toBe("https://example.org/help");

    const { outgoing, outcome } = beginUpload(alice);
    outgoing.write(Buffer.alloc(21));
    expect(await outcome).toBe(403);
    outgoing.destroy();
    expect((await send(alice, 20)).status).toBe(200);

    const full = await send(bob, 51);
    expect(full).toBeError(403, "M_RESOURCE_LIMIT_EXCEEDED");
    expect(full.body.admin_contact).toBe("mailto:host@example.org");
    expect((await send(bob, 50)).status).toBe(200);
    expect(await files()).toHaveLength(4);
  });
});
