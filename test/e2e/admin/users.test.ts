import { tryLogin, whoami } from "../../support/accounts.ts";
import { eventually, path } from "../../support/index.ts";
import { operatorOf } from "../../support/operator.ts";
import { bodiesOf, historyOf } from "../../support/rooms.ts";
import { declaredRoutes } from "../../support/mangling/declared.ts";
import { outcome, roomOf, useAdministered, V1, V2 } from "./support.ts";

const provider = {
  id: "corp",
  name: "Corp",
  issuer: "https://localhost",
  client_id: "a",
  client_secret: "b",
};
const server = useAdministered({ sso: { providers: [provider] } });
const other = useAdministered();
const PASSWORD = "a long enough password";

const idOf = (name) => `@${name}:${server.name}`;
const account = (userId) => V2 + path`/users/${userId}`;
const put = (userId, body) => server.admin.request("PUT", account(userId), { body });
const statusOf = async (token) => (await whoami(server, token)).status;

test("every route refuses a user who is no administrator, and another tenant's administrator", async () => {
  const user = await server.register();
  const routes = (await declaredRoutes("client-api")).filter((route) => route.path.startsWith("/_synapse/"));
  const open = [];
  for (const { method, path: declared } of routes) {
    const target = declared.replaceAll(/:\w+/g, "x");
    const replies = await Promise.all(
      [user, other.admin].map(({ token }) => server.request(method, target, { token })),
    );
    if (replies[0].status !== 403 || replies[1].status !== 401) open.push(`${method} ${declared}`);
  }
  expect(open.toSorted()).toEqual([`GET ${V1}/register`, `GET ${V1}/server_version`, `POST ${V1}/register`]);
  expect((await server.ok("GET", `${V1}/server_version`)).server_version).toMatch(/^\d.*Insula/);
});

test("an account is created, found in each way, and changed, and the audit log keeps no password", async () => {
  const { admin } = server;
  const userId = idOf("made");
  expect(await admin.get(`${V1}/username_available`, { username: "made" })).toEqual({ available: true });
  const external_ids = [{ auth_provider: "corp", external_id: "a/1" }];
  const threepids = [{ medium: "email", address: "Made@Example.org" }];
  const fields = { displayname: "Ärger", avatar_url: "mxc://a/b", external_ids, user_type: "bot" };
  expect(await put(userId, { ...fields, threepids, password: PASSWORD })).toMatchObject({
    status: 201,
    body: { ...fields, name: userId, admin: false, threepids: [{ address: "made@example.org" }] },
  });
  const taken = await admin.request("GET", `${V1}/username_available`, { query: { username: "made" } });
  expect(taken).toBeError(400, "M_USER_IN_USE");
  expect(await admin.get(`${V1}/threepid/email/users/MADE@example.org`)).toEqual({ user_id: userId });
  expect(await admin.get(`${V1}/auth_providers/corp/users/a%2F1`)).toEqual({ user_id: userId });
  expect((await admin.get(`${V2}/users`, { name: "äRG" })).users).toMatchObject([{ name: userId }]);

  const { token } = await server.login("made", PASSWORD);
  const edit = {
    admin: true,
    displayname: "",
    threepids: [],
    password: `${PASSWORD}!`,
    logout_devices: false,
  };
  expect(await put(userId, edit)).toMatchObject({
    status: 200,
    body: { ...fields, admin: true, displayname: null, threepids: [] },
  });
  expect(await statusOf(token)).toBe(200);
  expect((await tryLogin(server, "made", PASSWORD)).status).toBe(403);
  const { entries } = await operatorOf(server.deployment).get(path`/tenants/${server.name}/audit`);
  expect(entries[0]).toMatchObject({ actor: admin.userId, details: { userId, admin: true } });
  expect(JSON.stringify(entries)).not.toContain(PASSWORD);
});

test("a bad edit changes nothing", async () => {
  const threepids = [{ medium: "email", address: "first@example.org" }];
  const external_ids = [{ auth_provider: "corp", external_id: "first" }];
  await put(idOf("first"), { threepids, external_ids });
  await put(idOf("second"), { displayname: "Before" });
  for (const [name, body, status] of [
    ["second", { threepids }, 400],
    ["second", { external_ids }, 409],
    ["second", { external_ids: [{ auth_provider: "none", external_id: "1" }] }, 404],
    ["second", { avatar_url: `mxc://a/${"b".repeat(2000)}` }, 400],
    ["third", { threepids }, 400],
    ["Third", {}, 400],
  ]) {
    expect((await put(idOf(name), { displayname: "After", admin: true, ...body })).status).toBe(status);
  }
  expect(await server.admin.get(account(idOf("second")))).toMatchObject({
    displayname: "Before",
    admin: false,
  });
  expect(await server.admin.request("GET", account(idOf("third")))).toBeError(404, "M_NOT_FOUND");
  expect(await put(other.admin.userId, { admin: false })).toBeError(400, "M_INVALID_PARAM");
  expect(await put(server.admin.userId, { admin: false })).toBeError(400, "M_INVALID_PARAM");
});

test("the list is filtered, sorted and paged, and holds only this tenant's accounts", async () => {
  const bodies = {
    a: { displayname: "Z" },
    b: { admin: true },
    c: { deactivated: true },
    d: { locked: true },
  };
  for (const [name, body] of Object.entries(bodies)) await put(idOf(`listed-${name}`), body);
  const list = async (query, version = V2) => {
    const { users } = await server.admin.get(`${version}/users`, { user_id: "listed-", ...query });
    return users.map(({ name }) => name[8]).join("");
  };
  expect(await list({})).toBe("ab");
  expect(await list({ deactivated: true, locked: true, dir: "b" })).toBe("dcba");
  expect(await list({ deactivated: true }, "/_synapse/admin/v3")).toBe("c");
  expect(await list({ admins: false })).toBe("a");
  expect(await list({ not_user_type: "" })).toBe("");
  expect(await list({ order_by: "displayname" })).toBe("ba");
  for (const order_by of ["avatar_url", "creation_ts", "last_seen_ts"])
    expect(await list({ order_by })).toBe("ab");
  expect(await server.admin.get(`${V2}/users`, { name: "listed-", limit: 1 })).toMatchObject({
    total: 2,
    next_token: "1",
  });
  expect(await list({ from: 1 })).toBe("b");
  expect(await other.admin.get(`${V2}/users`)).toMatchObject({
    total: 1,
    users: [{ name: other.admin.userId }],
  });
});

test("an account is suspended, promoted, given a new password, deactivated and brought back", async () => {
  const [{ admin }, user] = [server, await server.register()];
  const { userId } = user;
  const roomId = await roomOf(admin, [user]);
  await admin.put(V1 + path`/suspend/${userId}`, { suspend: true });
  expect(await user.request("POST", "/createRoom", { body: {} })).toBeError(403, "M_USER_SUSPENDED");
  await admin.put(V1 + path`/suspend/${userId}`, { suspend: false });
  await admin.put(V1 + path`/users/${userId}/admin`, { admin: true });
  expect(await user.get(V1 + path`/users/${userId}/admin`)).toEqual({ admin: true });

  await admin.post(V1 + path`/reset_password/${userId}`, { new_password: PASSWORD });
  expect(await statusOf(user.token)).toBe(401);
  const { token } = await server.login(userId, PASSWORD);
  const joined = () => admin.get(V1 + path`/users/${userId}/joined_rooms`);
  expect(await joined()).toEqual({ joined_rooms: [roomId], total: 1 });

  await admin.post(V1 + path`/deactivate/${userId}`, { erase: true });
  expect(await statusOf(token)).toBe(401);
  await eventually(async () => (await joined()).total === 0);
  expect(await admin.get(V1 + path`/users/${userId}/memberships`)).toEqual({
    memberships: { [roomId]: "leave" },
  });
  expect(await admin.get(account(userId))).toMatchObject({
    deactivated: true,
    erased: true,
    displayname: null,
  });
  expect(await put(userId, { password: PASSWORD })).toBeError(400, "M_INVALID_PARAM");
  await put(userId, { deactivated: false, password: PASSWORD });
  expect((await tryLogin(server, userId, PASSWORD)).status).toBe(200);
});

test("an administrator sees a user's data and devices, acts as them, and signs them out", async () => {
  const [{ admin }, user] = [server, await server.register()];
  const { userId, deviceId } = user;
  const roomId = await user.createRoom();
  await user.put(path`/user/${userId}/account_data/a.b`, { c: 1 });
  await user.put(path`/user/${userId}/rooms/${roomId}/account_data/a.b`, { c: 2 });
  const data = { url: "http://127.0.0.1:1/_matrix/push/v1/notify" };
  const pusher = {
    kind: "http",
    app_id: "a",
    pushkey: "k",
    app_display_name: "A",
    device_display_name: "D",
    lang: "en",
    data,
  };
  await user.post("/pushers/set", pusher);
  expect((await admin.get(V1 + path`/users/${userId}/accountdata`)).account_data).toMatchObject({
    global: { "a.b": { c: 1 } },
    rooms: { [roomId]: { "a.b": { c: 2 } } },
  });
  expect(await admin.get(V1 + path`/users/${userId}/pushers`)).toMatchObject({ pushers: [pusher], total: 1 });
  expect(Object.keys((await admin.get(V1 + path`/whois/${userId}`)).devices)).toEqual([deviceId]);

  const logIn = async (body) => (await admin.post(V1 + path`/users/${userId}/login`, body)).access_token;
  const borrowed = await logIn({});
  const { body: session } = await whoami(server, borrowed);
  expect(session.user_id).toBe(userId);
  expect(await statusOf(await logIn({ valid_until_ms: 1 }))).toBe(401);

  const devices = `${account(userId)}/devices`;
  await admin.put(`${devices}/${deviceId}`, { display_name: "Phone" });
  expect(await admin.get(`${devices}/${deviceId}`)).toMatchObject({ user_id: userId, display_name: "Phone" });
  expect((await admin.request("POST", devices, { body: { device_id: "NEW" } })).status).toBe(201);
  expect((await admin.get(devices)).total).toBe(4);
  await admin.delete(`${devices}/${session.device_id}`);
  expect([await statusOf(borrowed), await statusOf(user.token)]).toEqual([401, 200]);
  await admin.post(`${account(userId)}/delete_devices`, { devices: [deviceId] });
  expect(await statusOf(user.token)).toBe(401);
  expect(await admin.request("GET", `${devices}/${deviceId}`)).toBeError(404, "M_NOT_FOUND");
});

test("a user's messages are redacted in every room, and those that cannot be are named", async () => {
  const [{ admin }, spammer, owner] = [server, await server.register(), await server.register()];
  const [stayed, banned] = [await roomOf(owner, [spammer]), await roomOf(owner, [spammer])];
  await Promise.all(Array.from({ length: 55 }, () => spammer.say(stayed, "spam")));
  await owner.say(stayed, "kept");
  const stuck = await spammer.say(banned, "stuck");
  await owner.post(path`/rooms/${banned}/ban`, { user_id: spammer.userId });
  const redact = async (body) => {
    const { redact_id: id } = await admin.post(V1 + path`/user/${spammer.userId}/redact`, body);
    return outcome(admin, `${V1}/user/redact_status/${id}`);
  };

  expect(await redact({ rooms: [stayed], limit: 2 })).toMatchObject({ status: "complete", redacted: 2 });
  expect(await redact({ rooms: [], reason: "Spam" })).toMatchObject({
    status: "complete",
    failed_redactions: { [stuck]: expect.any(String) },
  });
  expect(bodiesOf(await historyOf(owner, stayed))).toEqual(["kept"]);
  expect(await owner.get(path`/rooms/${stayed}/state/m.room.member/${spammer.userId}`)).toEqual({
    membership: "join",
  });

  await admin.join(banned);
  expect((await redact({ rooms: [banned] })).failed_redactions).toEqual({});
  expect(bodiesOf(await historyOf(owner, banned))).toEqual([]);
});

test("reports are listed by kind, read and deleted, by this tenant's administrators only", async () => {
  const [{ admin }, alice, bob] = [server, await server.register(), await server.register()];
  const roomId = await roomOf(alice, [bob], { name: "Hall" });
  const eventIds = [await alice.say(roomId, "rude"), await alice.say(roomId, "ruder")];
  for (const eventId of eventIds)
    await bob.post(path`/rooms/${roomId}/report/${eventId}`, { reason: "Rude" });
  await bob.post(path`/rooms/${roomId}/report`, { reason: "All of it" });
  for (const userId of [alice.userId, idOf("nobody")])
    await bob.post(path`/users/${userId}/report`, { reason: "Them" });

  const page = await admin.get(`${V1}/event_reports`, { limit: 1, dir: "f", room_id: roomId });
  const report = {
    event_id: eventIds[0],
    room_id: roomId,
    name: "Hall",
    user_id: bob.userId,
    sender: alice.userId,
  };
  expect(page).toMatchObject({ total: 2, next_token: 1, event_reports: [report] });
  expect((await admin.get(`${V1}/event_reports`, { event_sender_user_id: bob.userId })).total).toBe(0);
  expect((await admin.get(`${V1}/room_reports`)).room_reports).toMatchObject([
    { room_id: roomId, name: "Hall" },
  ]);
  expect((await admin.get(`${V1}/user_reports`)).user_reports).toMatchObject([
    { target_user_id: alice.userId },
  ]);

  const one = `${V1}/event_reports/${page.event_reports[0].id}`;
  expect(await other.admin.request("DELETE", one)).toBeError(404, "M_NOT_FOUND");
  expect(await admin.get(one)).toMatchObject({ ...report, event_json: { content: { body: "rude" } } });
  await admin.delete(one);
  expect(await admin.request("GET", one)).toBeError(404, "M_NOT_FOUND");
  expect((await admin.get(`${V1}/event_reports`)).total).toBe(1);
});
