import { passwordAuth, tryLogin, whoami } from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer();
const other = useServer();
const login = (body) => server.request("POST", "/login", { body });

test("a user logs in by name or id, in any case, and in the old form", async () => {
  const { userId, password } = await server.register("alice");
  for (const name of ["alice", "Alice ", userId, userId.toUpperCase()]) {
    expect((await tryLogin(server, name, password)).body.user_id).toBe(userId);
  }
  const { body } = await login({ type: "m.login.password", user: "alice", password });
  expect(body).toMatchObject({ user_id: userId, well_known: { "m.homeserver": { base_url: server.url } } });
  expect(body.expires_in_ms ?? body.refresh_token).toBeUndefined();
});

test("a wrong password and an unknown user get the same answer", async () => {
  const { password } = await server.register("bob");
  const wrong = await tryLogin(server, "bob", "a guess");
  expect(wrong).toBeError(403, "M_FORBIDDEN");
  for (const name of ["nobody", "@bob:elsewhere.example", "", "@", "\0", "x".repeat(5000)]) {
    expect((await tryLogin(server, name, password)).body).toEqual(wrong.body);
  }
});

test("a malformed login is a 400", async () => {
  const type = "m.login.password";
  expect(await login({ type: "m.login.magic" })).toBeError(400, "M_UNKNOWN");
  expect(await login({ type, password: "x" })).toBeError(400, "M_MISSING_PARAM");
  expect(await login({ type, user: "x" })).toBeError(400, "M_MISSING_PARAM");
  expect(await login({ type, password: "x", identifier: { type: "m.id.face" } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
  expect(await login({ type, user: "x", password: "x", device_id: "x".repeat(256) })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
});

test("logging in to a device again keeps its name and ends its earlier token", async () => {
  const first = await server.register(undefined, {
    device_id: "__proto__\0",
    initial_device_display_name: "Old",
  });
  await whoami(server, first.token);
  const second = await first.login({ device_id: first.deviceId, initial_device_display_name: "New" });
  expect(await whoami(server, first.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await second.get("/devices")).devices).toMatchObject([
    { device_id: "__proto__\0", display_name: "Old" },
  ]);
});

test("logout deletes one device, and logout everywhere all of them", async () => {
  const [one, bystander] = [await server.register(), await server.register()];
  const [two, three] = [await one.login(), await one.login()];
  await one.post("/logout");
  expect(await whoami(server, one.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await two.get("/devices")).devices).toHaveLength(2);
  await two.post("/logout/all");
  for (const { token } of [two, three]) expect(await whoami(server, token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await whoami(server, bystander.token)).status).toBe(200);
  expect(await server.request("POST", "/logout")).toBeError(401, "M_MISSING_TOKEN");
});

test("two tenants each have a carol, and neither's token or password works on the other", async () => {
  const here = await server.register("carol");
  const there = await other.register("carol", { password: "another password" });
  expect(await whoami(other, here.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await whoami(server, there.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await tryLogin(other, "carol", here.password)).toBeError(403, "M_FORBIDDEN");
  expect(await tryLogin(other, here.userId, here.password)).toBeError(403, "M_FORBIDDEN");
});

describe("short-lived tokens", () => {
  const GET_TOKEN = "/_matrix/client/v1/login/get_token";
  const loginToken = async (user) => (await user.post(GET_TOKEN, { auth: passwordAuth(user) })).login_token;
  const redeem = (token) => login({ type: "m.login.token", token });

  test("a login token needs the password, and works once", async () => {
    const user = await server.register();
    expect((await server.ok("GET", "/login")).flows).toContainEqual({
      type: "m.login.token",
      get_login_token: true,
    });
    expect((await user.request("POST", GET_TOKEN, { body: {} })).status).toBe(401);
    const token = await loginToken(user);
    const replies = await Promise.all([redeem(token), redeem(token), redeem(token)]);
    expect(replies.filter(({ body }) => body.user_id === user.userId)).toHaveLength(1);
    expect(replies.filter(({ body }) => body.errcode === "M_FORBIDDEN")).toHaveLength(2);
  });

  test("logout everywhere ends login tokens too", async () => {
    const user = await server.register();
    const token = await loginToken(user);
    await user.post("/logout/all");
    expect(await redeem(token)).toBeError(403, "M_FORBIDDEN");
  });

  test("an OpenID token is only for its own user, and signs no one in", async () => {
    const [user, stranger] = [await server.register(), await server.register()];
    const route = path`/user/${user.userId}/openid/request_token`;
    const reply = await user.post(route);
    expect(reply).toMatchObject({ token_type: "Bearer", matrix_server_name: server.name, expires_in: 3600 });
    expect(await whoami(server, reply.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
    expect(await redeem(reply.access_token)).toBeError(403, "M_FORBIDDEN");
    expect(await stranger.request("POST", route, { body: {} })).toBeError(403, "M_FORBIDDEN");
  });
});

describe("with rate limits", () => {
  const limited = useServer({
    rate_limits: { login: { per_second: 0.001, burst: 5 }, failed_login: { per_second: 0.001, burst: 2 } },
  });
  const from = (address) => ({ headers: { "x-forwarded-for": address } });

  test("guesses at one account are limited across addresses, and then the right password tells nothing", async () => {
    const [victim, bystander] = [await limited.register("victim"), await limited.register()];
    const statuses = [];
    for (const [n, password] of [
      victim.password,
      victim.password,
      victim.password,
      "a",
      "b",
      "c",
      victim.password,
    ].entries()) {
      statuses.push(
        (await tryLogin(limited, n % 2 ? "Victim" : victim.userId, password, from(`192.0.2.${n}`))).status,
      );
    }
    expect(statuses).toEqual([200, 200, 200, 403, 403, 429, 429]);
    expect((await tryLogin(limited, bystander.userId, bystander.password, from("192.0.2.6"))).status).toBe(
      200,
    );
  });

  test("guesses from one address are limited across accounts", async () => {
    const statuses = [];
    for (let n = 0; n < 6; n++)
      statuses.push((await tryLogin(limited, `name${n}`, "a", from("192.0.2.99"))).status);
    expect(statuses).toEqual([403, 403, 403, 403, 403, 429]);
  });
});

test("a tenant with no password login neither offers nor takes it", async () => {
  const user = await other.register();
  await other.configure({ password_login: false });
  expect((await other.ok("GET", "/login")).flows).not.toContainEqual({ type: "m.login.password" });
  expect(await tryLogin(other, user.userId, user.password)).toBeError(400, "M_UNKNOWN");
});
