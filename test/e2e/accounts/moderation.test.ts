import {
  registerAdmin,
  SHARED_SECRET,
  submitForm,
  tryLogin,
  whoami,
  passwordAuth,
} from "../../support/accounts.ts";
import { path, useServer } from "../../support/index.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });
const route = (action, userId) => path`/_matrix/client/v1/admin/${action}/${userId}`;
const trySend = (user, roomId) =>
  user.request("PUT", path`/rooms/${roomId}/send/m.room.message/${crypto.randomUUID()}`, {
    body: { msgtype: "m.text", body: "hi" },
  });
let admin;

beforeAll(async () => {
  admin = await registerAdmin(server);
});

test("a locked account can only log out, and keeps its sessions for when it is unlocked", async () => {
  const alice = await server.register();
  const phone = await alice.login();
  const tokens = await server.ok("POST", "/login", { body: passwordAuth(alice, { refresh_token: true }) });
  await whoami(server, alice.token);
  expect(await admin.put(route("lock", alice.userId), { locked: true })).toEqual({ locked: true });
  expect(await admin.get(route("lock", alice.userId))).toEqual({ locked: true });

  expect((await whoami(server, alice.token)).body).toMatchObject({
    errcode: "M_USER_LOCKED",
    soft_logout: true,
  });
  expect(await tryLogin(server, alice.userId, alice.password)).toBeError(401, "M_USER_LOCKED");
  expect(await tryLogin(server, alice.userId, "a guess")).toBeError(403, "M_FORBIDDEN");
  expect(await server.request("POST", "/refresh", { body: tokens })).toBeError(401, "M_USER_LOCKED");
  await phone.post("/logout");

  await admin.put(route("lock", alice.userId), { locked: false });
  expect((await whoami(server, alice.token)).status).toBe(200);
  expect(await whoami(server, phone.token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("an OpenID token vouches for no one while the account is locked", async () => {
  const alice = await server.register();
  const { access_token } = await alice.post(path`/user/${alice.userId}/openid/request_token`, {});
  const ask = () =>
    server.request("GET", "/_matrix/federation/v1/openid/userinfo", { query: { access_token } });
  await admin.put(route("lock", alice.userId), { locked: true });
  expect(await ask()).toBeError(401, "M_UNKNOWN_TOKEN");
  await admin.put(route("lock", alice.userId), { locked: false });
  expect((await ask()).body).toEqual({ sub: alice.userId });
});

test("a suspended account can sign in, read and leave, but not speak, join or change its profile", async () => {
  const bob = await server.register();
  const [own, open] = [await bob.createRoom(), await admin.createRoom({ preset: "public_chat" })];
  await admin.put(route("suspend", bob.userId), { suspended: true });
  expect(await admin.get(route("suspend", bob.userId))).toEqual({ suspended: true });

  const phone = await bob.login();
  for (const refused of [
    await trySend(phone, own),
    await bob.request("POST", path`/join/${open}`, { body: {} }),
    await bob.request("POST", "/createRoom", { body: {} }),
    await bob.request("POST", path`/rooms/${own}/invite`, { body: { user_id: admin.userId } }),
    await bob.request("PUT", path`/profile/${bob.userId}/displayname`, { body: { displayname: "x" } }),
    await bob.request("POST", "/account/3pid/delete", { body: { medium: "msisdn", address: "1" } }),
  ]) {
    expect(refused).toBeError(403, "M_USER_SUSPENDED");
  }
  await bob.get(path`/rooms/${own}/messages`, { dir: "b" });
  await bob.post(path`/user/${bob.userId}/filter`, {});
  await bob.leave(own);
  await admin.put(route("suspend", bob.userId), { suspended: false });
  expect(await bob.join(open)).toBe(open);
});

test.each([
  ["lock", { locked: true }],
  ["suspend", { suspended: true }],
])("only an administrator may %s, and only an ordinary local user", async (action, body) => {
  const [user, peer] = [await server.register(), await registerAdmin(server, `peer-${action}`)];
  for (const [method, options] of [
    ["GET", {}],
    ["PUT", { body }],
  ]) {
    const ask = (caller, userId) => caller.request(method, route(action, userId), options);
    expect(await ask(user, `@nobody:${server.name}`)).toBeError(403, "M_FORBIDDEN");
    expect(await ask(admin, `@nobody:${server.name}`)).toBeError(404, "M_NOT_FOUND");
    expect(await ask(admin, "@someone:elsewhere.example")).toBeError(400, "M_INVALID_PARAM");
    expect(await ask(admin, peer.userId)).toBeError(403, "M_FORBIDDEN");
  }
  expect(await admin.request("PUT", route(action, admin.userId), { body })).toBeError(403, "M_FORBIDDEN");
  expect(await admin.request("PUT", route(action, user.userId), { body: {} })).toBeError(
    400,
    "M_MISSING_PARAM",
  );
});

test("whois is for oneself and for administrators", async () => {
  const [carol, dave] = [await server.register(), await server.register()];
  const whois = path`/admin/whois/${carol.userId}`;
  expect(Object.keys((await admin.get(whois)).devices)).toEqual([carol.deviceId]);
  expect(await dave.request("GET", whois)).toBeError(403, "M_FORBIDDEN");
});

test("enforced terms stop a user until they accept, and again for each new version", async () => {
  const [erin, frank] = [await server.register(), await server.register()];
  const roomId = await erin.createRoom();
  const terms = { policies: { tos: { en: { name: "Terms", url: "https://example.org/tos" } } } };
  await server.configure({ terms: { ...terms, version: "1" } });
  expect((await trySend(erin, roomId)).status).toBe(200);

  for (const version of ["1", "2"]) {
    await server.configure({ terms: { ...terms, version, enforce: true } });
    const refused = await trySend(erin, roomId);
    expect(refused).toBeError(403, "M_CONSENT_NOT_GIVEN");
    const link = new URL(refused.body.consent_uri);
    await submitForm(server, link.href, { accept: "an older version" });
    expect(await trySend(erin, roomId)).toBeError(403, "M_CONSENT_NOT_GIVEN");
    await submitForm(server, link.href, { accept: version });
    expect((await trySend(erin, roomId)).status).toBe(200);
    link.searchParams.set("user", frank.userId);
    expect((await server.request("GET", link.pathname + link.search)).status).toBe(403);
  }
});
