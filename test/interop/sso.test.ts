// Single sign-on in Chromium, against oidc-provider, a certified OpenID provider.
import { generateKeyPairSync } from "node:crypto";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { useBrowser, useServer } from "../support/index.ts";
import { createClient } from "../support/matrix-js-sdk.ts";
import { useSite } from "./site.ts";

const server = useServer();
const browser = useBrowser();
const app = useSite();
let handleProtocol, provider;

const company = useSite(async (request, response) => {
  if (!request.url.startsWith("/interaction/")) return handleProtocol(request, response);
  if (request.method === "GET") {
    const form = `<form method="post"><label>Employee <input name="id"></label><button>Log in</button></form>`;
    return response.writeHead(200, { "content-type": "text/html" }).end(form);
  }
  const accountId = new URLSearchParams(await text(request)).get("id");
  const grant = new provider.Grant({ accountId, clientId: "insula" });
  grant.addOIDCScope("openid profile");
  return provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
});

beforeAll(async () => {
  const client = { client_id: "insula", client_secret: "a secret & more" };
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  provider = new Provider(company.url, {
    clients: [{ ...client, redirect_uris: [`${server.url}/_matrix/sso/callback`] }],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    pkce: { required: () => true },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
    claims: { openid: ["sub"], profile: ["name", "preferred_username"] },
    findAccount: (_context, id) => ({
      accountId: id,
      claims: () => ({ sub: id, preferred_username: id, name: `Employee ${id}` }),
    }),
  });
  handleProtocol = provider.callback();
  const second = { ...client, id: "other", name: "Partner", issuer: app.url };
  await server.configure({
    sso: { providers: [{ ...client, id: "company", name: "Company", issuer: company.url }, second] },
  });
});

async function logInAtCompany(page, id) {
  await page.getByLabel("Employee").fill(id);
  await page.getByRole("button", { name: "Log in" }).click();
}

/** Confirms the app, which logs in with the token that it is given. */
async function arrive(page) {
  await page.getByRole("button", { name: "Continue", exact: true }).click();
  await page.waitForURL(`${app.url}/**`);
  const token = new URL(page.url()).searchParams.get("loginToken");
  const { user_id, access_token, device_id } = await createClient(server).loginRequest({
    type: "m.login.token",
    token,
  });
  return createClient(server, { userId: user_id, accessToken: access_token, deviceId: device_id });
}

test("a user picks a provider, signs in there, and later confirms an action there in a popup", async () => {
  const page = await browser.newPage();
  await page.goto(createClient(server).getSsoLoginUrl(`${app.url}/`));
  await page.getByRole("link", { name: "Continue with Company" }).click();
  await logInAtCompany(page, "Kim");
  const client = await arrive(page);
  expect(client.getUserId()).toBe(`@kim:${server.name}`);
  expect(await client.getProfileInfo(client.getUserId())).toEqual({ displayname: "Employee Kim" });

  const { session } = await client.deleteDevice(client.getDeviceId()).catch((error) => error.data);
  const told = page.evaluate(
    () => new Promise((resolve) => addEventListener("message", ({ data }) => resolve(data))),
  );
  const [popup] = await Promise.all([
    page.waitForEvent("popup"),
    page.evaluate((url) => void open(url), client.getFallbackAuthUrl("m.login.sso", session)),
  ]);
  await popup.getByRole("button", { name: "Continue with Company" }).click();
  expect(await told).toBe("authDone");
  await client.deleteDevice(client.getDeviceId(), { session });
  await expect(client.whoami()).rejects.toMatchObject({ errcode: "M_UNKNOWN_TOKEN" });
});

test("a user whose name is taken picks another", async () => {
  await server.register("lee");
  const page = await browser.newPage();
  await page.goto(createClient(server).getSsoLoginUrl(`${app.url}/`, "sso", "company"));
  await logInAtCompany(page, "lee");
  await page.getByLabel("User name").fill("lee.2");
  await page.getByRole("button", { name: "Create account" }).click();
  expect((await arrive(page)).getUserId()).toBe(`@lee.2:${server.name}`);
});

test("an app that the tenant allows gets its token straight after the form", async () => {
  const user = await server.register();
  await server.configure({ sso: { preferred: true, allowed_redirects: [app.url] } });
  const page = await browser.newPage();
  await page.goto(createClient(server).getSsoLoginUrl(`${app.url}/`));
  await page.getByLabel("User name").fill(user.userId);
  await page.getByLabel("Password").fill(user.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL(`${app.url}/**`);
  expect(page.url()).toContain("loginToken=");
});
