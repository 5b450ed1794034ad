import { passwordAuth, tryLogin, whoami } from "../../support/accounts.ts";
import { eventually, path, useServer } from "../../support/index.ts";

const server = useServer();
const deviceIds = async (user) => (await user.get("/devices")).devices.map(({ device_id }) => device_id);

test("a device can be read and renamed, by its owner alone", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const route = path`/devices/${alice.deviceId}`;
  await alice.put(route, { display_name: "Laptop" });
  await alice.put(route, {});
  expect(await bob.request("GET", route)).toBeError(404, "M_NOT_FOUND");
  expect(await bob.request("PUT", route, { body: { display_name: "Mine" } })).toBeError(404, "M_NOT_FOUND");
  expect(await alice.request("PUT", route, { body: { display_name: "x".repeat(256) } })).toBeError(
    400,
    "M_INVALID_PARAM",
  );
  expect(await alice.get(route)).toMatchObject({ device_id: alice.deviceId, display_name: "Laptop" });
});

test("last-seen data follows a device that moves, and is not written for each request", async () => {
  const alice = await server.register();
  const observer = await alice.login();
  const seen = () => observer.get(path`/devices/${alice.deviceId}`);
  const atLogin = await seen();
  for (let n = 0; n < 10; n++) await alice.get("/account/whoami");
  expect(await seen()).toEqual(atLogin);

  await alice.request("GET", "/account/whoami", {
    headers: { "x-forwarded-for": "192.0.2.7", "user-agent": "Phone/1" },
  });
  await eventually(async () => (await seen()).last_seen_ip === "192.0.2.7");
  const { devices } = await observer.get(path`/admin/whois/${alice.userId}`);
  expect(devices[alice.deviceId].sessions[0].connections).toEqual([
    { ip: "192.0.2.7", user_agent: "Phone/1", last_seen: (await seen()).last_seen_ts },
  ]);
});

test("deleting a device needs the password, and ends its token", async () => {
  const alice = await server.register();
  const phone = await alice.login();
  const route = path`/devices/${phone.deviceId}`;
  const challenge = await alice.request("DELETE", route);
  expect(challenge).toMatchObject({ status: 401, body: { flows: [{ stages: ["m.login.password"] }] } });
  const { session } = challenge.body;
  const wrong = await alice.request("DELETE", route, {
    body: { auth: passwordAuth(alice, { session, password: "no" }) },
  });
  expect(wrong).toBeError(401, "M_FORBIDDEN");
  expect(wrong.body.session).toBe(session);
  expect((await whoami(server, phone.token)).status).toBe(200);
  await alice.delete(route, { auth: passwordAuth(alice, { session }) });
  expect(await whoami(server, phone.token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("bulk deletion takes only the caller's own devices, and ignores unknown ones", async () => {
  const [alice, bob] = [await server.register(), await server.register(undefined, { device_id: "A" })];
  await alice.login({ device_id: "A" });
  await alice.login({ device_id: "B" });
  await alice.post("/delete_devices", { devices: ["A", "B", "B", "none"], auth: passwordAuth(alice) });
  expect(await deviceIds(alice)).toEqual([alice.deviceId]);
  expect(await deviceIds(bob)).toEqual(["A"]);
});

test("the 501st device is refused, and the others can still sign in", async () => {
  const alice = await server.register();
  const signIn = () => tryLogin(server, alice.userId, alice.password);
  const replies = [];
  for (let batch = 0; batch < 10; batch++)
    replies.push(...(await Promise.all(Array.from({ length: 50 }, signIn))));
  const refused = replies.filter(({ status }) => status !== 200);
  expect(refused).toMatchObject([{ status: 403, body: { error: expect.stringContaining("500 devices") } }]);
  expect((await alice.login({ device_id: alice.deviceId })).deviceId).toBe(alice.deviceId);
}, 120_000);
