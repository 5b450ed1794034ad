import { whoami } from "../../support/accounts.ts";
import { useServer } from "../../support/index.ts";
import { newApp } from "./app.ts";
import { lock, newAdmin } from "./moderator.ts";
import { visit } from "./visitor.ts";

const server = useServer();
const DEFAULTS = {
  registration: "open",
  password_login: true,
  rate_limits: false,
  password_policy: {},
  terms: undefined,
  recaptcha: undefined,
};
const account = () => visit(server, "/_matrix/account/");

afterEach(() => server.configure(DEFAULTS));

describe("signing in", () => {
  test("needs the right password, and an account that is not locked", async () => {
    const user = await server.register("Casey");
    const visitor = await account();
    expect((await visitor.signIn({ userId: user.userId, password: "wrong" })).text).toContain(
      "Wrong user name or password",
    );
    expect((await visitor.signIn({ userId: "Casey", password: user.password })).text).toContain(
      `signed in as ${user.userId}`,
    );
    await lock(user);
    expect((await visitor.open("")).url.pathname).toBe("/_matrix/account/sign-in");
    expect((await (await account()).signIn(user)).text).toContain("This account is locked");
  });

  test("shares its limit on guesses with POST /login", async () => {
    const user = await server.register();
    await server.configure({ rate_limits: { failed_login: { per_second: 0.01, burst: 1 } } });
    await expect(server.login(user.userId, "wrong")).rejects.toThrow("403");
    expect((await (await account()).signIn({ userId: user.userId, password: "wrong" })).status).toBe(429);
    expect((await (await account()).signIn(user)).status).toBe(429);
  });

  test("takes no password once the tenant has turned them off", async () => {
    const [user, visitor] = [await server.register(), await account()];
    await server.configure({
      password_login: false,
      sso: { providers: [{ id: "a", name: "A", issuer: server.url, client_id: "a" }] },
    });
    expect((await visitor.signIn(user)).text).toContain("has no passwords");
    expect((await account()).markup).not.toContain('type="password"');
  });

  test.each(["https://evil.example/", "//evil.example/", "@evil.example/"])(
    "does not lead on to %s",
    async (next) => {
      expect((await visit(server, `/_matrix/account/sign-in?next=${next}`)).status).toBe(400);
    },
  );

  test("is ended by a new password", async () => {
    const user = await server.register();
    const visitor = await (await account()).signIn(user);
    const auth = { type: "m.login.password", user: user.userId, password: user.password };
    await user.post("/account/password", { new_password: "another", auth });
    expect((await visitor.open("")).url.pathname).toBe("/_matrix/account/sign-in");
  });
});

describe("prompt=create", () => {
  const details = (user) => ({ user, password: "long enough", again: "long enough" });
  const isFree = async (name) =>
    (await server.request("GET", `/register/available?username=${name}`)).status === 200;

  test("makes an account that also works with a password, and goes on to consent", async () => {
    await server.configure({ password_policy: { minimum_length: 8 } });
    const app = await newApp(server);
    const visitor = await app.authorise({ prompt: "create" });
    const create = (fields) => visitor.press("Create account", { ...details("newbie"), ...fields });
    expect((await create({ again: "different" })).text).toContain("The two passwords differ");
    expect((await create({ password: "short", again: "short" })).status).toBe(400);
    await create();

    const { body: tokens } = await app.redeem((await visitor.press("Allow")).url);
    expect((await whoami(server, tokens.access_token)).body.user_id).toBe(
      (await server.login("newbie", "long enough")).userId,
    );
  });

  test("takes the tenant's token and terms, and uses the token up", async () => {
    const admin = await newAdmin(server);
    await admin.post("/_synapse/admin/v1/registration_tokens/new", { token: "single", uses_allowed: 1 });
    const policies = { terms: { en: { name: "Terms", url: "https://host.example/terms" } } };
    await server.configure({ registration: "token", terms: { version: "1", policies } });
    const visitor = await (await newApp(server)).authorise({ prompt: "create" });
    await visitor.press("Create account", details("invited"));
    expect((await visitor.press("Continue", { token: "wrong", accept: "1" })).status).toBe(400);
    await visitor.press("Continue", { token: "single" });
    expect(await isFree("invited")).toBe(true);
    expect((await visitor.press("Continue", { accept: "1" })).text).toContain("full access to @invited:");
    expect((await admin.get("/_synapse/admin/v1/registration_tokens/single")).completed).toBe(1);
  });

  test("makes no account until the captcha is solved", async () => {
    const urls = { script_url: `${server.url}/script`, verify_url: `${server.url}/verify` };
    await server.configure({ recaptcha: { site_key: "site", secret_key: "secret", ...urls } });
    const visitor = await (await newApp(server)).authorise({ prompt: "create" });
    await visitor.press("Create account", details("robot"));
    expect((await visitor.press("Continue")).text).toContain("The captcha was not solved");
    expect(await isFree("robot")).toBe(true);
  });

  test("makes no account while registration is closed, even from a page that was open already", async () => {
    const app = await newApp(server);
    const visitor = await app.authorise({ prompt: "create" });
    await server.configure({ registration: "closed" });
    expect((await visitor.press("Create account", details("late"))).status).toBe(403);
    expect((await app.authorise({ prompt: "create" })).text).not.toContain("Create");
  });

  test("counts against the limit on registrations", async () => {
    await server.configure({ rate_limits: { registration: { per_second: 0.01, burst: 1 } } });
    await server.register();
    const visitor = await visit(server, "/_matrix/account/sign-up");
    expect((await visitor.press("Create account", details("hasty"))).status).toBe(429);
  });
});
