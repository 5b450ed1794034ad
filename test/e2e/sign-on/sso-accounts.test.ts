import { path, useServer } from "../../support/index.ts";
import { lock, newAdmin } from "./moderator.ts";
import { APP, arrive, signOn, useProvider } from "./provider.ts";
import { visit } from "./visitor.ts";

const corp = useProvider();
const server = useServer();
const configure = (provider = {}, settings = {}) =>
  server.configure({
    sso: { providers: [corp.settings(provider)], allowed_redirects: [APP] },
    registration: "open",
    terms: undefined,
    ...settings,
  });
const person = (name, claims = {}) => ({ sub: `sub-${name}`, preferred_username: name, ...claims });
const signedOn = async (claims) => arrive(server, await signOn(server, corp, claims));
const TERMS = {
  version: "2",
  policies: { terms: { en: { name: "Terms", url: "https://host.example/terms" } } },
};

beforeEach(() => configure());

describe("a new account", () => {
  test("never takes over one whose name matches: the user picks another", async () => {
    await server.register("taken");
    const visitor = await signOn(server, corp, person("taken"));
    expect(visitor.text).toContain("Pick a user name");
    expect((await visitor.press("Create account", { user: "Taken" })).text).toContain("is already taken");
    expect((await visitor.press("Create account", { user: "no spaces" })).status).toBe(400);
    const user = await arrive(server, await visitor.press("Create account", { user: "free" }));
    expect(user.userId).toBe(`@free:${server.name}`);
    expect((await signedOn(person("taken"))).userId).toBe(user.userId);
  });

  test("is named by the user when the provider gives no name, or the tenant says so", async () => {
    expect((await signOn(server, corp, { sub: "nameless", preferred_username: {} })).text).toContain(
      "Pick a user name",
    );
    await configure({ pick_name: true });
    expect((await signOn(server, corp, person("chooser"))).markup).toContain('value="chooser"');
  });

  test("is made once, though its name is picked in two windows", async () => {
    await configure({ pick_name: true });
    const [first, second] = [
      await signOn(server, corp, person("twice")),
      await signOn(server, corp, person("twice")),
    ];
    await first.press("Create account", { user: "once" });
    expect((await second.press("Create account", { user: "again" })).text).toContain("already connected");
    expect(await server.ok("GET", "/register/available?username=again")).toEqual({ available: true });
  });

  test("gets the mapped claims, and an email address only if it is verified and no one else's", async () => {
    await configure({ claims: { localpart: "upn", display_name: "nick", email: "email" } });
    const email = { email: "zoe@corp.example", email_verified: true };
    const unverified = await signedOn({ sub: "z0", upn: "z0", ...email, email_verified: false });
    const zoe = await signedOn({ sub: "z1", upn: "Zoë=1@corp.example", nick: "Z", ...email });
    const later = await signedOn({ sub: "z2", upn: "z2", ...email });

    expect(zoe.userId).toBe(`@zo=c3=ab=3d1:${server.name}`);
    expect(await zoe.get(path`/profile/${zoe.userId}`)).toEqual({ displayname: "Z" });
    const addresses = async (user) =>
      (await user.get("/account/3pid")).threepids.map(({ address }) => address);
    expect(await Promise.all([unverified, zoe, later].map(addresses))).toEqual([[], [email.email], []]);
  });

  test("is refused while registration is closed, though those who have one still sign in", async () => {
    await signedOn(person("early"));
    await configure({}, { registration: "closed" });
    expect((await signOn(server, corp, person("late"))).status).toBe(403);
    await signedOn(person("early"));
    await configure({ new_accounts: "never" });
    expect((await signOn(server, corp, person("late"))).status).toBe(403);
  });

  test("needs a registration token if any other registration does", async () => {
    await (await newAdmin(server)).post("/_synapse/admin/v1/registration_tokens/new", { token: "golden" });
    await configure({}, { registration: "token" });
    const visitor = await signOn(server, corp, person("invited"));
    expect((await visitor.press("Continue", { token: "wrong" })).status).toBe(400);
    expect(await server.ok("GET", "/register/available?username=invited")).toEqual({ available: true });
    const user = await arrive(server, await visitor.press("Continue", { token: "golden" }));
    expect(user.userId).toBe(`@invited:${server.name}`);
  });

  test("from a provider that may always make one still needs the terms accepted", async () => {
    await configure(
      { new_accounts: "always" },
      { registration: "closed", terms: { ...TERMS, enforce: true } },
    );
    const visitor = await signOn(server, corp, person("staff"));
    expect((await visitor.press("Continue")).text).toContain("Tick the box");
    const user = await arrive(server, await visitor.press("Continue", { accept: "2" }));
    expect(await user.createRoom()).toMatch(/^!/);
  });
});

test("a user connects a provider to their account, and may not disconnect their last way in", async () => {
  const user = await server.register();
  const visitor = await (await visit(server, "/_matrix/account/")).signIn(user);
  corp.user = person("connected");
  await visitor.press("Connect Corp");
  expect((await signedOn(person("connected"))).userId).toBe(user.userId);

  const rival = await (await visit(server, "/_matrix/account/")).signIn(await server.register());
  expect((await rival.press("Connect Corp")).text).toContain("already connected");
  await visitor.press("Disconnect Corp");
  expect((await signedOn(person("connected"))).userId).toBe(`@connected:${server.name}`);

  const passwordless = await (await visit(server, "/_matrix/account/")).follow("Continue with Corp");
  expect((await passwordless.press("Disconnect Corp")).text).toContain("your only way to sign in");
});

test("a locked account cannot sign on until it is unlocked", async () => {
  const user = await signedOn(person("locked"));
  await lock(user);
  expect((await signOn(server, corp, person("locked"))).text).toContain("This account is locked");
  await lock(user, false);
  expect((await signedOn(person("locked"))).userId).toBe(user.userId);
});

describe("the m.login.sso stage", () => {
  const deactivate = (user, auth) => user.request("POST", "/account/deactivate", { body: { auth } });
  const fallback = (session) =>
    visit(server, `/_matrix/client/v3/auth/m.login.sso/fallback/web?session=${session}`);

  test("is passed by signing on as the same user, and by nothing else", async () => {
    await signedOn(person("bystander"));
    const user = await signedOn(person("leaver"));
    const { session, flows } = (await deactivate(user)).body;
    expect(flows).toEqual([{ stages: ["m.login.sso"] }]);
    expect((await deactivate(user, { type: "m.login.sso", session })).status).toBe(401);

    for (const impostor of ["bystander", "stranger"]) {
      corp.user = person(impostor);
      expect((await (await fallback(session)).press("Continue with Corp")).status).toBe(403);
      expect((await deactivate(user, { session })).status).toBe(401);
    }
    corp.user = person("leaver");
    const visitor = await fallback(session);
    expect(visitor.text).toContain("deactivate your account for good");
    expect((await visitor.press("Continue with Corp")).markup).toContain("onAuthDone");
    expect((await deactivate(user, { session })).status).toBe(200);

    expect((await signOn(server, corp, person("leaver"))).text).toContain("has been deactivated");
  });

  test("is not offered to a user who has connected no provider", async () => {
    const { session, flows } = (await deactivate(await server.register())).body;
    expect(flows).toEqual([{ stages: ["m.login.password"] }]);
    expect((await fallback(session)).status).toBe(400);
  });
});

test("an account that only a provider signs in cannot give itself a password", async () => {
  const user = await signedOn(person("passwordless"));
  const reply = await user.request("POST", "/account/password", { body: { new_password: "a way back in" } });
  expect(reply).toBeError(403, "M_FORBIDDEN");
  expect((await user.get("/capabilities")).capabilities["m.change_password"]).toEqual({ enabled: false });
});
