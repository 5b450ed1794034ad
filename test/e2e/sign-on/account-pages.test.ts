import { whoami } from "../../support/accounts.ts";
import { eventually, path, useServer } from "../../support/index.ts";
import { newApp } from "./app.ts";
import { suspend } from "./moderator.ts";
import { visit } from "./visitor.ts";

const server = useServer();
let user;

beforeEach(async () => void (user = await server.register()));

async function open(action, query = {}) {
  const { account_management_uri: uri } = await server.ok("GET", "/_matrix/client/v1/auth_metadata");
  return (await visit(server, `${uri}?${new URLSearchParams({ action, ...query }).toString()}`)).signIn(user);
}

test("a new display name reaches the profile and the user's rooms", async () => {
  const roomId = await user.createRoom();
  const visitor = await (await open("org.matrix.profile")).press("Save", { name: '"><Zed' });
  expect(visitor.markup).toContain('value="&#34;&#62;&#60;Zed"');
  expect(await user.get(path`/profile/${user.userId}`)).toEqual({ displayname: '"><Zed' });
  const member = path`/rooms/${roomId}/state/m.room.member/${user.userId}`;
  await eventually(async () => (await user.get(member)).displayname === '"><Zed');
});

test("a suspended user cannot change their name, and can still sign a device out", async () => {
  await suspend(user);
  expect((await (await open("org.matrix.profile")).press("Save", { name: "Rude" })).status).toBe(403);
  await (await open("org.matrix.device_delete", { device_id: user.deviceId })).press("Sign it out");
  expect(await user.request("GET", "/devices")).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("devices of both kinds are listed, shown and signed out", async () => {
  await user.put(`/devices/${user.deviceId}`, { display_name: "<i>Phone" });
  const tokens = await (await newApp(server)).signIn(user);
  const visitor = await open("org.matrix.devices_list");
  expect(visitor.text).toContain("<i>Phone");
  expect((await visitor.follow("Chatter")).text).toMatch(/App from ?app\.example/);
  await visitor.follow("Sign this device out");
  expect((await whoami(server, tokens.access_token)).status).toBe(200);
  await visitor.press("Sign it out");
  expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await user.get("/devices")).devices).toHaveLength(1);
});

test.each([
  ["org.matrix.session_end", "Sign out"],
  ["session_view", "Device ID"],
  ["org.matrix.sessions_list", "Your devices"],
  ["com.example.unknown", "Your account"],
])("the action %s leads to %j", async (action, text) => {
  expect((await open(action, { device_id: user.deviceId })).text).toContain(text);
});

test("another user's device is not found", async () => {
  const other = await server.register();
  expect((await open("org.matrix.device_view", { device_id: other.deviceId })).status).toBe(404);
  expect((await open("org.matrix.device_delete", { device_id: other.deviceId })).status).toBe(404);
});

test("deactivation needs the box ticked and this server's own form, and then ends everything", async () => {
  const visitor = await open("org.matrix.account_deactivate");
  expect((await visitor.press("Deactivate")).status).toBe(400);
  expect((await visitor.press("Deactivate", { sure: "on", csrf: "" })).status).toBe(403);
  await user.get("/account/whoami");

  await (await visitor.open("")).press("Deactivate", { sure: "on", erase: "on" });
  expect(await user.request("GET", "/account/whoami")).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await server.request("GET", path`/profile/${user.userId}`)).body.displayname).toBeUndefined();
  expect((await (await visitor.open("")).signIn(user)).status).toBe(403);
});

test("signing out of the page ends its sign-in, and no device's", async () => {
  const visitor = await (await open("")).press("Sign out of this page");
  expect(visitor.url.pathname).toBe("/_matrix/account/sign-in");
  expect((await user.get("/devices")).devices).toHaveLength(1);
});
