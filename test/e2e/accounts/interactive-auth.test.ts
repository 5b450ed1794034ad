import { passwordAuth, submitForm, whoami } from "../../support/accounts.ts";
import { useCaptchaService } from "../../support/gateways.ts";
import { useServer } from "../../support/index.ts";

const fallback = (type, session) => `/_matrix/client/v3/auth/${type}/fallback/web?session=${session}`;

describe("a session", () => {
  const server = useServer({ display_name: "<b>Tom & Co</b>" });
  const other = useServer();
  const remove = (user, devices, auth) =>
    user.request("POST", "/delete_devices", { body: { devices, auth } });

  async function confirmedSession(user, devices) {
    const { session } = (await remove(user, devices)).body;
    const page = await submitForm(server, fallback("m.login.password", session), {
      user: user.userId,
      password: user.password,
    });
    expect(page.body).toContain("onAuthDone");
    return { session };
  }

  test("is tied to one user, one endpoint, one request and one tenant, and is spent once", async () => {
    const [alice, bob, stranger] = [await server.register(), await server.register(), await other.register()];
    const phone = await alice.login({ device_id: "PHONE" });
    const auth = await confirmedSession(alice, ["PHONE"]);
    expect(await remove(bob, ["PHONE"], auth)).toBeError(403, "M_FORBIDDEN");
    expect(await remove(alice, [alice.deviceId], auth)).toBeError(403, "M_FORBIDDEN");
    expect(await remove(stranger, ["PHONE"], auth)).toBeError(400, "M_UNKNOWN");
    const elsewhere = await alice.request("POST", "/_matrix/client/v1/login/get_token", { body: { auth } });
    expect(elsewhere).toBeError(403, "M_FORBIDDEN");
    expect((await remove(alice, ["PHONE"], auth)).status).toBe(200);
    expect(await whoami(server, phone.token)).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await remove(alice, ["PHONE"], auth)).toBeError(400, "M_UNKNOWN");
  });

  test("is not completed by another user's password, a stage that was not offered, or its id alone", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const { session } = (await remove(alice, ["A"])).body;
    expect(await remove(alice, ["A"], passwordAuth(bob, { session }))).toBeError(403, "M_FORBIDDEN");
    expect(await remove(alice, ["A"], { type: "m.login.dummy", session })).toBeError(401, "M_UNRECOGNIZED");
    expect((await server.request("GET", fallback("m.login.dummy", session))).status).toBe(400);
    const page = await submitForm(server, fallback("m.login.password", session), {
      user: bob.userId,
      password: bob.password,
    });
    expect(page.status).toBe(403);
    expect(await remove(alice, ["A"], { session })).toMatchObject({ status: 401, body: { completed: [] } });
  });

  test("that was confirmed with a password is of no use once that has been changed", async () => {
    const alice = await server.register();
    const deactivate = (auth) => server.request("POST", "/account/deactivate", { body: { auth } });
    const { session } = (await deactivate()).body;
    const credentials = { user: alice.userId, password: alice.password };
    expect((await submitForm(server, fallback("m.login.password", session), credentials)).status).toBe(200);
    await alice.post("/account/password", { new_password: "another", auth: passwordAuth(alice) });
    expect(await deactivate({ session })).toBeError(400, "M_UNKNOWN");
    expect((await whoami(server, alice.token)).status).toBe(200);
  });

  test("is not completed by a form from another site", async () => {
    const alice = await server.register();
    const { session } = (await remove(alice, ["A"])).body;
    const route = fallback("m.login.password", session);
    const csrf = /name="csrf" value="([^"]+)"/.exec((await server.request("GET", route)).body)[1];
    const victimsCookie = (await server.request("GET", route)).headers["set-cookie"][0].split(";")[0];
    const body = new URLSearchParams({ csrf, user: alice.userId, password: alice.password }).toString();
    for (const headers of [{}, { cookie: victimsCookie }]) {
      expect((await server.request("POST", route, { body, headers })).status).toBe(403);
    }
    expect((await remove(alice, ["A"], { session })).status).toBe(401);
  });

  test("has a page that escapes its text, runs no script and cannot be framed", async () => {
    const { session } = (await remove(await server.register(), ["A"])).body;
    const { body, headers } = await server.request("GET", fallback("m.login.password", session));
    expect(body).toContain("&#60;b&#62;Tom &#38; Co");
    expect(body).not.toContain("<b>Tom");
    expect(headers["content-security-policy"]).toMatch(/frame-ancestors 'none'.*script-src 'none'/);
    expect(headers["set-cookie"][0]).toMatch(/HttpOnly; SameSite=Lax/);
  });

  test.each([
    [fallback("m.login.password", "unknown"), 400],
    [fallback("m.login.magic", "unknown"), 404],
    ["/auth/m.login.password/fallback/web", 400],
  ])("that is missing gives an error page at %s", async (route, status) => {
    expect(await server.request("GET", route)).toMatchObject({
      status,
      body: expect.stringContaining('role="alert"'),
    });
  });
});

describe("a registration with a captcha and terms", () => {
  const captcha = useCaptchaService();
  const policies = { tos: { en: { name: "Terms", url: "https://example.org/tos" } } };
  const server = useServer(() => ({
    recaptcha: captcha.settings,
    terms: { version: "2", policies, enforce: true },
  }));
  const register = (auth) => server.request("POST", "/register", { body: { auth } });

  test("takes its stages in order, and records the accepted terms", async () => {
    const { session, flows, params } = (await register()).body;
    expect(flows).toEqual([{ stages: ["m.login.recaptcha", "m.login.terms", "m.login.dummy"] }]);
    expect(params).toEqual({
      "m.login.recaptcha": { public_key: "site key" },
      "m.login.terms": { policies: { tos: { version: "2", ...policies.tos } } },
    });
    expect(await register({ session, type: "m.login.terms" })).toBeError(401, "M_UNRECOGNIZED");
    const solve = (response) => register({ session, type: "m.login.recaptcha", response });
    expect(await solve("robot")).toBeError(401, "M_UNAUTHORIZED");
    expect(await solve()).toBeError(401, "M_UNAUTHORIZED");
    expect((await solve("solved")).body.completed).toEqual(["m.login.recaptcha"]);
    expect((await solve("retried")).body).not.toHaveProperty("errcode");
    await register({ session, type: "m.login.terms" });
    const { access_token: token, user_id } = (await register({ session, type: "m.login.dummy" })).body;
    const openId = await server.request("POST", `/user/${user_id}/openid/request_token`, { token, body: {} });
    expect(openId.status).toBe(200);
  });

  test("does not take the acceptance of older terms for that of the current ones", async () => {
    const { session } = (await register({ type: "m.login.recaptcha", response: "solved" })).body;
    await server.configure({ terms: { version: "3", policies, enforce: true } });
    const accept = () => register({ session, type: "m.login.terms" });
    const refused = await accept();
    expect(refused).toBeError(401, "M_UNAUTHORIZED");
    expect(refused.body.params["m.login.terms"].policies.tos.version).toBe("3");
    expect((await accept()).body.completed).toContain("m.login.terms");
  });

  test("says that the server is unavailable when the captcha service is", async () => {
    await server.configure({ recaptcha: { ...captcha.settings, verify_url: `${server.url}/nowhere` } });
    expect(await register({ type: "m.login.recaptcha", response: "solved" })).toBeError(503, "M_UNKNOWN");
  });
});
