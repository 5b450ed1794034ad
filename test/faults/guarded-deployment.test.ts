// What needs other settings than the shared stack's: it trusts no caller as a proxy, may reach only 127.0.0.1, has one
// private certificate authority, and logs everything.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { passwordAuth, submitForm, tryLogin } from "../support/accounts.ts";
import { selfSignedCertificate } from "../support/certificate.ts";
import { roomAcross, sendToDevice, toDeviceMessages } from "../support/edus.ts";
import { httpPusher, useMailServer, usePushGateway } from "../support/gateways.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { arrival } from "../support/rooms.ts";
import { listing, SlidingConnection } from "../support/sliding-sync.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

const [mail, gateway] = [useMailServer(), usePushGateway()];
const write = temporaryFiles();
const certificates = {
  allowed: selfSignedCertificate("127.0.0.1"),
  denied: selfSignedCertificate("127.0.0.2"),
};
const outsiders = [];
let deployment;

beforeAll(async () => {
  const env = {
    INSULA_TRUSTED_PROXIES: "127.0.0.2",
    INSULA_EGRESS_ALLOW: "127.0.0.1/32",
    INSULA_LOG_LEVEL: "debug",
    NODE_EXTRA_CA_CERTS: write("authorities.pem", certificates.allowed.cert + certificates.denied.cert),
  };
  deployment = await startDeployment({ mode: "single", env });
}, START_TIMEOUT_MS);

afterAll(() => {
  for (const server of outsiders) server.close().closeAllConnections();
  return deployment.stop();
});

const readLog = () => readFileSync(deployment.replicas[0].log, "utf8");

/** A server that answers 404 to everything, and counts what reaches it. */
async function startOutsider(address, certificate) {
  const outsider = { connections: 0, requests: 0 };
  const server = createServer(certificate, (_request, response) => {
    outsider.requests++;
    response.writeHead(404).end("{}");
  }).on("connection", () => outsider.connections++);
  outsiders.push(server);
  await once(server.listen(0, address), "listening");
  return Object.assign(outsider, { host: `${address}:${server.address().port}` });
}

function bindAt({ host }, user) {
  const body = { id_server: host, id_access_token: "token", sid: "sid", client_secret: "secret" };
  return user.request("POST", "/account/3pid/bind", { body });
}

describe("a caller that is not a trusted proxy", () => {
  test("cannot escape a rate limit by naming other addresses", async () => {
    const server = await deployment.addServer({ rate_limits: { login: { per_second: 0.0001, burst: 1 } } });
    const from = (address) =>
      tryLogin(server, "nobody", "guess", { headers: { "x-forwarded-for": address } });
    expect([(await from("192.0.2.1")).status, (await from("192.0.2.2")).status]).toEqual([403, 429]);
  });

  test("cannot choose the tenant by a forwarded host", async () => {
    const [asked, named] = [await deployment.addServer(), await deployment.addServer()];
    const keys = await asked.ok("GET", "/_matrix/key/v2/server", {
      headers: { "x-forwarded-host": named.name },
    });
    expect(keys.server_name).toBe(asked.name);
  });
});

describe("a server that a user names", () => {
  let server;
  beforeAll(async () => {
    server = await deployment.addServer();
  });

  test("as an identity server is not dialled at a denied address, and needs a certificate from a known authority", async () => {
    const alice = await server.register();
    const denied = await startOutsider("127.0.0.2", certificates.denied);
    const unknown = await startOutsider("127.0.0.1", selfSignedCertificate("127.0.0.1"));
    const misnamed = await startOutsider("127.0.0.1", certificates.denied);
    const known = await startOutsider("127.0.0.1", certificates.allowed);

    for (const outsider of [denied, unknown, misnamed, known]) await bindAt(outsider, alice);

    expect([denied, unknown, misnamed, known]).toMatchObject([
      { connections: 0 },
      { requests: 0 },
      { requests: 0 },
      { requests: 1 },
    ]);
  });

  test("as a push gateway is not dialled at a denied address", async () => {
    const [alice, bob] = [await server.register(), await server.register()];
    const denied = await startOutsider("127.0.0.2", certificates.denied);
    await bob.post("/pushers/set", httpPusher({ url: `https://${denied.host}/_matrix/push/v1/notify` }));

    await alice.createRoom({ invite: [bob.userId] });

    await eventually(() => readLog().includes(`${denied.host}: 127.0.0.2 is not a public address`));
    expect(denied.connections).toBe(0);
  });
});

test("at the debug level, no log line holds a token, a password or the text of a message", async () => {
  const secrets = [];
  const secret = (value = randomUUID().replaceAll("-", "")) => (secrets.push(value), value);
  const [home, other] = [await deployment.addServer({ email: mail.settings }), await deployment.addServer()];
  const { host: alice, guest: bob, roomId } = await roomAcross(home, other);
  secrets.push(alice.token, alice.password, bob.token, bob.password, mail.settings.password);

  await tryLogin(home, alice.userId, secret());
  const session = await home.ok("POST", "/login", { body: passwordAuth(alice, { refresh_token: true }) });
  const renewed = await home.ok("POST", "/refresh", {
    body: { refresh_token: secret(session.refresh_token) },
  });
  secrets.push(session.access_token, renewed.access_token, renewed.refresh_token);
  await home.ok("GET", "/account/whoami", { query: { access_token: alice.token } });
  await home.request("GET", "/account/whoami", { token: secret() });
  await home.request("GET", "/no/such/path", { query: { access_token: secret() } });
  const openId = await alice.post(path`/user/${alice.userId}/openid/request_token`);
  const query = { access_token: secret(openId.access_token) };
  await home.ok("GET", "/_matrix/federation/v1/openid/userinfo", { query });

  const email = "alice@example.org";
  await alice.post("/account/3pid/email/requestToken", { email, client_secret: secret(), send_attempt: 1 });
  secret(new URL(mail.lastLinkTo(email)).searchParams.get("token"));
  await submitForm(home, mail.lastLinkTo(email));

  // The first push fails, as errors are where requests tend to be quoted.
  const pushkey = secret();
  gateway.answers.set(pushkey, () => [gateway.attempts(pushkey) === 0 ? 400 : 200]);
  await bob.post("/pushers/set", { ...httpPusher(gateway.settings), pushkey });
  await alice.say(roomId, secret());
  await eventually(() => gateway.attempts(pushkey) > 0);
  const text = secret();
  await arrival(bob, roomId, await alice.say(roomId, text));
  await eventually(() => gateway.taken(pushkey).some(({ content }) => content?.body === text));
  await arrival(alice, roomId, await bob.say(roomId, secret()));
  await sendToDevice(alice, bob, { key: secret() });
  await toDeviceMessages(bob, 1);
  await new SlidingConnection(bob, listing()).sync();
  await bob.post("/search", { search_categories: { room_events: { search_term: text } } });
  await alice.post("/_matrix/media/v3/upload", secret());
  for (const body of [`{"body":"${secret()}`, { body: secret().repeat(3000) }, [secret()]]) {
    await alice.request("PUT", path`/rooms/${roomId}/send/m.room.message/${randomUUID()}`, { body });
  }
  await alice.post("/account/password", { new_password: secret(), auth: passwordAuth(alice) });

  await alice.request("POST", "/logout", { headers: { "x-request-id": "the-last-request" } });
  await eventually(() => readLog().includes("the-last-request"));
  const log = readLog();
  expect(log).toContain('"route":"/send/:txnId"');
  expect(secrets.filter((each) => typeof each !== "string" || log.includes(each))).toEqual([]);
}, 60_000);
