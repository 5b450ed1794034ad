import { newApp } from "../../e2e/sign-on/app.ts";
import { passwordAuth } from "../../support/accounts.ts";
import { IDENTITY, openIdOf } from "../../support/identity.ts";
import { path } from "../../support/index.ts";
import { V1 } from "../../support/peer.ts";
import { ADMIN } from "./scene.ts";

export async function writeAccounts(scene) {
  await writeSessions(scene);
  await writeAddresses(scene);
  await writeAdministration(scene);
}

async function writeSessions(scene) {
  const { first, second, alice, bob, carol } = scene;
  for (const user of [alice, bob, carol]) {
    scene.read(`the access token of ${user.userId}`, user, "/account/whoami", user.deviceId);
    const login = { body: passwordAuth(user), reply: { user_id: user.userId } };
    scene.write(`the password of ${user.userId}`, user.server, "POST", "/login", login);
  }
  const refusal = { status: 401, token: alice.token, fields: ["errcode"] };
  scene.read("no token of one tenant in the other", second, "/account/whoami", "M_UNKNOWN_TOKEN", refusal);
  const gone = await bob.login();
  await gone.post("/logout");
  scene.read("a logout", gone, "/account/whoami", "M_UNKNOWN_TOKEN", { status: 401, fields: ["errcode"] });
  await alice.put(path`/devices/${alice.deviceId}`, { display_name: "Laptop" });
  scene.read("a device", alice, path`/devices/${alice.deviceId}`, "Laptop");

  const rose = await first.register("rose");
  const { refresh_token } = await first.ok("POST", "/login", {
    body: passwordAuth(rose, { refresh_token: true }),
  });
  scene.write("a refresh token", first, "POST", "/refresh", {
    body: { refresh_token },
    holds: "access_token",
  });
  const app = await newApp(first);
  const granted = await scene.whileReachable(() => app.signIn(rose, { scope: `openid ${app.scope}` }));
  const form = { grant_type: "refresh_token", refresh_token: granted.refresh_token, client_id: app.clientId };
  const refresh = { body: new URLSearchParams(form).toString(), reply: { scope: granted.scope } };
  scene.write("an OAuth 2.0 refresh token", first, "POST", "/_matrix/oauth2/token", refresh);
  const { jwks_uri: keys } = await first.ok("GET", "/.well-known/openid-configuration");
  scene.read("the key that signs ID tokens", first, new URL(keys).pathname, "kid");
  const query = { access_token: (await openIdOf(rose)).access_token };
  scene.read("an OpenID token", first, `${V1}/openid/userinfo`, rose.userId, { query });
}

async function writeAddresses(scene) {
  const { first, alice } = scene;
  const [email, client_secret] = ["alice@example.org", "secret"];
  const { sid } = await alice.post("/account/3pid/email/requestToken", {
    email,
    client_secret,
    send_attempt: 1,
  });
  await scene.confirm(email);
  await alice.post("/account/3pid/add", { sid, client_secret, auth: passwordAuth(alice) });
  scene.read("an account's address", alice, "/account/3pid", email);

  const account = await scene.identityOf(alice);
  await account.bind(email);
  const holder = { name: first.name, token: account.token };
  const { lookup_pepper: pepper } = (await account.get("/hash_details")).body;
  const lookup = { method: "POST", body: { algorithm: "none", pepper, addresses: [`${email} email`] } };
  scene.read("an identity token", holder, `${IDENTITY}/account`, alice.userId);
  scene.read("a bound address", holder, `${IDENTITY}/lookup`, alice.userId, lookup);
  scene.read("the identity service's key", first, `${IDENTITY}/pubkey/ed25519:0`, "public_key");
}

async function writeAdministration(scene) {
  const { first, second, admin } = scene;
  const worker = path`/_synapse/admin/v2/users/${(await first.register("worker")).userId}`;
  await admin.put(worker, { locked: true, external_ids: [{ auth_provider: "corp", external_id: "w-1" }] });
  scene.read("a locked account of a sign-on provider", admin, worker, "w-1");
  await admin.post(`${ADMIN}/registration_tokens/new`, { token: "welcome", uses_allowed: 3 });
  scene.read("a registration token", admin, `${ADMIN}/registration_tokens/welcome`, "uses_allowed");

  const keys = { fields: ["verify_keys", "old_verify_keys"] };
  for (const tenant of [first, second]) {
    const target = `/tenants/${tenant.name}`;
    scene.read(`the signing keys of ${tenant.name}`, tenant, "/_matrix/key/v2/server", "ed25519:", keys);
    scene.read(`the settings of ${tenant.name}`, tenant, target, "open", {
      by: "operator",
      fields: ["hosts", "settings"],
    });
  }
  scene.read("a tenant's audit log", first, `/tenants/${first.name}/audit`, admin.userId, { by: "operator" });
  scene.read("the deployment's audit log", first, "/audit", "rotate", {
    by: "operator",
    only: "database",
    fields: [],
  });
}
