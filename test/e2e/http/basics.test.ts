import { path, useServer } from "../../support/index.ts";

const server = useServer();
let alice;
beforeAll(async () => {
  alice = await server.register();
});

const MEGABYTE = 1024 * 1024;
const note = () => path`/user/${alice.userId}/account_data/org.example.note`;
const store = (body, headers) => alice.request("PUT", note(), { body, headers });
const nested = (levels) => `{"a":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;

const ONE_PATH_OF_EACH_SERVICE = ["/account/whoami", "/sync", "/_matrix/client/v1/media/config"];

describe.each(ONE_PATH_OF_EACH_SERVICE)("%s", (target) => {
  test("answers a browser's preflight without a token", async () => {
    const { status, headers } = await server.request("OPTIONS", target);
    expect(status).toBe(204);
    expect(headers["access-control-allow-origin"]).toBe("*");
    expect(headers["access-control-allow-methods"]).toMatch(/GET.*POST.*PUT.*DELETE/);
    expect(headers["access-control-allow-headers"]).toMatch(/Content-Type.*Authorization/);
  });

  test("lets a browser read its replies and its errors", async () => {
    const replies = [await alice.request("GET", target), await server.request("GET", target)];
    expect(replies[0].status).toBe(200);
    expect(replies[1]).toBeError(401, "M_MISSING_TOKEN");
    for (const { headers } of replies) expect(headers["access-control-allow-origin"]).toBe("*");
  });

  test("tells a wrong method from a wrong path", async () => {
    expect(await alice.request("DELETE", target)).toBeError(405, "M_UNRECOGNIZED");
    expect(await alice.request("GET", `${target}/nothing/here`)).toBeError(404, "M_UNRECOGNIZED");
  });
});

test("an unknown federation path is unrecognised too", async () => {
  expect(await server.request("GET", "/_matrix/federation/v1/nothing")).toBeError(404, "M_UNRECOGNIZED");
});

test("r0 serves what v3 does, and a token may be in the query", async () => {
  const query = { access_token: alice.token };
  const whoami = await server.ok("GET", "/_matrix/client/r0/account/whoami", { query });
  expect(whoami).toEqual(await alice.get("/account/whoami"));
  expect(await alice.get("/_matrix/client/r0/sync")).toHaveProperty("next_batch");
});

test.each([
  ["curl's default content type", { "content-type": "application/x-www-form-urlencoded" }],
  ["no content type", {}],
  ["no length", { "transfer-encoding": "chunked" }],
])("a JSON body with %s is parsed", async (text, headers) => {
  expect((await store(JSON.stringify({ text }), headers)).status).toBe(200);
  expect(await alice.get(note())).toEqual({ text });
});

test("a key named __proto__ and a NUL are ordinary data", async () => {
  const body = '{"__proto__":{"a":"\\u0000"}}';
  await store(body);
  expect((await alice.request("GET", note())).bytes.toString()).toBe(body);
});

test.each([
  ["broken JSON", '{"a":', "M_NOT_JSON"],
  ["an empty body", "", "M_NOT_JSON"],
  ["bytes that are not UTF-8", Buffer.from('{"a":"\xff"}', "latin1"), "M_NOT_JSON"],
  ["a list in place of an object", "[]", "M_BAD_JSON"],
  ["null", "null", "M_BAD_JSON"],
  ["nesting of 129 levels", nested(129), "M_BAD_JSON"],
  ["nesting of 400,000 levels", nested(400_000), "M_BAD_JSON"],
])("%s is refused, and changes nothing", async (_, body, errcode) => {
  await alice.put(note(), { kept: true });
  expect(await store(body)).toBeError(400, errcode);
  expect(await alice.get(note())).toEqual({ kept: true });
});

test("nesting of 128 levels is accepted", async () => {
  expect((await store(nested(128))).status).toBe(200);
});

test.each([[{}], [{ "transfer-encoding": "chunked" }]])(
  "a body may hold 1 MB and no more, with headers %j",
  async (headers) => {
    expect((await store("{}".padEnd(MEGABYTE), headers)).status).toBe(200);
    const refusal = await store("{}".padEnd(MEGABYTE + 1), headers);
    expect(refusal).toBeError(413, "M_TOO_LARGE");
    expect(refusal.body.error).toContain(String(MEGABYTE));
  },
);

test.each([
  ["/sendToDevice/test/large", '{"messages":{}}', 8],
  ["/room_keys/keys?version=1", '{"rooms":{}}', 16],
])("a body of PUT %s such as %s may hold %i MB and no more", async (target, json, megabytes) => {
  const bob = await server.register();
  await bob.post("/room_keys/version", {
    algorithm: "m.megolm_backup.v1.curve25519-aes-sha2",
    auth_data: {},
  });
  const limit = megabytes * MEGABYTE;
  expect((await bob.request("PUT", target, { body: json.padEnd(limit) })).status).toBe(200);
  const refusal = await bob.request("PUT", target, { body: json.padEnd(limit + 1) });
  expect(refusal).toBeError(413, "M_TOO_LARGE");
  expect(refusal.body.error).toContain(String(limit));
});

test.each(["%", "%ff", "%ed%a0%80"])("the badly encoded path segment %s is refused", async (segment) => {
  expect(await alice.request("GET", `/devices/${segment}`)).toBeError(400, "M_INVALID_PARAM");
});
