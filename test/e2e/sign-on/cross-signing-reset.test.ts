import { crossSigningKeys, queryKeys } from "../../support/device-keys.ts";
import { useServer } from "../../support/index.ts";
import { newApp } from "./app.ts";
import { visit } from "./visitor.ts";

const server = useServer();
const PAGE = "/_matrix/account/?action=org.matrix.cross_signing_reset";
let user, token;

beforeEach(async () => {
  user = await server.register();
  await user.post("/keys/device_signing/upload", crossSigningKeys(user).body);
  token = (await (await newApp(server)).signIn(user)).access_token;
});

const upload = (keys, auth) =>
  server.request("POST", "/keys/device_signing/upload", { token, body: { ...keys.body, auth } });
const approve = async (url) => (await (await visit(server, url)).signIn(user)).press("Allow the reset");

test("an OAuth device replaces the keys once the user has allowed it on the account page", async () => {
  const keys = crossSigningKeys(user);
  const { session, flows, params } = (await upload(keys)).body;
  expect(flows.slice(0, 2)).toEqual([
    { stages: ["m.oauth"] },
    { stages: ["org.matrix.cross_signing_reset"] },
  ]);
  expect(params["org.matrix.cross_signing_reset"]).toEqual(params["m.oauth"]);

  const visitor = await (await visit(server, params["m.oauth"].url)).signIn(user);
  expect((await upload(keys, { session })).status).toBe(401);
  expect((await upload(keys, { session, type: "m.oauth" })).status).toBe(401);
  await visitor.press("Allow the reset");
  expect((await upload(keys, { session })).status).toBe(200);
  expect((await queryKeys(user, user)).master_keys[user.userId]).toEqual(keys.body.master_key);
});

test("an approval is for the keys that asked for it, even if they are sent again with no session", async () => {
  const keys = crossSigningKeys(user);
  await approve((await upload(keys)).body.params["m.oauth"].url);
  expect((await upload(crossSigningKeys(user))).status).toBe(401);
  expect((await upload(keys)).status).toBe(200);
});

test("an approval that names no request is good for one", async () => {
  await approve(PAGE);
  expect((await upload(crossSigningKeys(user))).status).toBe(200);
  expect((await upload(crossSigningKeys(user))).status).toBe(401);
});

test("another user cannot approve", async () => {
  const keys = crossSigningKeys(user);
  const { session, params } = (await upload(keys)).body;
  const visitor = await (await visit(server, params["m.oauth"].url)).signIn(await server.register());
  expect(visitor.status).toBe(403);
  await (await visitor.open(PAGE)).press("Allow the reset");
  expect((await upload(keys, { session })).status).toBe(401);
});

test("m.oauth is offered to no other device, and for nothing else", async () => {
  await approve(PAGE);
  const byPassword = await user.request("POST", "/keys/device_signing/upload", {
    body: crossSigningKeys(user).body,
  });
  const deletion = await server.request("DELETE", `/devices/${user.deviceId}`, {
    token,
    body: { auth: { type: "m.oauth" } },
  });
  for (const { status, body } of [byPassword, deletion]) {
    expect([status, body.flows]).toEqual([401, [{ stages: ["m.login.password"] }]]);
  }
});
