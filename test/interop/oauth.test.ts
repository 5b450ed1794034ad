// The OAuth 2.0 API, driven by openid-client and by matrix-js-sdk, with the user in Chromium.
import * as openId from "openid-client";
import { whoami } from "../support/accounts.ts";
import { useBrowser, useServer } from "../support/index.ts";
import { createClient, sdk } from "../support/matrix-js-sdk.ts";
import { useSite } from "./site.ts";

const server = useServer();
const browser = useBrowser();
const app = useSite();
const scopeFor = (deviceId) => `openid urn:matrix:client:api:* urn:matrix:client:device:${deviceId}`;
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

function register() {
  const metadata = {
    client_name: "Terminal",
    client_uri: "https://app.example/",
    application_type: "native",
    redirect_uris: ["http://localhost/callback"],
    grant_types: ["authorization_code", "refresh_token", "urn:ietf:params:oauth:grant-type:device_code"],
    token_endpoint_auth_method: "none",
  };
  const execute = [openId.allowInsecureRequests, openId.enableNonRepudiationChecks];
  return openId.dynamicClientRegistration(new URL(server.url), metadata, openId.None(), { execute });
}

async function signIn(url, { userId, password }) {
  const page = await browser.newPage();
  await page.goto(String(url));
  await page.getByLabel("User name").fill(userId);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  return page;
}

async function allow(page) {
  await press(page, "Allow");
  await page.waitForURL(`${app.url}/**`);
  return new URL(page.url());
}

test("a browser does not carry a fragment through the server to a stranger's app", async () => {
  const url = openId.buildAuthorizationUrl(await register(), {
    redirect_uri: `${app.url}/callback`,
    scope: scopeFor("LAPTOP"),
    code_challenge: await openId.calculatePKCECodeChallenge(openId.randomPKCECodeVerifier()),
    code_challenge_method: "S256",
    prompt: "none",
  });
  const page = await browser.newPage();
  await page.goto(`${url.href}#code=secret`);
  const { origin, searchParams, hash } = new URL(await page.evaluate("location.href"));
  expect([origin, searchParams.get("error"), hash]).toEqual([app.url, "interaction_required", ""]);
});

test.each(["query", "fragment"])(
  "openid-client signs in by a code in the %s, refreshes and revokes",
  async (mode) => {
    const [user, client] = [await server.register(), await register()];
    const checks = {
      pkceCodeVerifier: openId.randomPKCECodeVerifier(),
      expectedState: openId.randomState(),
      expectedNonce: openId.randomNonce(),
    };
    const url = openId.buildAuthorizationUrl(client, {
      redirect_uri: `${app.url}/callback`,
      response_mode: mode,
      scope: scopeFor("LAPTOP"),
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      code_challenge: await openId.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: "S256",
    });
    const callback = await allow(await signIn(url, user));
    if (mode === "fragment") Object.assign(callback, { search: callback.hash.slice(1), hash: "" });
    const tokens = await openId.authorizationCodeGrant(client, callback, checks);
    expect(tokens.claims().sub).toBe(user.userId);

    const renewed = await openId.refreshTokenGrant(client, tokens.refresh_token);
    expect((await whoami(server, renewed.access_token)).body).toMatchObject({
      user_id: user.userId,
      device_id: "LAPTOP",
    });
    await openId.tokenRevocation(client, renewed.refresh_token);
    expect(await whoami(server, renewed.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
    await expect(openId.refreshTokenGrant(client, renewed.refresh_token)).rejects.toMatchObject({
      error: "invalid_grant",
    });
  },
);

test("openid-client signs a device in by a typed code, and the account page signs it out", async () => {
  const [user, client] = [await server.register(), await register()];
  const grant = await openId.initiateDeviceAuthorization(client, { scope: scopeFor("TV") });
  const page = await signIn(grant.verification_uri, user);
  await page.getByLabel("The code").fill(grant.user_code);
  await press(page, "Continue");
  const [tokens] = await Promise.all([
    openId.pollDeviceAuthorizationGrant(client, grant),
    press(page, "Allow"),
  ]);
  expect((await whoami(server, tokens.access_token)).body).toMatchObject({
    user_id: user.userId,
    device_id: "TV",
  });

  const { account_management_uri: uri } = await server.ok("GET", "/_matrix/client/v1/auth_metadata");
  const account = await signIn(`${uri}?action=org.matrix.device_delete&device_id=TV`, user);
  await press(account, "Sign it out");
  await account.getByText("The device is signed out").waitFor();
  expect(await whoami(server, tokens.access_token)).toBeError(401, "M_UNKNOWN_TOKEN");
});

test("matrix-js-sdk discovers the API, registers, creates an account, and refreshes", async () => {
  const stored = new Map();
  const sessionStorage = {
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, value) => stored.set(key, value),
    removeItem: (key) => stored.delete(key),
  };
  const metadata = await createClient(server).getAuthMetadata();
  expect(metadata.signingKeys).toHaveLength(1);
  const clientId = await sdk.registerOidcClient(metadata, {
    clientName: "SDK",
    clientUri: "https://app.example/",
    applicationType: "native",
    redirectUris: ["http://localhost/"],
  });

  const page = await browser.newPage();
  globalThis.window = { sessionStorage, localStorage: sessionStorage, location: { origin: app.url } };
  const redirectUri = `${app.url}/`;
  const request = {
    metadata,
    clientId,
    redirectUri,
    homeserverUrl: server.url,
    nonce: "nonce",
    prompt: "create",
  };
  await page.goto(await sdk.generateOidcAuthorizationUrl(request));
  await page.getByLabel("User name").fill("newcomer");
  await page.getByLabel("Password", { exact: true }).fill("a password");
  await page.getByLabel("Password again").fill("a password");
  await press(page, "Create account");
  const { searchParams } = await allow(page);
  const done = await sdk.completeAuthorizationCodeGrant(searchParams.get("code"), searchParams.get("state"));
  const { body: session } = await whoami(server, done.tokenResponse.access_token);
  expect(session.user_id).toBe(`@newcomer:${server.name}`);

  const refresher = new sdk.OidcTokenRefresher(
    metadata.issuer,
    clientId,
    redirectUri,
    session.device_id,
    done.idTokenClaims,
  );
  await refresher.oidcClientReady;
  const { accessToken } = await refresher.doRefreshAccessToken(done.tokenResponse.refresh_token);
  expect((await whoami(server, accessToken)).body).toEqual(session);
});
