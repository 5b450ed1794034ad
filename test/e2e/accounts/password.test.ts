import { passwordAuth, tryLogin, whoami } from "../../support/accounts.ts";
import { useServer } from "../../support/index.ts";

const server = useServer();
const change = (user, body) =>
  user.request("POST", "/account/password", { body: { auth: passwordAuth(user), ...body } });

test("a change ends the old password and every other device", async () => {
  const alice = await server.register();
  const phone = await alice.login();
  expect(
    await change(alice, { new_password: "new", auth: passwordAuth(alice, { password: "no" }) }),
  ).toBeError(401, "M_FORBIDDEN");
  expect((await change(alice, { new_password: "new" })).status).toBe(200);
  expect(await tryLogin(server, alice.userId, alice.password)).toBeError(403, "M_FORBIDDEN");
  expect((await tryLogin(server, alice.userId, "new")).status).toBe(200);
  expect((await whoami(server, alice.token)).status).toBe(200);
  expect(await whoami(server, phone.token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("the other devices can be kept", async () => {
  const alice = await server.register();
  const phone = await alice.login();
  expect((await change(alice, { new_password: "new", logout_devices: false })).status).toBe(200);
  expect((await whoami(server, phone.token)).status).toBe(200);
});

test("no login with the old password survives a change that it races with", async () => {
  const alice = await server.register();
  let done = false;
  const keepLoggingIn = async () => {
    for (let n = 0; n < 8 && !done; n++) await tryLogin(server, alice.userId, alice.password);
  };
  const logins = Array.from({ length: 50 }, keepLoggingIn);
  const changed = await change(alice, { new_password: "new" });
  done = true;
  await Promise.all(logins);
  expect(changed.status).toBe(200);
  expect((await alice.get("/devices")).devices).toMatchObject([{ device_id: alice.deviceId }]);
});

test("with no token and no way to send a message, there is no reset", async () => {
  const body = { new_password: "new", auth: passwordAuth(await server.register()) };
  expect(await server.request("POST", "/account/password", { body })).toBeError(403, "M_FORBIDDEN");
});

test("the policy names all that a password lacks", async () => {
  const alice = await server.register();
  const classes = {
    require_digit: true,
    require_lowercase: true,
    require_uppercase: true,
    require_symbol: true,
  };
  await server.configure({ password_policy: { minimum_length: 5, ...classes } });
  const weak = await change(alice, { new_password: "😀😀😀" });
  expect(weak).toBeError(400, "M_WEAK_PASSWORD");
  expect(weak.body.error).toBe(
    "The password needs at least 5 characters, a digit, a small letter, a capital letter",
  );
  expect((await change(alice, { new_password: "Äbcd1" })).body.error).toBe("The password needs a symbol");
  expect((await change(alice, { new_password: "Äbc 1" })).status).toBe(200);
});
