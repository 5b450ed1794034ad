import { randomUUID } from "node:crypto";
import { passwordAuth, submitForm, tryLogin, whoami } from "../../support/accounts.ts";
import { useMailServer, useSmsGateway } from "../../support/gateways.ts";
import { eventually, useServer } from "../../support/index.ts";
import { createClient, sdk } from "../../support/matrix-js-sdk.ts";

const mail = useMailServer();
const sms = useSmsGateway();
const server = useServer(() => ({ email: mail.settings, sms: sms.settings }));

const ask = (purpose, fields, on = server) =>
  on.request("POST", `/${purpose}/${fields.email ? "email" : "msisdn"}/requestToken`, {
    body: { client_secret: "secret", send_attempt: 1, ...fields },
  });

async function begin(purpose, fields) {
  const client_secret = randomUUID();
  return { client_secret, sid: (await ask(purpose, { ...fields, client_secret })).body.sid };
}

const submitCode = (creds, token) =>
  server.request("POST", "/_matrix/validate/msisdn", { body: { ...creds, token } });

async function confirmed(purpose, fields) {
  const creds = await begin(purpose, fields);
  const reply = fields.email
    ? await submitForm(server, mail.lastLinkTo(fields.email))
    : await submitCode(creds, sms.lastCodeTo(fields.phone_number));
  expect(reply.status).toBe(200);
  return creds;
}

const add = (user, creds) =>
  user.request("POST", "/account/3pid/add", { body: { ...creds, auth: passwordAuth(user) } });
const reset = (type, threepid_creds) =>
  server.request("POST", "/account/password", {
    body: { new_password: "reset", auth: { type, threepid_creds } },
  });
const loginAs = (identifier, { password }) =>
  server.request("POST", "/login", { body: { type: "m.login.password", identifier, password } });
const phone = (phone_number) => ({ country: "GB", phone_number });

async function userWith(fields) {
  const user = await server.register();
  expect((await add(user, await confirmed("account/3pid", fields))).status).toBe(200);
  return user;
}

test("an address that is added can be listed, logged in with and removed", async () => {
  const [alice, bob] = [await userWith({ email: "strauss@example.org" }), await server.register()];
  const threepid = { medium: "email", address: "Strauß@Example.org" };
  expect((await alice.get("/account/3pid")).threepids).toMatchObject([
    { medium: "email", address: "strauss@example.org" },
  ]);
  await bob.post("/account/3pid/delete", threepid);
  expect((await loginAs({ type: "m.id.thirdparty", ...threepid }, alice)).body.user_id).toBe(alice.userId);
  await alice.post("/account/3pid/delete", threepid);
  expect(await loginAs({ type: "m.id.thirdparty", ...threepid }, alice)).toBeError(403, "M_FORBIDDEN");
});

test("a link in an email leads to the tenant's own URL, whatever host the request named", async () => {
  await server.configure({ hosts: ["alias.example.org"] });
  for (const header of ["host", "x-forwarded-host"]) {
    const email = `${header}@example.org`;
    const body = { client_secret: "secret", send_attempt: 1, email };
    await server.ok("POST", "/account/3pid/email/requestToken", {
      body,
      headers: { [header]: "alias.example.org" },
    });
    expect(new URL(mail.lastLinkTo(email)).origin).toBe(server.url);
  }
});

test("a phone number logs in however it is dialled", async () => {
  const alice = await userWith(phone("+447700900001"));
  for (const [country, number] of [
    ["GB", "07700 900001"],
    ["US", "011 44 7700 900001"],
    ["XX", "+44 7700-900001"],
  ]) {
    expect((await loginAs({ type: "m.id.phone", country, phone: number }, alice)).body.user_id).toBe(
      alice.userId,
    );
  }
});

test("adding needs the password, and opening the link is not yet confirming it", async () => {
  const alice = await server.register();
  const creds = await begin("account/3pid", { email: "scanned@example.org" });
  expect((await alice.request("POST", "/account/3pid/add", { body: creds })).status).toBe(401);
  const link = mail.lastLinkTo("scanned@example.org");
  await server.ok("GET", link.replace(server.url, ""));
  expect((await submitForm(server, link.replace(/token=\w+/, "token=guess"))).status).toBe(400);
  expect(await add(alice, creds)).toBeError(400, "M_THREEPID_AUTH_FAILED");
  await submitForm(server, link);
  expect(await add(alice, { ...creds, client_secret: "another" })).toBeError(400, "M_THREEPID_AUTH_FAILED");
  expect((await add(alice, creds)).status).toBe(200);
});

test("an address belongs to one account", async () => {
  const email = "shared@example.org";
  const late = await confirmed("account/3pid", { email });
  await userWith({ email });
  expect(await add(await server.register(), late)).toBeError(400, "M_THREEPID_IN_USE");
  for (const purpose of ["register", "account/3pid"])
    expect(await ask(purpose, { email })).toBeError(400, "M_THREEPID_IN_USE");
});

test("an account holds at most 20 addresses", async () => {
  const alice = await server.register();
  const replies = await Promise.all(
    Array.from({ length: 21 }, async (_, n) =>
      add(alice, await confirmed("account/3pid", phone(`+447700900${500 + n}`))),
    ),
  );
  expect(replies.filter(({ status }) => status !== 200)).toMatchObject([{ status: 403 }]);
});

test("an account that has no password cannot get one by a reset", async () => {
  const [type, fields] = ["m.login.email.identity", { email: "passwordless@example.org" }];
  await server.ok("POST", "/register", {
    body: { auth: { type, threepid_creds: await confirmed("register", fields) } },
  });
  expect(await reset(type, await confirmed("account/password", fields))).toBeError(403, "M_FORBIDDEN");
});

test("a message is sent again only for a higher send_attempt, or after a failure", async () => {
  const email = "retry@example.org";
  mail.refusing = true;
  expect(await ask("register", { email })).toBeError(503, "M_UNKNOWN");
  mail.refusing = false;
  const replies = await Promise.all([ask("register", { email }), ask("register", { email })]);
  expect(mail.to(email)).toHaveLength(1);
  replies.push(await ask("register", { email, send_attempt: 2 }));
  expect(mail.to(email)).toHaveLength(2);
  expect(new Set(replies.map(({ body }) => body.sid)).size).toBe(1);
});

test.each([
  { email: "no-at-sign" },
  { email: "a@example.org, b@example.org" },
  { email: "a@example.org\r\nBcc: b@example.org" },
  { email: "a@example.org", client_secret: "not allowed!" },
  { email: "a@example.org", next_link: "javascript:alert(1)" },
  { email: "a@example.org", next_link: "https://example.org/_matrix/oauth2/authorize" },
  { email: "a@example.org", next_link: "no URL" },
  phone("12"),
])("the request %j is refused", async (fields) => {
  expect(await ask("register", fields)).toBeError(400, "M_INVALID_PARAM");
});

test("a code can be guessed only five times", async () => {
  const creds = await begin("register", phone("+447700900002"));
  const guesses = await Promise.all(Array.from({ length: 8 }, (_, n) => submitCode(creds, String(n))));
  expect(guesses.filter(({ body }) => body.errcode === "M_TOKEN_INCORRECT")).toHaveLength(5);
  expect(await submitCode(creds, sms.lastCodeTo("+447700900002"))).toBeError(400, "M_SESSION_EXPIRED");
});

test.each([
  ["m.login.email.identity", { email: "forgot@example.org" }],
  ["m.login.msisdn", phone("+447700900003")],
])("%s resets a password once, and signs every device out", async (type, fields) => {
  expect(await ask("account/password", fields)).toBeError(400, "M_THREEPID_NOT_FOUND");
  const forAnotherPurpose = await confirmed("register", fields);
  const alice = await userWith(fields);
  expect(await reset(type, forAnotherPurpose)).toBeError(401, "M_UNAUTHORIZED");
  expect(await reset(type, await begin("account/password", fields))).toBeError(401, "M_UNAUTHORIZED");

  const creds = await confirmed("account/password", fields);
  expect((await reset(type, creds)).status).toBe(200);
  expect(await whoami(server, alice.token)).toBeError(401, "M_UNKNOWN_TOKEN");
  expect((await tryLogin(server, alice.userId, "reset")).status).toBe(200);
  expect(await reset(type, creds)).toBeError(401, "M_UNAUTHORIZED");
});

test.each([
  [undefined, undefined, ["m.login.dummy"]],
  ["only@example.org", undefined, ["m.login.email.identity"]],
  [undefined, "+447700900006", ["m.login.msisdn"]],
  ["both@example.org", "+447700900007", ["m.login.msisdn", "m.login.email.identity"]],
])("matrix-js-sdk registers with the address %s and the number %s", async (email, number, stages) => {
  const client = createClient(server);
  const sent = new Set();
  async function pass(type) {
    const client_secret = auth.getClientSecret();
    await eventually(() => email === undefined || auth.getEmailSid() !== undefined);
    const creds = { client_secret, sid: auth.getEmailSid() };
    if (type === "m.login.msisdn") {
      creds.sid = (await ask("register", { ...phone(number), client_secret })).body.sid;
      await submitCode(creds, sms.lastCodeTo(number));
    } else if (!sent.has(type)) {
      // A poll from before the link is opened must not end the registration.
      return auth.poll();
    } else {
      await submitForm(server, mail.lastLinkTo(email));
    }
    return auth.submitAuthDict({ type, threepid_creds: creds });
  }
  const auth = new sdk.InteractiveAuth({
    matrixClient: client,
    inputs: { emailAddress: email, phoneCountry: "GB", phoneNumber: number },
    doRequest(dict) {
      if (dict?.type) sent.add(dict.type);
      return client.registerRequest({ auth: dict ?? undefined });
    },
    requestEmailToken: (...request) => client.requestRegisterEmailToken(...request.slice(0, 3)),
    stateUpdated: (type) => void pass(type),
  });
  const { access_token: token } = await auth.attemptAuth();
  const { threepids } = await server.ok("GET", "/account/3pid", { token });
  expect(threepids.map(({ address }) => address).toSorted()).toEqual(
    [number?.slice(1), email].filter(Boolean),
  );
  expect([...sent]).toEqual(stages);
});

test("a registration that requires both addresses stores both", async () => {
  await server.configure({ registration_requires: ["email", "msisdn"] });
  const register = (auth) => server.request("POST", "/register", { body: { auth } });
  const [byPhone, byEmail] = [
    await confirmed("register", phone("+447700900004")),
    await confirmed("register", { email: "new@example.org" }),
  ];
  expect(await register({ type: "m.login.dummy" })).toBeError(401, "M_UNRECOGNIZED");
  expect(await register({ type: "m.login.msisdn", threepid_creds: byEmail })).toBeError(
    401,
    "M_UNAUTHORIZED",
  );
  const { session } = (await register({ type: "m.login.msisdn", threepid_creds: byPhone })).body;
  const { body } = await register({ type: "m.login.email.identity", threepid_creds: byEmail, session });
  const { threepids } = await server.ok("GET", "/account/3pid", { token: body.access_token });
  expect(threepids.map(({ address }) => address).toSorted()).toEqual(["447700900004", "new@example.org"]);
});

describe("on another tenant", () => {
  const bare = useServer();

  test("a medium that is not set up gives the spec's error", async () => {
    for (const fields of [{ email: "a@example.org" }, phone("+447700900005")]) {
      expect(await ask("account/3pid", fields, bare)).toBeError(400, "M_THREEPID_MEDIUM_NOT_SUPPORTED");
    }
  });

  test("no password goes to a mail server without TLS, and a gateway's refusal is no success", async () => {
    await bare.configure({ email: { ...mail.settings, tls: "starttls" }, sms: { url: sms.settings.url } });
    expect(await ask("register", { email: "a@example.org" }, bare)).toBeError(503, "M_UNKNOWN");
    expect(await ask("register", phone("+447700900005"), bare)).toBeError(503, "M_UNKNOWN");
  });

  test("one address cannot be flooded from many", async () => {
    await bare.configure({
      email: mail.settings,
      rate_limits: { validation: { per_second: 0.001, burst: 2 } },
    });
    const statuses = [];
    for (const n of [1, 2, 3]) {
      const body = { email: "flooded@example.org", client_secret: `secret${n}`, send_attempt: 1 };
      const headers = { "x-forwarded-for": `192.0.2.${n}` };
      statuses.push((await bare.request("POST", "/register/email/requestToken", { body, headers })).status);
    }
    expect(statuses).toEqual([200, 200, 429]);
  });

  test("asking for a code that is then not sent brings no more guesses", async () => {
    await bare.configure({ sms: sms.settings, rate_limits: { validation: { per_second: 0.001, burst: 1 } } });
    const body = { ...phone("+447700900006"), client_secret: "secret", send_attempt: 1 };
    const askFrom = (address) =>
      bare.request("POST", "/register/msisdn/requestToken", {
        body,
        headers: { "x-forwarded-for": address },
      });
    const { sid } = (await askFrom("198.51.100.1")).body;
    const guess = () =>
      bare.request("POST", "/_matrix/validate/msisdn", {
        body: { sid, client_secret: "secret", token: "wrong" },
      });
    for (let n = 0; n < 5; n++) expect(await guess()).toBeError(400, "M_TOKEN_INCORRECT");

    expect(await askFrom("198.51.100.2")).toBeError(429, "M_LIMIT_EXCEEDED");
    expect(await guess()).toBeError(400, "M_SESSION_EXPIRED");
  });
});
