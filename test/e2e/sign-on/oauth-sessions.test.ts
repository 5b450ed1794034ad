import { whoami } from "../../support/accounts.ts";
import { eventually, useServer } from "../../support/index.ts";
import { DEVICE_GRANT, newApp, outcome } from "./app.ts";
import { lock } from "./moderator.ts";
import { visit } from "./visitor.ts";

const server = useServer();
const INVALID_GRANT = [400, "invalid_grant"];
let user, app;

beforeEach(async () => void ([user, app] = await Promise.all([server.register(), newApp(server)])));

describe("a refresh", () => {
  test("replaces an expired access token", async () => {
    await server.configure({ refreshable_token_seconds: 0.001 });
    const first = await app.signIn(user);
    await server.configure({ refreshable_token_seconds: 300 });
    await eventually(async () => (await whoami(server, first.access_token)).body.soft_logout === true);
    const { body: second } = await app.refresh(first);
    expect(second).toMatchObject({ scope: app.scope, expires_in: 300 });
    expect(second.refresh_token).not.toBe(first.refresh_token);
    expect((await whoami(server, second.access_token)).body.device_id).toBe(app.deviceId);
  });

  test("whose reply was lost can be repeated", async () => {
    const first = await app.signIn(user);
    await app.refresh(first);
    const { body: retried } = await app.refresh(first);
    expect((await whoami(server, retried.access_token)).status).toBe(200);
    expect((await app.refresh(retried)).status).toBe(200);
  });

  test("with a token that was replaced, however long ago, ends the session", async () => {
    const stolen = await app.signIn(user);
    let tokens = stolen;
    for (let round = 0; round < 3; round++) tokens = (await app.refresh(tokens)).body;
    expect((await whoami(server, tokens.access_token)).status).toBe(200);
    expect(outcome(await app.refresh(stolen))).toEqual(INVALID_GRANT);
    expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
  });

  test("with a token of a device's earlier session leaves its new one alone", async () => {
    const first = await app.signIn(user);
    const second = await app.signIn(user);
    expect(outcome(await app.refresh(first))).toEqual(INVALID_GRANT);
    expect((await whoami(server, second.access_token)).status).toBe(200);
    const byPassword = await user.login({ device_id: app.deviceId });
    expect(outcome(await app.refresh(second))).toEqual(INVALID_GRANT);
    expect((await byPassword.get("/account/whoami")).device_id).toBe(app.deviceId);
  });

  test("is only for the client that was given the token", async () => {
    const tokens = await app.signIn(user);
    expect(outcome(await app.refresh(tokens, { client_id: "other" }))).toEqual(INVALID_GRANT);
    expect(outcome(await app.refresh({ refresh_token: tokens.access_token }))).toEqual(INVALID_GRANT);
    const body = { refresh_token: tokens.refresh_token.split(".")[0] };
    expect(await server.request("POST", "/refresh", { body })).toBeError(401, "M_UNKNOWN_TOKEN");
    expect((await app.refresh(tokens)).status).toBe(200);
  });

  test("keeps a locked account's session, and gives it no access", async () => {
    const first = await app.signIn(user);
    await lock(user);
    const { body: second } = await app.refresh(first);
    expect(await whoami(server, second.access_token)).toBeError(401, "M_USER_LOCKED");
    await lock(user, false);
    expect((await whoami(server, second.access_token)).status).toBe(200);
  });

  test("past the rate limit is not answered as if the session had ended", async () => {
    const tokens = await app.signIn(user);
    await server.configure({ rate_limits: { lookup: { per_second: 0.01, burst: 1 } } });
    const [allowed, limited] = [await app.refresh(tokens), await app.refresh(tokens)];
    await server.configure({ rate_limits: false });
    expect([allowed.status, ...outcome(limited)]).toEqual([200, 503, "temporarily_unavailable"]);
    expect(Number(limited.headers["retry-after"])).toBeGreaterThan(0);
  });
});

describe("revocation", () => {
  test.each(["access_token", "refresh_token"])("of the %s ends both, and the device", async (kind) => {
    const tokens = await app.signIn(user);
    // Both replicas now hold the token in memory.
    expect([
      (await whoami(server, tokens.access_token)).status,
      (await whoami(server, tokens.access_token)).status,
    ]).toEqual([200, 200]);
    expect((await app.post("revoke", { token: tokens[kind], client_id: undefined })).status).toBe(200);
    expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(outcome(await app.refresh(tokens))).toEqual(INVALID_GRANT);
    expect((await user.get("/devices")).devices.map(({ device_id }) => device_id)).toEqual([user.deviceId]);
  });

  test("of an unknown token succeeds, and of none is refused", async () => {
    expect((await app.post("revoke", { token: "un.known" })).status).toBe(200);
    expect(outcome(await app.post("revoke", {}))).toEqual([400, "invalid_request"]);
  });
});

describe("the device flow", () => {
  const begin = async () => (await app.post("device", { scope: app.scope })).body;
  const poll = ({ device_code }, extra) =>
    app.post("token", { grant_type: DEVICE_GRANT, device_code, ...extra });

  test("gives tokens once, after the user has typed the code and allowed it", async () => {
    const grant = await begin();
    expect(outcome(await poll(grant))).toEqual([400, "authorization_pending"]);

    const visitor = await (await visit(server, grant.verification_uri)).signIn(user);
    expect((await visitor.open("?user_code=AAAA-AAAA")).text).toContain("That code is wrong");
    await visitor.open(`?user_code=${grant.user_code.toLowerCase().replace("-", "+")}`);
    expect(visitor.text).toContain(grant.user_code);
    await visitor.press("Allow");

    const other = await newApp(server, { client_name: "Other" });
    expect(outcome(await poll(grant, { client_id: other.clientId }))).toEqual(INVALID_GRANT);
    const { body: tokens } = await poll(grant);
    expect((await whoami(server, tokens.access_token)).body).toMatchObject({
      user_id: user.userId,
      device_id: app.deviceId,
    });
    expect(outcome(await poll(grant))).toEqual(INVALID_GRANT);
    expect((await app.refresh(tokens)).status).toBe(200);
  });

  test("a denial is final", async () => {
    const grant = await begin();
    const open = async () => (await visit(server, grant.verification_uri_complete)).signIn(user);
    const [first, second] = [await open(), await open()];
    await first.press("Deny");
    expect((await second.press("Allow")).status).toBe(404);
    expect(outcome(await poll(grant))).toEqual([400, "access_denied"]);
  });

  test("needs a client that registered it, and a whole scope", async () => {
    expect(outcome(await app.post("device", { scope: "openid" }))).toEqual([400, "invalid_scope"]);
    expect(outcome(await app.post("device", { scope: app.scope, client_id: "x" }))).toEqual([
      400,
      "invalid_client",
    ]);
    const web = await newApp(server, { grant_types: ["authorization_code"] });
    expect(outcome(await web.post("device", { scope: web.scope }))).toEqual([400, "unauthorized_client"]);
  });

  test("guessing codes is limited", async () => {
    const visitor = await (await visit(server, "/_matrix/link")).signIn(user);
    await server.configure({ rate_limits: { login: { per_second: 0.01, burst: 1 } } });
    const statuses = [
      (await visitor.open("?user_code=B")).status,
      (await visitor.open("?user_code=C")).status,
    ];
    await server.configure({ rate_limits: false });
    expect(statuses).toEqual([404, 429]);
  });
});
