import { tryLogin, whoami } from "../../support/accounts.ts";
import { useMailServer } from "../../support/gateways.ts";
import { useServer } from "../../support/index.ts";
import { newApp } from "./app.ts";
import { visit } from "./visitor.ts";

const mail = useMailServer();
const server = useServer(() => ({ email: mail.settings }));
const twice = (password) => ({ password, again: password });

async function confirmEmail(visitor, address) {
  await visitor.press("Send me a link", { address });
  expect((await visitor.press("Continue")).text).toContain("has not been confirmed yet");
  await (await visit(server, mail.lastLinkTo(address))).press("It was me");
  return visitor.press("Continue");
}

test("a user who signed up with a required email address resets their password on the way to an app", async () => {
  await server.configure({ registration_requires: ["email"] });
  const signUp = await (await visit(server, "/_matrix/account/")).follow("Create an account");
  await confirmEmail(
    await signUp.press("Create account", { user: "dana", ...twice("forgotten") }),
    "dana@example.org",
  );
  await server.configure({ registration_requires: [] });
  const earlier = await server.login("dana", "forgotten");

  const visitor = await (await (await newApp(server)).authorise()).follow("Forgot your password\\?");
  expect((await visitor.press("Confirm by email", { password: "a", again: "b" })).status).toBe(400);
  await visitor.press("Confirm by email", { ...twice("remembered"), sign_out: "on" });
  expect(await tryLogin(server, "dana", "remembered")).toBeError(403, "M_FORBIDDEN");
  expect((await confirmEmail(visitor, "dana@example.org")).text).toContain("full access to @dana:");

  expect(await whoami(server, earlier.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  const byEmail = await (
    await visit(server, "/_matrix/account/")
  ).signIn({ userId: "dana@example.org", password: "remembered" });
  expect(byEmail.text).toContain("signed in as @dana:");
});

test.each([
  [{ sign_out: "on" }, 401],
  [{}, 200],
])("after a change of password on the account page with %j, a device gets %i", async (fields, status) => {
  const user = await server.register();
  const visitor = await (
    await (await visit(server, "/_matrix/account/")).signIn(user)
  ).follow("Change your password");
  expect((await visitor.press("Change password", twice(""))).status).toBe(400);
  await visitor.press("Change password", { ...twice("changed"), ...fields });
  expect((await whoami(server, user.token)).status).toBe(status);
  expect(await tryLogin(server, user.userId, user.password)).toBeError(403, "M_FORBIDDEN");
  expect((await tryLogin(server, user.userId, "changed")).status).toBe(200);
});

test("with no way to send a message, no reset is offered", async () => {
  await server.configure({ email: undefined });
  expect((await visit(server, "/_matrix/account/")).text).not.toContain("Forgot");
  expect((await visit(server, "/_matrix/account/reset-password")).status).toBe(404);
});
