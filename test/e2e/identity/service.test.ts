import { randomBytes } from "node:crypto";
import { verifyJson } from "@insula/protocol";
import { passwordAuth } from "../../support/accounts.ts";
import { queryDatabase } from "../../support/database.ts";
import { useMailServer, useSmsGateway } from "../../support/gateways.ts";
import { IDENTITY, identityAccount, linkTo, newAddress, openIdOf } from "../../support/identity.ts";
import { useServer } from "../../support/index.ts";
import { usePeer } from "../../support/peer.ts";

const mail = useMailServer();
const sms = useSmsGateway();
const server = useServer(() => ({ email: mail.settings, sms: sms.settings, identity: true }));
const other = useServer(() => ({ email: mail.settings }));
const peer = usePeer();

const newAccount = async (service = server, home = service) =>
  identityAccount(service, await home.register(), mail);
const register = (body, service = server) =>
  service.request("POST", `${IDENTITY}/account/register`, { body });
const store = (account, address, extra = {}) =>
  account.post("/store-invite", {
    medium: "email",
    address,
    room_id: "!a:example.org",
    sender: account.userId,
    ...extra,
  });
const bind = async (account, address) =>
  account.post("/3pid/bind", { ...(await account.validate(address)), mxid: account.userId });

let ann, bob, publicKey;
beforeAll(async () => {
  [ann, bob] = [await newAccount(), await newAccount()];
  publicKey = (await server.ok("GET", `${IDENTITY}/pubkey/ed25519:0`)).public_key;
});

test("the service answers, and is advertised, only where it is turned on", async () => {
  expect(await server.ok("GET", IDENTITY)).toEqual({});
  expect((await server.ok("GET", "/_matrix/identity/versions")).versions).toContain("v1.19");
  expect((await server.ok("GET", "/.well-known/matrix/client"))["m.identity_server"]).toEqual({
    base_url: server.url,
  });
  for (const target of [IDENTITY, `${IDENTITY}/terms`, `${IDENTITY}/hash_details`]) {
    expect(await other.request("GET", target)).toBeError(404, "M_UNRECOGNIZED");
  }
  expect(await other.ok("GET", "/.well-known/matrix/client")).not.toHaveProperty(["m.identity_server"]);
});

describe("an account", () => {
  test("is had for an OpenID token, and ends with a logout", async () => {
    const account = await newAccount(server, other);
    expect((await account.get("/account")).body).toEqual({ user_id: account.userId });
    expect((await account.post("/account/logout")).status).toBe(200);
    expect(await account.get("/account")).toBeError(401, "M_UNAUTHORIZED");
    expect(await account.post("/account/logout")).toBeError(401, "M_UNKNOWN_TOKEN");
  });

  test("is not had for an unknown token, or on one server's word for another's user", async () => {
    peer.on("openid", () => ({ sub: ann.userId }));
    for (const { name } of [server, other, peer]) {
      expect(await register({ access_token: "made up", matrix_server_name: name })).toBeError(
        401,
        "M_UNAUTHORIZED",
      );
    }
  });

  test("has tokens of its own, which end with the user", async () => {
    const user = await server.register();
    const account = await identityAccount(server, user, mail);
    expect(await user.request("GET", `${IDENTITY}/account`)).toBeError(401, "M_UNAUTHORIZED");
    expect(await server.request("GET", "/account/whoami", { token: account.token })).toBeError(
      401,
      "M_UNKNOWN_TOKEN",
    );
    const address = newAddress();
    await bind(account, address);
    await user.post("/account/deactivate", { auth: passwordAuth(user) });
    expect(await account.get("/account")).toBeError(401, "M_UNAUTHORIZED");
    expect(await ann.ownerOf(address)).toBeUndefined();
  });

  test.each([
    ["GET", "/hash_details"],
    ["GET", "/3pid/getValidated3pid"],
    ...["/lookup", "/terms", "/3pid/bind", "/store-invite", "/sign-ed25519"].map((target) => [
      "POST",
      target,
    ]),
    ...["email/requestToken", "email/submitToken", "msisdn/requestToken"].map((end) => [
      "POST",
      `/validate/${end}`,
    ]),
  ])("is needed for %s %s, which then asks for its parameters", async (method, target) => {
    expect(await server.request(method, IDENTITY + target)).toBeError(401, "M_UNAUTHORIZED");
    if (method === "GET") return;
    expect(await ann.post(target, {})).toBeError(400, "M_MISSING_PARAMS");
    expect(await ann.post(target, "{")).toBeError(400, "M_NOT_JSON");
    expect(await ann.post(target, [])).toBeError(400, "M_BAD_JSON");
  });
});

describe("a session", () => {
  test("sends one email for each attempt, and proves nothing until its token comes back", async () => {
    const address = newAddress();
    const session = await ann.begin(address);
    await ann.begin(address, session);
    expect(mail.to(address)).toHaveLength(1);
    await ann.begin(address, { ...session, send_attempt: 2 });
    expect(mail.to(address)).toHaveLength(2);

    expect(await ann.get("/3pid/getValidated3pid", session)).toBeError(400, "M_SESSION_NOT_VALIDATED");
    expect(await ann.post("/3pid/bind", { ...session, mxid: ann.userId })).toBeError(
      400,
      "M_SESSION_NOT_VALIDATED",
    );
    expect((await ann.post("/validate/email/submitToken", linkTo(mail, address))).body).toEqual({
      success: true,
    });
    expect((await ann.get("/3pid/getValidated3pid", session)).body).toMatchObject({
      medium: "email",
      address,
    });
    const guess = { ...session, client_secret: "other" };
    expect(await ann.get("/3pid/getValidated3pid", guess)).toBeError(404, "M_NO_VALID_SESSION");
  });

  test("can be completed by a browser, which is sent on to next_link", async () => {
    const address = newAddress();
    await ann.begin(address, { next_link: "https://example.org/next" });
    const open = (query) => server.request("GET", `${IDENTITY}/validate/email/submitToken`, { query });
    const wrong = await open({ ...linkTo(mail, address), token: "wrong" });
    expect([wrong.status, wrong.headers["content-type"]]).toEqual([400, "text/html; charset=utf-8"]);
    expect(await open(linkTo(mail, address))).toMatchObject({
      status: 302,
      headers: { location: "https://example.org/next" },
    });
  });

  test("for a phone number takes a form too, and five guesses at most", async () => {
    const begin = async (client_secret) => {
      const body = { client_secret, send_attempt: 1, country: "GB", phone_number: "07700 900123" };
      const { sid } = (await ann.post("/validate/msisdn/requestToken", body)).body;
      return { sid, client_secret, token: sms.lastCodeTo("+447700900123") };
    };
    const guessed = await begin("first");
    for (let guess = 0; guess < 5; guess++) {
      expect(await ann.post("/validate/msisdn/submitToken", { ...guessed, token: "0" })).toBeError(
        400,
        "M_TOKEN_INCORRECT",
      );
    }
    expect(await ann.post("/validate/msisdn/submitToken", guessed)).toBeError(400, "M_SESSION_EXPIRED");

    const session = await begin("second");
    await server.ok("POST", `${IDENTITY}/validate/msisdn/submitToken`, {
      token: ann.token,
      headers: { "content-type": "application/x-www-form-urlencoded" },
      body: new URLSearchParams(session).toString(),
    });
    await ann.post("/3pid/bind", { ...session, mxid: ann.userId });
    expect(await bob.ownerOf("447700900123", "msisdn")).toBe(ann.userId);
  });

  test("expires", async () => {
    const session = await ann.validate(newAddress());
    await queryDatabase(server, "UPDATE threepid_validations SET expires_at = $1 WHERE sid = $2", [
      Date.now(),
      session.sid,
    ]);
    // Which of the two depends on whether the row has been swept yet.
    const { errcode } = (await ann.post("/3pid/bind", { ...session, mxid: ann.userId })).body;
    expect(["M_SESSION_EXPIRED", "M_NO_VALID_SESSION"]).toContain(errcode);
  });

  test("is not one for an account, and cannot stand in for one", async () => {
    const threepid_creds = await ann.validate(newAddress());
    const body = {
      username: "eve",
      password: "password",
      auth: { type: "m.login.email.identity", threepid_creds },
    };
    expect((await server.request("POST", "/register", { body })).status).toBe(401);
    const request = { email: newAddress(), client_secret: "secret", send_attempt: 1 };
    const { sid } = await server.ok("POST", "/register/email/requestToken", { body: request });
    expect(await ann.get("/3pid/getValidated3pid", { sid, client_secret: "secret" })).toBeError(
      404,
      "M_NO_VALID_SESSION",
    );
  });

  test("is refused for what is not an address", async () => {
    const request = { client_secret: "secret", send_attempt: 1, country: "GB", phone_number: "1" };
    const email = "a@example.org\r\nBcc: b@example.org";
    expect(await ann.post("/validate/email/requestToken", { ...request, email })).toBeError(
      400,
      "M_INVALID_EMAIL",
    );
    expect(await ann.post("/validate/msisdn/requestToken", request)).toBeError(400, "M_INVALID_ADDRESS");
  });
});

describe("a binding", () => {
  test("is case-folded and signed, and is only for one's own user ID", async () => {
    const session = await ann.begin("Strauß@Example.com");
    await ann.post("/validate/email/submitToken", linkTo(mail, "strauss@example.com"));
    expect(await ann.post("/3pid/bind", { ...session, mxid: bob.userId })).toBeError(403, "M_FORBIDDEN");
    const { body } = await ann.post("/3pid/bind", { ...session, mxid: ann.userId });
    expect(body).toMatchObject({ medium: "email", address: "strauss@example.com", mxid: ann.userId });
    expect(verifyJson(body, server.name, "ed25519:0", publicKey)).toBe(true);
    expect(await bob.ownerOf("strauss@example.com")).toBe(ann.userId);
  });

  test("is found by the spec's example hash, and still after the pepper has been rotated", async () => {
    const account = await newAccount();
    const { lookup_pepper } = (await account.get("/hash_details")).body;
    await queryDatabase(server, "UPDATE identity_secrets SET pepper = 'matrixrocks' WHERE pepper = $1", [
      lookup_pepper,
    ]);
    await bind(account, "alice@example.com");
    const [alices, bobs] = [
      "4kenr7N9drpCJ4AfalmlGQVsOn3o2RHjkADUpXJWZUc",
      "LJwSazmv46n0hlMlsb_iYxI0_HXEqy_yj6Jm636cdT8",
    ];
    const lookUp = (algorithm, addresses) =>
      bob.post("/lookup", { algorithm, pepper: "matrixrocks", addresses });
    expect((await lookUp("sha256", [alices, bobs, "", "__proto__"])).body.mappings).toEqual({
      [alices]: account.userId,
    });
    expect((await lookUp("none", ["alice@example.com email"])).body.mappings).toEqual({
      "alice@example.com email": account.userId,
    });
    expect(await lookUp("md5", [])).toBeError(400, "M_INVALID_PARAM");
    expect(await lookUp("sha256", Array(5001).fill(bobs))).toBeError(400, "M_INVALID_PARAM");

    await queryDatabase(
      server,
      "UPDATE identity_secrets SET pepper_made_at = 0 WHERE pepper = 'matrixrocks'",
    );
    expect(await lookUp("sha256", [alices])).toBeError(400, "M_INVALID_PEPPER");
    expect(await bob.ownerOf("alice@example.com")).toBe(account.userId);
  });

  test("passes to whoever proves the address next, and is removed by a session for that address only", async () => {
    const address = newAddress();
    await bind(bob, address);
    await bind(ann, address);
    const unbind = (session) =>
      ann.post("/3pid/unbind", { ...session, mxid: ann.userId, threepid: { medium: "email", address } });
    expect(await unbind({})).toBeError(403, "M_FORBIDDEN");
    expect(await unbind(await ann.validate(newAddress()))).toBeError(403, "M_FORBIDDEN");
    expect(await bob.ownerOf(address)).toBe(ann.userId);
    expect((await unbind(await ann.validate(address))).status).toBe(200);
    expect(await bob.ownerOf(address)).toBeUndefined();
  });

  test("is removed on a homeserver's signature only for its own user, and only if meant for this service", async () => {
    peer.on("openid", () => ({ sub: peer.user }));
    const remote = {
      userId: peer.user,
      post: async () => ({ access_token: "t", matrix_server_name: peer.name }),
    };
    const [theirs, ours] = [newAddress(), newAddress()];
    await bind(await identityAccount(server, remote, mail), theirs);
    await bind(ann, ours);
    const unbind = (mxid, address, claims) => {
      const [target, body] = [`${IDENTITY}/3pid/unbind`, { mxid, threepid: { medium: "email", address } }];
      return server.request("POST", target, {
        body,
        headers: { authorization: peer.sign(server, "POST", target, body, claims) },
      });
    };
    expect(await unbind(ann.userId, ours)).toBeError(403, "M_FORBIDDEN");
    expect(await unbind(peer.user, theirs, { destination: other.name })).toBeError(403, "M_FORBIDDEN");
    expect(await unbind(peer.user, theirs, { content: {} })).toBeError(403, "M_FORBIDDEN");
    await unbind(peer.user, ours);
    expect([await bob.ownerOf(ours), await bob.ownerOf(theirs)]).toEqual([ann.userId, peer.user]);
    expect((await unbind(peer.user, theirs)).status).toBe(200);
    expect(await bob.ownerOf(theirs)).toBeUndefined();
  });
});

describe("an invitation", () => {
  test("has a token, two keys that their URLs vouch for, and a name that hides the address", async () => {
    const address = newAddress();
    const { token, public_keys: keys, display_name } = (await store(ann, address)).body;
    const ask = async ({ key_validity_url }, { public_key }) =>
      (await server.ok("GET", key_validity_url.replace(server.url, ""), { query: { public_key } })).valid;
    const [lasting, ephemeral] = keys;
    expect([display_name, lasting.public_key]).toEqual(["s...@e...", publicKey]);
    expect([await ask(lasting, lasting), await ask(ephemeral, ephemeral)]).toEqual([true, true]);
    expect([await ask(lasting, ephemeral), await ask(ephemeral, lasting)]).toEqual([false, false]);
    expect(await ann.get("/pubkey/ed25519:1")).toBeError(404, "M_NOT_FOUND");

    const signed = (await bob.post("/sign-ed25519", { ...linkTo(mail, address), mxid: bob.userId })).body;
    expect(signed).toMatchObject({ mxid: bob.userId, sender: ann.userId, token });
    expect(verifyJson(signed, server.name, "ed25519:0", ephemeral.public_key)).toBe(true);
    const unknown = { token: "unknown", private_key: randomBytes(32).toString("base64"), mxid: bob.userId };
    expect(await bob.post("/sign-ed25519", unknown)).toBeError(404, "M_UNRECOGNIZED");

    const next = (await store(ann, "jo@x.org")).body;
    expect(next.display_name).toBe("...@...");
    expect(next.token).not.toBe(token);
    expect(next.public_keys[1].public_key).not.toBe(ephemeral.public_key);
  });

  test("keeps what the inviter says as text, in the email and on the page", async () => {
    const address = newAddress();
    await store(ann, address, {
      room_name: '<img src="x">\r\nBcc: eve@example.org',
      room_type: "m.space",
      room_avatar_url: "https://example.org/tracker.png",
      sender_display_name: "<b>\u202eAnn\0",
      room_alias: null,
      "org.matrix.web_client_location": "https://example.org/phish",
      extra: { anything: [1] },
    });
    const [{ subject, html, text, recipients }] = mail.to(address);
    expect(subject).toBe(
      `<b> Ann (${ann.userId}) has invited you to the space “<img src="x"> Bcc: eve@example.org”`,
    );
    expect([text.startsWith(subject), recipients]).toEqual([true, [address]]);
    const page = await server.ok("GET", mail.lastLinkTo(address).replace(server.url, ""));
    for (const markup of [html, page]) expect(markup).not.toMatch(/<img|<b>|tracker|phish/);
  });

  test("is refused for a bound address, another medium, or another sender", async () => {
    const address = newAddress();
    await bind(bob, address);
    expect((await store(ann, address.toUpperCase())).body).toMatchObject({
      errcode: "M_THREEPID_IN_USE",
      mxid: bob.userId,
    });
    expect(await store(ann, "447700900123", { medium: "msisdn" })).toBeError(400, "M_UNRECOGNIZED");
    expect(await store(ann, newAddress(), { sender: bob.userId })).toBeError(403, "M_FORBIDDEN");
    expect(await store(ann, "nobody")).toBeError(400, "M_INVALID_EMAIL");
  });

  test("is sent at most ten times by one person to one address", async () => {
    const address = newAddress();
    const replies = await Promise.all(Array.from({ length: 12 }, () => store(ann, address)));
    expect(replies.filter(({ status }) => status === 429)).toHaveLength(2);
    expect(mail.to(address)).toHaveLength(10);
    expect((await store(bob, address)).status).toBe(200);
  });

  test("is sent at most fifty times by other servers' users, who take no place of the tenant's own", async () => {
    const [stranger, address] = [await newAccount(server, other), newAddress()];
    expect((await store(stranger, address)).status).toBe(200);
    const multiply = `
      INSERT INTO identity_invitations (tenant_id, token, address, room_id, sender, details, public_key, expires_at)
      SELECT tenant_id, token || n, address, room_id, '@' || n || ':example.org', details, public_key || n, expires_at
      FROM identity_invitations, generate_series(2, 50) n WHERE address = $1`;
    await queryDatabase(server, multiply, [address]);
    expect(await store(stranger, address)).toBeError(429, "M_LIMIT_EXCEEDED");
    expect((await store(bob, address)).status).toBe(200);
  });
});

describe("a tenant's settings", () => {
  afterEach(() => other.configure({ identity: false, rate_limits: false }));

  test("can ask for terms, each in any language, and again for a new version", async () => {
    const text = (name) => ({ name, url: `https://example.org/${name}` });
    const policies = {
      terms: { en: text("terms"), fr: text("conditions") },
      privacy: { en: text("privacy") },
    };
    await other.configure({ identity: { terms: { version: "1", policies } } });
    const account = await newAccount(other);
    expect((await account.get("/terms")).body.policies.privacy).toEqual({
      version: "1",
      en: text("privacy"),
    });
    await account.post("/terms", { user_accepts: [text("conditions").url, "https://example.org/unknown"] });
    expect(await store(account, newAddress())).toBeError(403, "M_TERMS_NOT_SIGNED");
    await account.post("/terms", { user_accepts: [text("privacy").url] });
    expect((await store(account, newAddress())).status).toBe(200);
    await other.configure({ identity: { terms: { version: "2", policies } } });
    expect(await account.get("/account")).toBeError(403, "M_TERMS_NOT_SIGNED");
  });

  test("can shut out other servers' users, and share nothing with another tenant", async () => {
    await other.configure({ identity: true });
    const user = await server.register();
    const [stranger, own, address] = [
      await identityAccount(other, user, mail),
      await newAccount(other),
      newAddress(),
    ];
    await bind(ann, address);
    expect(await own.ownerOf(address)).toBeUndefined();
    expect(await other.request("GET", `${IDENTITY}/account`, { token: ann.token })).toBeError(
      401,
      "M_UNAUTHORIZED",
    );
    await other.configure({ identity: { servers: [] } });
    expect(await stranger.get("/account")).toBeError(401, "M_UNAUTHORIZED");
    expect(await register(await openIdOf(user), other)).toBeError(403, "M_FORBIDDEN");
    expect((await own.get("/account")).status).toBe(200);
  });

  test("limit emails and look-ups for each user, and for all strangers together", async () => {
    const limit = (burst) => ({ per_second: 0.0001, burst });
    await other.configure({
      identity: true,
      rate_limits: { identity_message: limit(1), identity_lookup: limit(2) },
    });
    const [own, first, second] = [
      await newAccount(other),
      await newAccount(other, server),
      await newAccount(other, server),
    ];
    const statuses = [];
    for (const account of [first, second, own, own])
      statuses.push((await store(account, newAddress())).status);
    expect(statuses).toEqual([200, 429, 200, 429]);
    const { lookup_pepper: pepper } = (await own.get("/hash_details")).body;
    const lookUp = (count) =>
      own.post("/lookup", { algorithm: "sha256", pepper, addresses: Array(count).fill("a") });
    expect((await lookUp(101)).status).toBe(200);
    expect(await lookUp(1)).toBeError(429, "M_LIMIT_EXCEEDED");
  });
});
