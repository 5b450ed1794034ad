import { specChecker } from "./spec-check.ts";

const whoami = { type: "object", required: ["user_id"], properties: { user_id: { type: "string" } } };
const check = await specChecker([
  { method: "GET", path: "/_matrix/client/v3/account/whoami", responses: { 200: whoami } },
  { method: "GET", path: "/_matrix/client/v3/twice/{id}", responses: { 200: { required: ["a"] } } },
  { method: "GET", path: "/_matrix/client/v3/twice/{id} ", responses: { 200: { required: ["b"] } } },
]);

function checking(path, status, body, type = "application/json") {
  const reply = { status, body, bytes: Buffer.from(JSON.stringify(body)), headers: { "content-type": type } };
  return () => check("GET", `/_matrix/client${path}`, reply);
}

test.each([
  ["a missing field", "/v3/account/whoami", 200, {}, /user_id/],
  [
    "a wrong type, under r0 and with a query",
    "/r0/account/whoami?a=b",
    200,
    { user_id: 1 },
    /must be string/,
  ],
  ["an error with no code", "/v3/account/whoami", 400, { error: "no" }, /errcode/],
  ["an error with no message, on an unknown path", "/v3/unknown", 404, { errcode: "M_UNKNOWN" }, /'error'/],
  ["a reply that fits neither entry of its path", "/v3/twice/1", 200, { c: 1 }, /breaks the spec/],
])("%s fails the check", (_, path, status, body, message) => {
  expect(checking(path, status, body)).toThrow(message);
});

test("an error page fails the check", () => {
  expect(checking("/v3/unknown", 404, "<h1>Not found</h1>", "text/html")).toThrow(/must be object/);
});

test.each([
  ["a right reply", "/v3/account/whoami", 200, { user_id: "@a:b" }],
  ["a standard error", "/v3/account/whoami", 403, { errcode: "M_FORBIDDEN", error: "no" }],
  ["a request for interactive auth", "/v3/account/whoami", 401, { flows: [] }],
  ["a reply that fits the second entry of its path", "/v3/twice/1", 200, { b: 1 }],
])("%s passes", (_, path, status, body) => {
  expect(checking(path, status, body)).not.toThrow();
});
