import { SHARED_SECRET, signedRegistration, tryLogin, whoami } from "../../support/accounts.ts";
import { eventually, path, useServer } from "../../support/index.ts";

const dummy = { type: "m.login.dummy" };

describe("open registration", () => {
  const server = useServer({ password_policy: { minimum_length: 6 } });
  const register = (body, query) => server.request("POST", "/register", { body, query });

  test("a request with no auth gets the flows and a session, and no error", async () => {
    const { status, body } = await register({});
    expect(status).toBe(401);
    expect(body).toEqual({
      flows: [{ stages: [dummy.type] }],
      params: {},
      completed: [],
      session: expect.any(String),
    });
  });

  test("the name, password and device are remembered from the first request", async () => {
    const first = await register({ username: "Alice", password: "sésame", device_id: "PHONE" });
    const { body } = await register({ auth: { ...dummy, session: first.body.session } });
    expect(body).toMatchObject({ user_id: `@alice:${server.name}`, device_id: "PHONE" });
    expect((await whoami(server, body.access_token)).body).toEqual({
      user_id: body.user_id,
      device_id: "PHONE",
      is_guest: false,
    });
    expect((await tryLogin(server, "alice", "sésame".normalize("NFD"))).status).toBe(200);
  });

  test("a session makes one account, however many requests spend it at once", async () => {
    const { session } = (await register({})).body;
    const replies = await Promise.all([1, 2, 3, 4].map(() => register({ auth: { ...dummy, session } })));
    expect(replies.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([200, 400, 400, 400]);
  });

  test("a name that is taken midway can be changed without starting again", async () => {
    const auth = { ...dummy, session: (await register({ username: "first" })).body.session };
    await server.register("first");
    expect(await register({ auth })).toBeError(400, "M_USER_IN_USE");
    expect((await register({ auth, username: "second" })).body.user_id).toBe(`@second:${server.name}`);
  });

  test("of several who ask for one name at once, one gets it", async () => {
    const replies = await Promise.all(
      [1, 2, 3].map(() => register({ username: "wanted", password: "secret", auth: dummy })),
    );
    expect(replies.filter(({ status }) => status === 200)).toHaveLength(1);
    expect(replies.filter(({ body }) => body.errcode === "M_USER_IN_USE")).toHaveLength(2);
  });

  test.each([
    ["", "M_INVALID_USERNAME"],
    ["a b", "M_INVALID_USERNAME"],
    ["a:b", "M_INVALID_USERNAME"],
    ["nul\0", "M_INVALID_USERNAME"],
    ["\u212aelvin", "M_INVALID_USERNAME"],
    ["x".repeat(255), "M_INVALID_USERNAME"],
    ["_server", "M_EXCLUSIVE"],
  ])("the name %j is refused before any authentication", async (username, errcode) => {
    expect(await register({ username })).toBeError(400, errcode);
    expect(await server.request("GET", "/register/available", { query: { username } })).toBeError(
      400,
      errcode,
    );
  });

  test("a name is available until it is taken", async () => {
    const ask = () => server.request("GET", "/register/available", { query: { username: "Free" } });
    expect((await ask()).body).toEqual({ available: true });
    await server.register("free");
    expect(await ask()).toBeError(400, "M_USER_IN_USE");
  });

  test("a weak or enormous password is refused before any authentication", async () => {
    expect(await register({ password: "short" })).toBeError(400, "M_WEAK_PASSWORD");
    expect(await register({ password: "x".repeat(1025) })).toBeError(400, "M_INVALID_PARAM");
  });

  test("inhibit_login makes an account with no device", async () => {
    const { body } = await register({
      username: "quiet",
      password: "secret",
      inhibit_login: true,
      auth: dummy,
    });
    expect(Object.keys(body).toSorted()).toEqual(["home_server", "user_id"]);
    expect((await (await server.login("quiet", "secret")).get("/devices")).devices).toHaveLength(1);
  });

  test("guests, unknown kinds and malformed bodies are refused", async () => {
    expect(await register({}, { kind: "guest" })).toBeError(403, "M_FORBIDDEN");
    expect(await register({}, { kind: "robot" })).toBeError(400, "M_INVALID_PARAM");
    expect(await register({ username: 5 })).toBeError(400, "M_BAD_JSON");
    expect(await register([])).toBeError(400, "M_BAD_JSON");
  });
});

describe("guests", () => {
  const server = useServer({ guest_access: true });
  const guest = (body = {}) => server.ok("POST", "/register", { body, query: { kind: "guest" } });
  const upgrade = (body) =>
    server.request("POST", "/register", { body: { ...body, password: "secret", auth: dummy } });
  const localpart = ({ user_id }) => user_id.slice(1).split(":")[0];

  test("the server names a guest and their device, and keeps them from the full API", async () => {
    const { user_id, device_id, access_token: token } = await guest({ username: "mine", device_id: "MINE" });
    expect(user_id).not.toContain("mine:");
    expect(device_id).not.toBe("MINE");
    expect((await whoami(server, token)).body.is_guest).toBe(true);
    expect(await server.request("GET", "/account/3pid", { token })).toBeError(
      403,
      "M_GUEST_ACCESS_FORBIDDEN",
    );
  });

  test("a guest who upgrades keeps their id, and can do it only once", async () => {
    const before = await guest();
    await whoami(server, before.access_token);
    const request = { username: localpart(before), guest_access_token: before.access_token };
    expect((await upgrade(request)).body.user_id).toBe(before.user_id);
    expect((await whoami(server, before.access_token)).body.is_guest).toBe(false);
    expect((await tryLogin(server, before.user_id, "secret")).status).toBe(200);
    expect(await upgrade(request)).toBeError(403, "M_FORBIDDEN");
  });

  test("no one can upgrade another guest", async () => {
    const [one, other] = [await guest(), await guest()];
    const username = localpart(one);
    expect(await upgrade({ username, guest_access_token: other.access_token })).toBeError(403, "M_FORBIDDEN");
    expect(await upgrade({ username })).toBeError(400, "M_USER_IN_USE");
  });

  test("a token that has expired upgrades no one", async () => {
    await server.configure({ unrefreshable_token_seconds: 0.001 });
    const expired = await guest();
    await eventually(async () => (await whoami(server, expired.access_token)).status === 401);
    const request = { username: localpart(expired), guest_access_token: expired.access_token };
    expect(await upgrade(request)).toBeError(403, "M_FORBIDDEN");
  });
});

describe("closed registration", () => {
  const server = useServer({ registration: "closed", registration_shared_secret: SHARED_SECRET });
  const ROUTE = "/_synapse/admin/v1/register";
  const post = (body) => server.request("POST", ROUTE, { body });
  const signed = (username, extra, secret) =>
    signedRegistration(server, { username, password: "pw", ...extra }, secret);

  test("no one registers, or learns which names exist", async () => {
    expect(await server.request("POST", "/register", { body: { auth: dummy } })).toBeError(
      403,
      "M_FORBIDDEN",
    );
    expect(await server.request("GET", "/register/available?username=a")).toBeError(403, "M_FORBIDDEN");
    const validity = "/_matrix/client/v1/register/m.login.registration_token/validity?token=a";
    expect(await server.request("GET", validity)).toBeError(403, "M_FORBIDDEN");
  });

  test("the shared secret registers a user with a display name", async () => {
    const { body } = await post(await signed("Bot", { displayname: "The Bot", user_type: "bot" }));
    expect(body.user_id).toBe(`@bot:${server.name}`);
    const profile = await server.ok("GET", path`/profile/${body.user_id}`, { token: body.access_token });
    expect(profile.displayname).toBe("The Bot");
    expect((await tryLogin(server, "bot", "pw")).status).toBe(200);
  });

  test("a wrong secret, a raised admin flag and a replay are refused", async () => {
    expect(await post(await signed("eve", {}, "a guess"))).toBeError(403, "M_FORBIDDEN");
    expect(await post({ ...(await signed("eve")), admin: true })).toBeError(403, "M_FORBIDDEN");
    const request = await signed("once");
    expect((await post(request)).status).toBe(200);
    expect(await post(request)).toBeError(400, "M_UNKNOWN");
  });

  test("with no shared secret there is no nonce", async () => {
    await server.configure({ registration_shared_secret: undefined });
    expect(await server.request("GET", ROUTE)).toBeError(400, "M_UNKNOWN");
  });
});
