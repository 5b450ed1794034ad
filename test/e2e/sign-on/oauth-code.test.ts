import { whoami } from "../../support/accounts.ts";
import { useServer } from "../../support/index.ts";
import { CALLBACK, DEVICE_GRANT, newApp, outcome } from "./app.ts";
import { lock } from "./moderator.ts";

const server = useServer();
const stranger = useServer();
const INVALID_GRANT = [400, "invalid_grant"];
let user, app;

beforeAll(async () => void (user = await server.register()));
beforeEach(async () => void (app = await newApp(server)));

test("a code becomes a device with an ordinary access token, beside the user's password sessions", async () => {
  const url = await app.allowedBy(user, { scope: `${app.scope} made-up` });
  expect(url.searchParams.get("state")).toBe("a state & more");
  const { body: tokens, headers } = await app.redeem(url);
  expect(headers["cache-control"]).toBe("no-store");
  expect(tokens).toEqual({
    access_token: expect.any(String),
    refresh_token: expect.any(String),
    token_type: "Bearer",
    expires_in: 300,
    scope: app.scope,
  });
  expect((await whoami(server, tokens.access_token)).body).toMatchObject({
    user_id: user.userId,
    device_id: app.deviceId,
  });
  expect((await user.get(`/devices/${app.deviceId}`)).display_name).toBe("Chatter");
});

test("the fragment mode keeps the code out of the query", async () => {
  const url = await app.allowedBy(user, { response_mode: "fragment" });
  expect(url.search).toBe("");
  expect((await app.redeem(new URL(url.href.replace("#", "?")))).status).toBe(200);
});

test("the unstable scopes work, and openid adds an ID token", async () => {
  const scope =
    "openid urn:matrix:org.matrix.msc2967.client:api:* urn:matrix:org.matrix.msc2967.client:device:a+b/C";
  const tokens = await app.signIn(user, { scope, nonce: "n-1" });
  expect(tokens.scope).toBe(scope);
  expect((await whoami(server, tokens.access_token)).body.device_id).toBe("a+b/C");
  const claims = JSON.parse(Buffer.from(tokens.id_token.split(".")[1], "base64url").toString());
  expect(claims).toMatchObject({ iss: `${server.url}/`, aud: app.clientId, sub: user.userId, nonce: "n-1" });
});

test("a native client may use any loopback port, and must redeem with the same one", async () => {
  app = await newApp(server, { application_type: "native", redirect_uris: ["http://localhost/cb?x=1"] });
  const redirect_uri = "http://localhost:49152/cb?x=1";
  const url = await app.allowedBy(user, { redirect_uri });
  expect(url.href).toMatch(/^http:\/\/localhost:49152\/cb\?x=1&code=/);
  expect(outcome(await app.redeem(url, { redirect_uri: "http://localhost/cb?x=1" }))).toEqual(INVALID_GRANT);
  expect((await app.redeem(url, { redirect_uri })).status).toBe(200);
});

describe("the consent page", () => {
  test("shows a hostile name as text, beside the host and the client's documents", async () => {
    app = await newApp(server, { client_name: '\u202e<img src=x> "', tos_uri: 'https://app.example/"><b>' });
    const visitor = await (await app.authorise()).signIn(user);
    expect(visitor.text).toContain('says it is <img src=x> ", from app.example');
    expect(visitor.markup).toContain('href="https://app.example/&#34;&#62;&#60;b&#62;"');
    expect(visitor.headers["content-security-policy"]).toContain("frame-ancestors 'none'");
  });

  test("tells the client of a denial", async () => {
    const { url } = await (await (await app.authorise()).signIn(user)).press("Deny");
    expect(Object.fromEntries(url.searchParams)).toEqual({
      error: "access_denied",
      error_description: expect.any(String),
      state: "a state & more",
    });
  });

  test.each([{ csrf: "forged" }, { as: "@other:example.org" }])("refuses a form with %j", async (fields) => {
    const visitor = await (await app.authorise()).signIn(user);
    expect((await visitor.press("Allow", fields)).status).toBe(403);
  });

  test("ends the browser's sign-in, so that it approves one app only", async () => {
    const visitor = await (await app.authorise()).signIn(user);
    const [consent, cookies] = [visitor.url, new Map(visitor.cookies)];
    await visitor.press("Allow");
    expect((await Object.assign(visitor, { cookies }).open(consent)).url.pathname).toMatch(/sign-in$/);
  });

  test("is preceded by a new sign-in for prompt=login, or for another account", async () => {
    const visitor = await (await app.authorise()).signIn(user);
    await visitor.open(`${visitor.url.search}&prompt=login`);
    const other = await server.register();
    expect((await visitor.signIn(other)).text).toContain(`full access to ${other.userId}`);
    await (await visitor.press("Use another account")).signIn(user);
    const { body } = await app.redeem((await visitor.press("Allow")).url);
    expect((await whoami(server, body.access_token)).body.user_id).toBe(user.userId);
  });
});

describe("an authorisation request", () => {
  test.each([
    { client_id: "unknown" },
    { redirect_uri: `${CALLBACK}/more` },
    { redirect_uri: "https://evil.example/" },
    { redirect_uri: undefined },
  ])("with %j leads nowhere", async (fields) => {
    const { status, markup } = await app.authorise(fields);
    expect(status).toBe(400);
    expect(markup).not.toContain("href");
  });

  test.each([
    [{ response_type: "token" }, "unsupported_response_type"],
    [{ code_challenge: undefined }, "invalid_request"],
    [{ code_challenge_method: "plain" }, "invalid_request"],
    [{ scope: "urn:matrix:client:api:*" }, "invalid_scope"],
    [{ scope: "urn:matrix:client:device:A" }, "invalid_scope"],
    [{ scope: "urn:matrix:client:api:* urn:matrix:client:device:" }, "invalid_scope"],
    [
      { scope: "urn:matrix:client:api:* urn:matrix:client:device:A urn:matrix:client:device:B" },
      "invalid_scope",
    ],
  ])("with %j offers a way back to the client with %s", async (fields, error) => {
    const { status, markup } = await app.authorise(fields);
    expect(status).toBe(400);
    expect(markup).toContain(`href="${CALLBACK}?error=${error}&`);
  });

  test("with prompt=none is told that the user must be asked, and gets no fragment of the browser's", async () => {
    const { url } = await app.authorise({ prompt: "none" });
    expect(url.searchParams.get("error")).toBe("interaction_required");
    expect(url.href).toMatch(/^[^#]+#$/);
  });

  test("needs the grant type to have been registered", async () => {
    app = await newApp(server, { grant_types: [DEVICE_GRANT] });
    expect((await app.authorise()).markup).toContain("error=unauthorized_client");
  });
});

describe("a code", () => {
  test("needs its verifier, its client and its tenant, and is not spent by a wrong try", async () => {
    const url = await app.allowedBy(user);
    const { clientId } = await newApp(server, { client_name: "Other" });
    const abroad = Object.assign(await newApp(stranger), { verifier: app.verifier });
    expect(outcome(await app.redeem(url, { code_verifier: "x".repeat(43) }))).toEqual(INVALID_GRANT);
    expect(outcome(await app.redeem(url, { code_verifier: undefined }))).toEqual([400, "invalid_request"]);
    expect(outcome(await app.redeem(url, { client_id: clientId }))).toEqual(INVALID_GRANT);
    expect(outcome(await app.redeem(url, { client_id: "unknown" }))).toEqual([400, "invalid_client"]);
    expect(outcome(await abroad.redeem(url))).toEqual(INVALID_GRANT);
    const asDeviceCode = { grant_type: DEVICE_GRANT, device_code: url.searchParams.get("code") };
    expect(outcome(await app.post("token", asDeviceCode))).toEqual(INVALID_GRANT);
    expect((await app.redeem(url)).status).toBe(200);
  });

  test("used twice ends the session that it made", async () => {
    const url = await app.allowedBy(user);
    const { body: tokens } = await app.redeem(url);
    expect(outcome(await app.redeem(url))).toEqual(INVALID_GRANT);
    expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
  });

  test("sent several times at once is redeemed once", async () => {
    const url = await app.allowedBy(user);
    const replies = await Promise.all([1, 2, 3, 4].map(() => app.redeem(url)));
    expect(replies.map(({ status }) => status).toSorted()).toEqual([200, 400, 400, 400]);
  });

  test.each([
    ["signs out everywhere", (owner) => owner.post("/logout/all")],
    ["is locked", lock],
  ])("is of no use once its user %s", async (_what, act) => {
    const owner = await server.register();
    const url = await app.allowedBy(owner);
    await act(owner);
    expect(outcome(await app.redeem(url))).toEqual(INVALID_GRANT);
  });
});

test("the token endpoint refuses other grant types, and repeated parameters", async () => {
  expect(outcome(await app.post("token", { grant_type: "password" }))).toEqual([
    400,
    "unsupported_grant_type",
  ]);
  const body = "grant_type=refresh_token&refresh_token=x&client_id=a&client_id=b";
  expect(outcome(await server.request("POST", "/_matrix/oauth2/token", { body }))).toEqual([
    400,
    "invalid_request",
  ]);
});
