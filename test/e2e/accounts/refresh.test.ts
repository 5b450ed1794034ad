import { passwordAuth, whoami } from "../../support/accounts.ts";
import { eventually, useServer } from "../../support/index.ts";

const server = useServer();
const refresh = ({ refresh_token }) => server.request("POST", "/refresh", { body: { refresh_token } });

async function signIn(extra = { refresh_token: true }) {
  return server.ok("POST", "/login", { body: passwordAuth(await server.register(), extra) });
}

test("a refresh whose reply was lost can be repeated, until the new access token is used", async () => {
  const first = await signIn();
  expect(first.expires_in_ms).toBe(300_000);
  const lost = (await refresh(first)).body;
  const second = (await refresh(first)).body;
  expect(await whoami(server, lost.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await refresh(lost)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await whoami(server, second.access_token)).body.device_id).toBe(first.device_id);
  expect(await refresh(first)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await refresh(second)).status).toBe(200);
});

test("using the new refresh token ends the tokens before it", async () => {
  const first = await signIn();
  await refresh((await refresh(first)).body);
  expect(await refresh(first)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await whoami(server, first.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("a request that still carries the old access token does not log the client out", async () => {
  const first = await signIn();
  await whoami(server, (await refresh(first)).body.access_token);
  expect((await whoami(server, first.access_token)).status).toBe(200);
});

test("neither kind of token does the other's job, and logout ends both", async () => {
  const tokens = await signIn();
  expect(await whoami(server, tokens.refresh_token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect(await refresh({ refresh_token: tokens.access_token })).toBeError(401, "M_UNKNOWN_TOKEN");
  await server.ok("POST", "/logout", { token: tokens.access_token });
  expect(await refresh(tokens)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await whoami(server, tokens.access_token)).body.soft_logout).toBe(false);
});

test("an expired token is a soft logout, which a refresh or a login to the same device mends", async () => {
  await server.configure({ refreshable_token_seconds: 0.05, unrefreshable_token_seconds: 0.05 });
  const [refreshable, plain] = [await signIn(), await signIn({})];
  for (const { access_token } of [refreshable, plain]) {
    await eventually(async () => (await whoami(server, access_token)).status === 401);
    expect((await whoami(server, access_token)).body).toMatchObject({
      errcode: "M_UNKNOWN_TOKEN",
      soft_logout: true,
    });
  }
  await server.configure({ refreshable_token_seconds: 300, unrefreshable_token_seconds: undefined });
  expect((await whoami(server, (await refresh(refreshable)).body.access_token)).status).toBe(200);
  const password = `password of ${plain.user_id.slice(1).split(":")[0]}`;
  const again = await server.login(plain.user_id, password, { device_id: plain.device_id });
  expect((await again.get("/account/whoami")).device_id).toBe(plain.device_id);
});
