import { join } from "node:path";
import {
  passwordAuth,
  registerAdmin,
  SHARED_SECRET,
  submitForm,
  tryLogin,
  whoami,
} from "../support/accounts.ts";
import { useCaptchaService, useMailServer, useSmsGateway } from "../support/gateways.ts";
import { useBrowser, useServer } from "../support/index.ts";
import { createClient } from "../support/matrix-js-sdk.ts";

const [mail, sms, captcha] = [useMailServer(), useSmsGateway(), useCaptchaService()];
const common = () => ({
  display_name: "Harbour Chat",
  email: mail.settings,
  sms: sms.settings,
  registration_shared_secret: SHARED_SECRET,
});
const server = useServer(common);
const strict = useServer(common);
const browser = useBrowser();

const terms = {
  version: "1",
  policies: {
    tos: { en: { name: "Terms of Service", url: "https://example.org/tos" } },
    privacy: { en: { name: "Privacy Policy", url: "https://example.org/privacy" } },
  },
};

/** A page on a phone, in a client that listens as the spec says. */
async function open(url) {
  const page = await browser.newPage({ viewport: { width: 360, height: 520 } });
  await page.addInitScript(() => {
    window.heard = [];
    window.onAuthDone = () => window.heard.push("authDone");
    window.matrixLogin = { onLogin: (response) => window.heard.push(response) };
    document.addEventListener("securitypolicyviolation", (event) =>
      window.heard.push(event.violatedDirective),
    );
  });
  await page.goto(url);
  return page;
}

/** Set INSULA_TEST_SCREENSHOTS to a folder to keep a picture of each page. */
async function expectUsable(page, name) {
  expect(await page.locator("header").textContent()).toBe("Harbour Chat");
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, window.heard])).toEqual([360, []]);
  const folder = process.env.INSULA_TEST_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
}

async function press(page, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name }).click()]);
}

const fallback = (on, type, session) =>
  open(`${on.url}/_matrix/client/v3/auth/${type}/fallback/web?session=${session}`);
const expectDone = async (page) => expect(await page.evaluate(() => window.heard)).toEqual(["authDone"]);

test("matrix-js-sdk resets a password by a link that arrives over SMTP", async () => {
  const alice = await server.register("alice");
  const email = "alice@example.org";
  const added = await alice.post("/account/3pid/email/requestToken", {
    email,
    client_secret: "one",
    send_attempt: 1,
  });
  await submitForm(server, mail.lastLinkTo(email));
  await alice.post("/account/3pid/add", { ...added, client_secret: "one", auth: passwordAuth(alice) });

  const client = createClient(server);
  const { sid } = await client.requestPasswordEmailToken(email, "two", 1, "https://app.example.org/#/login");
  const auth = { type: "m.login.email.identity", threepid_creds: { sid, client_secret: "two" } };
  expect(mail.to(email).at(-1).subject).toBe("Reset your password on Harbour Chat");
  const page = await open(mail.lastLinkTo(email));
  await expectUsable(page, "reset");
  await expect(client.setPassword(auth, "a new password")).rejects.toMatchObject({ httpStatus: 401 });
  await press(page, "It was me");
  await expectUsable(page, "reset-confirmed");
  expect(await page.getByRole("link").getAttribute("href")).toBe("https://app.example.org/#/login");

  await client.setPassword(auth, "a new password");
  expect((await tryLogin(server, "alice", "a new password")).status).toBe(200);
  expect(await whoami(server, alice.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  await expectUsable(await open(mail.lastLinkTo(email)), "reset-spent");
});

test("the password page tells a pop-up's opener when it is done", async () => {
  const bob = await server.register("bob");
  const phone = await bob.login();
  const { session } = (await bob.request("DELETE", `/devices/${phone.deviceId}`)).body;
  const page = await fallback(server, "m.login.password", session);
  await page.getByLabel("Password").fill("a guess");
  await press(page, "Confirm");
  expect(await page.getByRole("alert").textContent()).toBe("Wrong user name or password");
  await expectUsable(page, "password");

  const opening = page.waitForEvent("popup");
  const told = page.evaluate(
    () =>
      new Promise((resolve) => {
        window.addEventListener("message", ({ data }) => resolve(data));
        window.open(location.href);
      }),
  );
  const popup = await opening;
  await popup.getByLabel("Password").fill(bob.password);
  await popup.getByRole("button").click();
  expect(await told).toBe("authDone");
  await bob.delete(`/devices/${phone.deviceId}`, { auth: { session } });
  expect(await whoami(server, phone.token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("a registration passes the token, captcha, terms, phone and email stages by their pages alone", async () => {
  await (
    await registerAdmin(strict)
  ).post("/_synapse/admin/v1/registration_tokens/new", { token: "welcome" });
  await strict.configure({
    registration: "token",
    registration_requires: ["email", "msisdn"],
    recaptcha: captcha.settings,
    terms,
  });
  const { session } = (await strict.request("POST", "/register", { body: { username: "carol" } })).body;

  async function pass(type, button, fill) {
    const page = await fallback(strict, type, session);
    await expectUsable(page, type);
    await fill(page);
    await press(page, button);
    await expectDone(page);
  }

  await pass("m.login.registration_token", "Continue", (page) => page.getByLabel("token").fill("welcome"));
  await pass("m.login.recaptcha", "Continue", (page) => page.getByLabel("not a robot").check());
  await pass("m.login.terms", "Continue", (page) => page.getByLabel("accept").check());
  await pass("m.login.msisdn", "Continue", async (page) => {
    await page.getByLabel("Phone number").fill("+44 7700 900123");
    await press(page, "Send me a code");
    await page.getByLabel("code").fill("wrong");
    await press(page, "Continue");
    await expectUsable(page, "m.login.msisdn-code");
    await page.getByLabel("code").fill(sms.lastCodeTo("+447700900123"));
  });
  await pass("m.login.email.identity", "Continue", async (page) => {
    await page.getByLabel("Email").fill("carol@example.org");
    await press(page, "Send me a link");
    await expectUsable(page, "m.login.email.identity-wait");
    await press(await open(mail.lastLinkTo("carol@example.org")), "It was me");
  });

  const { user_id, access_token: token } = await strict.ok("POST", "/register", {
    body: { auth: { session } },
  });
  expect(user_id).toBe(`@carol:${strict.name}`);
  expect((await strict.ok("GET", "/account/3pid", { token })).threepids).toHaveLength(2);
}, 60_000);

test("the dummy stage has a page too", async () => {
  const { session } = (await server.request("POST", "/register", { body: {} })).body;
  const page = await fallback(server, "m.login.dummy", session);
  await expectUsable(page, "m.login.dummy");
  await press(page, "Continue");
  await expectDone(page);
  expect((await server.request("POST", "/register", { body: { auth: { session } } })).status).toBe(200);
});

test("the login page signs in with the device that its query names", async () => {
  const dave = await server.register("dave");
  const page = await open(`${server.url}/_matrix/static/client/login/?device_id=KIOSK`);
  await page.getByLabel("User name").fill("dave");
  await page.getByLabel("Password").fill("a guess");
  await page.getByRole("button").click();
  await page.getByText("Wrong user name or password").waitFor();
  await expectUsable(page, "login");
  await page.getByLabel("Password").fill(dave.password);
  await page.getByRole("button").click();
  await page.getByText("You are signed in").waitFor();
  const [{ access_token }] = await page.evaluate(() => window.heard);
  expect((await whoami(server, access_token)).body).toMatchObject({
    user_id: dave.userId,
    device_id: "KIOSK",
  });
});

test("the consent page lets a user go on", async () => {
  const erin = await server.register("erin");
  await server.configure({ terms: { ...terms, enforce: true } });
  const page = await open((await erin.request("POST", "/createRoom", { body: {} })).body.consent_uri);
  await expectUsable(page, "consent");
  await page.getByLabel("accept").check();
  await press(page, "Continue");
  await expectUsable(page, "consent-given");
  expect(await erin.createRoom()).toMatch(/^!/);
});
