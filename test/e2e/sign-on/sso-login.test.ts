import { path, useServer } from "../../support/index.ts";
import { APP, arrive, newKeys, redirectPath, signOn, useProvider } from "./provider.ts";
import { visit, Visitor } from "./visitor.ts";

const corp = useProvider();
const other = useProvider();
const server = useServer();
const configure = (provider = {}, sso = {}) =>
  server.configure({ sso: { providers: [corp.settings(provider)], allowed_redirects: [APP], ...sso } });
const ssoFlow = async () =>
  (await server.ok("GET", "/login")).flows.find(({ type }) => type === "m.login.sso");
const ada = { sub: "1", preferred_username: "Ada", name: "Ada L." };

beforeEach(() => configure());

test("a first sign-on makes an account from the claims, and the next finds it by subject", async () => {
  const user = await arrive(server, await signOn(server, corp, ada));
  expect(user.userId).toBe(`@ada:${server.name}`);
  expect(await user.get(path`/profile/${user.userId}`)).toEqual({ displayname: "Ada L." });

  const renamed = await arrive(server, await signOn(server, corp, { sub: "1", preferred_username: "other" }));
  expect(renamed.userId).toBe(user.userId);
});

test("a login token works once", async () => {
  const visitor = await signOn(server, corp, ada);
  await arrive(server, visitor);
  await expect(arrive(server, visitor)).rejects.toThrow("M_FORBIDDEN");
});

test("the providers are listed without their secrets, and the user picks among several", async () => {
  const second = other.settings({ id: "b", name: "B <&> Co", client_auth: "client_secret_post" });
  await configure({}, { providers: [corp.settings({ brand: "gitlab" }), second] });
  expect((await ssoFlow()).identity_providers).toEqual([
    { id: "corp", name: "Corp", brand: "gitlab" },
    { id: "b", name: "B <&> Co" },
  ]);

  const picker = await signOn(server, corp, ada);
  expect(picker.text).toContain("Continue with B <&> Co");
  const first = await arrive(server, await picker.follow("Continue with Corp"));
  // The same subject at another issuer is another person.
  const namesake = await arrive(
    server,
    await signOn(server, other, { sub: "1", preferred_username: "bea" }, "b"),
  );
  expect([first.userId, namesake.userId]).toEqual([`@ada:${server.name}`, `@bea:${server.name}`]);
});

test("with no provider, or an unknown one, the redirect is a page that says so", async () => {
  expect((await visit(server, redirectPath(APP, "nope"))).status).toBe(404);
  await server.configure({ sso: {} });
  expect(await ssoFlow()).toBeUndefined();
  const { status, text } = await visit(server, redirectPath());
  expect([status, text]).toEqual([404, expect.stringContaining("no single sign-on")]);
});

test("when single sign-on is preferred, the redirect takes passwords too, and follows the action", async () => {
  await configure({}, { preferred: true });
  expect((await ssoFlow()).oauth_aware_preferred).toBe(true);
  const user = await server.register();
  const visitor = await visit(server, `${redirectPath()}&action=login`);
  expect((await arrive(server, await visitor.signIn(user))).userId).toBe(user.userId);
  expect((await visit(server, `${redirectPath()}&action=register`)).text).toMatch(/^ ?Create an account/);
});

test("a redirect asked for under another host moves to the public one before it sets a cookie", async () => {
  await server.configure({ hosts: ["alias.test"] });
  const { status, headers } = await server.request("GET", redirectPath(), {
    headers: { host: "alias.test" },
  });
  expect([status, headers["set-cookie"], new URL(headers.location).origin]).toEqual([
    302,
    undefined,
    server.url,
  ]);
  corp.user = ada;
  expect((await arrive(server, await visit(server, headers.location))).userId).toBe(`@ada:${server.name}`);
});

describe("the login token's destination", () => {
  beforeEach(() => void (corp.user = ada));

  test.each([
    ["https://app.example.evil.example/done", "app.example.evil.example"],
    ["https://app.example@evil.example/done", "evil.example"],
    ["https://app.example/done-for", "app.example"],
    ["https://app.example/done/../other", "app.example"],
    ["http://app.example/done", "app.example"],
    ["element://connect", "An app on this device (element)"],
  ])("%s gets a token only once the user has confirmed it", async (url, shown) => {
    const visitor = await visit(server, redirectPath(url));
    expect(visitor.text).toContain(`? ${shown} will get full access to @ada:`);
    expect(visitor.markup).not.toContain("loginToken");
    expect((await arrive(server, await visitor.press("Continue"))).userId).toBe(`@ada:${server.name}`);
  });

  test("a confirmation from another site's form is refused", async () => {
    const visitor = await visit(server, redirectPath("https://evil.example/"));
    expect((await visitor.press("Continue", { csrf: "guessed" })).status).toBe(403);
  });

  test("the app's own parameters stay as they are, and a planted token is removed", async () => {
    const { url } = await visit(server, redirectPath(`${APP}/x?a=b%20c&loginToken=planted&flag#/room`));
    expect(url.href).toMatch(/^https:\/\/app.example\/done\/x\?a=b%20c&flag&loginToken=ins_[\w-]+#\/room$/);
  });

  test.each(["javascript:alert(1)", "data:text/html,x", "/relative", ""])("%j is refused", async (url) => {
    expect((await visit(server, redirectPath(url))).status).toBe(400);
  });

  test("that is one of the server's own pages is refused", async () => {
    corp.user = ada;
    const redirectUrl = `${server.url}/_matrix/oauth2/authorize`;
    const handOver = `/_matrix/sso/hand-over?redirectUrl=${encodeURIComponent(redirectUrl)}`;
    for (const target of [redirectPath(redirectUrl), handOver]) {
      expect((await visit(server, target)).text).toContain("expected the URL of an app");
    }
  });
});

describe("the callback", () => {
  const toCallback = () => {
    corp.user = ada;
    return visit(server, redirectPath(), { stopAt: `${server.url}/_matrix/sso/callback` });
  };

  test("works only in the browser that began, and only once", async () => {
    const [visitor, victim] = [await toCallback(), await toCallback()];
    const callback = visitor.url;
    expect((await victim.open(callback)).status).toBe(400);
    expect((await new Visitor(server).open(callback)).status).toBe(400);
    await arrive(server, await visitor.open(callback));
    expect((await visitor.open(callback)).text).toContain("has been used");
  });

  test("shows a refusal by the provider, as text", async () => {
    const visitor = await toCallback();
    await visitor.open(`?state=${visitor.url.searchParams.get("state")}&error=<b>access_denied`);
    expect([visitor.status, visitor.text]).toEqual([403, expect.stringContaining("(<b>access_denied)")]);
  });

  const garbage = (response) => response.writeHead(200, { "content-type": "application/json" }).end("<html>");
  test.each(
    Object.entries({
      "another nonce": { claims: { nonce: "other" } },
      "another audience": { claims: { aud: "other" } },
      "another issuer": { claims: { iss: "https://other.example" } },
      "an expired token": { claims: { exp: 1 } },
      "an empty subject": { claims: { sub: "" } },
      "a forged signature": { key: newKeys().privateKey },
      "nonsense for tokens": { "/token": garbage },
      "nonsense for discovery": { "/.well-known/openid-configuration": garbage },
      "an empty reply": { "/token": (response) => response.writeHead(204).end() },
      "an endless reply": { "/me": (response) => response.write(Buffer.alloc(1024 * 1024)) },
      "a dropped connection": { "/.well-known/openid-configuration": (response) => response.destroy() },
    }),
  )("%s from the provider gives a clear page, and the next attempt works", async (fault, faults) => {
    await configure({ brand: fault });
    corp.faults = faults;
    const { status, text } = await signOn(server, corp, ada);
    expect([status, text]).toEqual([502, expect.stringContaining("Corp could not be reached")]);
    corp.faults = {};
    await arrive(server, await signOn(server, corp, ada));
  });

  test("a wrong client secret gives a clear page", async () => {
    await configure({ client_secret: "wrong" });
    expect((await signOn(server, corp, ada)).status).toBe(502);
  });
});

test("required claims are checked at every sign-in", async () => {
  await arrive(server, await signOn(server, corp, ada));
  await configure({ required_claims: { groups: "chat" } });
  expect((await signOn(server, corp, { ...ada, groups: ["staff"] })).status).toBe(403);
  expect((await signOn(server, corp, ada)).status).toBe(403);
  await arrive(server, await signOn(server, corp, { ...ada, groups: ["staff", "chat"] }));
});
