import { useServer } from "../../support/index.ts";
import { METADATA, newApp, outcome, registerClient } from "./app.ts";

const server = useServer();
const metadata = () => server.ok("GET", "/_matrix/client/v1/auth_metadata");

describe("the server's metadata", () => {
  test("is the same at every path that clients ask", async () => {
    const expected = await metadata();
    expect(expected).toMatchObject({
      issuer: `${server.url}/`,
      token_endpoint: `${server.url}/_matrix/oauth2/token`,
    });
    const unstable = "/_matrix/client/unstable/org.matrix.msc2965";
    for (const path of [
      `${unstable}/auth_metadata`,
      "/.well-known/openid-configuration",
      "/.well-known/oauth-authorization-server",
    ]) {
      expect(await server.ok("GET", path)).toEqual(expected);
    }
    expect(await server.ok("GET", `${unstable}/auth_issuer`)).toEqual({ issuer: expected.issuer });
  });

  test("names one public key, though two replicas are first asked at once", async () => {
    const { pathname } = new URL((await metadata()).jwks_uri);
    const [first, second] = await Promise.all([server.ok("GET", pathname), server.ok("GET", pathname)]);
    expect(second).toEqual(first);
    expect(Object.keys(first.keys[0]).toSorted()).toEqual(["alg", "e", "kid", "kty", "n", "use"]);
  });

  test("offers prompt=create only while an account can be made", async () => {
    expect((await metadata()).prompt_values_supported).toContain("create");
    await server.configure({ registration: "closed" });
    expect((await metadata()).prompt_values_supported).not.toContain("create");
  });

  test("and the rest of the API are unrecognised when the tenant turns it off", async () => {
    const app = await newApp(server);
    await server.configure({ oauth: false });
    expect(await server.request("GET", "/_matrix/client/v1/auth_metadata")).toBeError(404, "M_UNRECOGNIZED");
    expect(await registerClient(server)).toBeError(404, "M_UNRECOGNIZED");
    expect((await app.authorise()).status).toBe(404);
    await server.configure({ oauth: true });
  });
});

describe("client registration", () => {
  test("gives back what was understood, and the same id for the same metadata", async () => {
    const extra = {
      grant_types: ["made_up", "refresh_token", "authorization_code"],
      "client_name#fr": "x",
      logo_uri: null,
    };
    const { status, body } = await registerClient(server, extra);
    expect([status, body]).toEqual([
      201,
      {
        ...METADATA,
        client_id: expect.any(String),
        grant_types: ["authorization_code", "refresh_token"],
        response_types: ["code"],
        token_endpoint_auth_method: "none",
        application_type: "web",
      },
    ]);
    expect((await registerClient(server, extra)).body.client_id).toBe(body.client_id);
    expect((await registerClient(server, { ...extra, client_name: "Other" })).body.client_id).not.toBe(
      body.client_id,
    );
  });

  test.each([
    ["web", "https://app.example:5173/?query=value", true],
    ["web", "https://sub.app.example/callback", true],
    ["web", "https://app.example/callback#", false],
    ["web", "http://app.example/callback", false],
    ["web", "https://evilapp.example/", false],
    ["web", "https://user@app.example/", false],
    ["web", "https://app.example/\ncallback", false],
    ["web", "http://localhost/", false],
    ["web", "example.app:/callback", false],
    ["web", "not a URL", false],
    ["web", "https://app.example/_matrix/oauth2/authorize?prompt=none", false],
    ["web", "https://app.example/a/../_matrix/identity/v2/validate/email/submitToken", false],
    ["web", "https://app.example/under/%5Fmatrix/sso/start?%", false],
    ["web", "https://app.example/my_matrix/callback?from=/_matrix/", true],
    ["native", "example.app:callback", true],
    ["native", "example.app.ios:/callback", true],
    ["native", "http://localhost/callback", true],
    ["native", "http://127.0.0.1/callback", true],
    ["native", "http://[::1]/callback", true],
    ["native", "https://app.example/callback", true],
    ["native", "example:/callback", false],
    ["native", "example.apple:/callback", false],
    ["native", "example.app://callback", false],
    ["native", "https://localhost/callback", false],
    ["native", "http://localhost:1234/callback", false],
    ["native", "http://localhost.evil.example/", false],
  ])("a %s client that asks for %j is accepted: %s", async (type, uri, accepted) => {
    const reply = await registerClient(server, { application_type: type, redirect_uris: [uri] });
    expect(outcome(reply)).toEqual(accepted ? [201, undefined] : [400, "invalid_redirect_uri"]);
  });

  test("a host of one label cannot claim a scheme of the browser's", async () => {
    const hostile = {
      client_uri: "https://javascript/",
      application_type: "native",
      redirect_uris: ["javascript:1"],
    };
    expect(outcome(await registerClient(server, hostile))).toEqual([400, "invalid_redirect_uri"]);
  });

  test.each([
    { client_uri: undefined },
    { client_uri: "http://app.example/" },
    { client_uri: "https://user:pass@app.example/" },
    { logo_uri: "https://other.example/logo.png" },
    { tos_uri: "javascript:alert(1)" },
    { policy_uri: "nonsense" },
    { client_name: "x".repeat(81) },
    { token_endpoint_auth_method: "client_secret_basic" },
    { application_type: "other" },
    { response_types: ["token"] },
  ])("%j is refused", async (fields) => {
    expect(outcome(await registerClient(server, fields))).toEqual([400, "invalid_client_metadata"]);
  });

  test("a body that is not JSON gets OAuth's error", async () => {
    const reply = await server.request("POST", "/_matrix/oauth2/register", { body: "{" });
    expect(outcome(reply)).toEqual([400, "invalid_request"]);
  });
});
