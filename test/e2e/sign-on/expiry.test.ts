// Time is passed by moving the tenant's stored times back.
import { whoami } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { useServer } from "../../support/index.ts";
import { DEVICE_GRANT, newApp, outcome } from "./app.ts";
import { visit } from "./visitor.ts";

const server = useServer();
const MINUTE = 60_000;
let tenantId, user;

beforeAll(async () => {
  [{ id: tenantId }] = await queryDatabase(server, "SELECT id FROM tenants WHERE server_name = $1", [
    server.name,
  ]);
  user = await server.register();
});

const pass = (ms, table, column) =>
  queryDatabase(server, `UPDATE ${table} SET ${column} = ${column} - $1 WHERE tenant_id = $2`, [
    ms,
    tenantId,
  ]);
const isRegistered = async (app) => (await app.authorise()).status === 200;

test("an authorisation code lasts 5 minutes, and a device code 15 with its polls spaced out", async () => {
  const app = await newApp(server);
  const url = await app.allowedBy(user);
  const { device_code, verification_uri_complete: page } = (await app.post("device", { scope: app.scope }))
    .body;
  const poll = async () => outcome(await app.post("token", { grant_type: DEVICE_GRANT, device_code }));
  await pass(5 * MINUTE, "oauth_grants", "valid_until");
  expect(outcome(await app.redeem(url))).toEqual([400, "invalid_grant"]);
  expect(await poll()).toEqual([400, "authorization_pending"]);
  await pass(-MINUTE, "oauth_grants", "polled_at");
  expect(await poll()).toEqual([400, "slow_down"]);
  await pass(MINUTE + 2000, "oauth_grants", "polled_at");
  expect(await poll()).toEqual([400, "authorization_pending"]);
  await pass(10 * MINUTE, "oauth_grants", "valid_until");
  expect(await poll()).toEqual([400, "expired_token"]);
  expect((await (await visit(server, page)).signIn(user)).status).toBe(404);
});

test("a browser's sign-in lasts 15 minutes", async () => {
  const visitor = await (
    await visit(server, "/_matrix/account/?action=org.matrix.account_deactivate")
  ).signIn(user);
  await pass(15 * MINUTE, "short_tokens", "expires_at");
  expect((await visitor.press("Deactivate", { sure: "on" })).url.pathname).toBe("/_matrix/account/sign-in");
  expect((await whoami(server, user.token)).status).toBe(200);
});

test("a client goes after a week, unless it has a session", async () => {
  const [used, unused] = [
    await newApp(server, { client_name: "Used" }),
    await newApp(server, { client_name: "Idle" }),
  ];
  await used.signIn(user);
  await pass(8 * 24 * 60 * MINUTE, "oauth_clients", "registered_at");
  const fresh = await newApp(server, { client_name: "Fresh" });
  expect(await Promise.all([used, unused, fresh].map(isRegistered))).toEqual([true, false, true]);
});

test("the oldest unused client goes when there are 2,000 newer ones", async () => {
  const oldest = await newApp(server, { client_name: "Oldest" });
  await pass(MINUTE, "oauth_clients", "registered_at");
  await queryDatabase(
    server,
    "INSERT INTO oauth_clients SELECT $1, n, '{}', $2 FROM generate_series(1, 1999) n",
    [tenantId, Date.now()],
  );
  expect(await isRegistered(oldest)).toBe(true);
  const newest = await newApp(server, { client_name: "Newest" });
  expect(await Promise.all([oldest, newest].map(isRegistered))).toEqual([false, true]);
});
