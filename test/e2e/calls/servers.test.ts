import { createHmac } from "node:crypto";
import { useServer } from "../../support/index.ts";

const turn = {
  uris: ["turn:turn.example.org?transport=udp"],
  shared_secret: "s3cret",
  lifetime_seconds: 600,
};
const transports = [{ type: "livekit", livekit_service_url: "https://rtc.example.org" }];
const server = useServer({ turn, rtc_transports: transports, guest_access: true });
const bare = useServer();

const TRANSPORTS = ["v1", "unstable/org.matrix.msc4143"].map(
  (prefix) => `/_matrix/client/${prefix}/rtc/transports`,
);

test("TURN credentials name the user and their expiry, under the shared secret", async () => {
  const alice = await server.register();
  const asked = Math.floor(Date.now() / 1000);
  const { username, password, uris, ttl } = await alice.get("/voip/turnServer");
  const [, expiry, userId] = /^(\d+):(.*)$/.exec(username);

  expect([userId, uris, ttl]).toEqual([alice.userId, turn.uris, 600]);
  expect(Number(expiry)).toBeGreaterThanOrEqual(asked + 600);
  expect(Number(expiry)).toBeLessThanOrEqual(Date.now() / 1000 + 600);
  expect(password).toBe(createHmac("sha1", "s3cret").update(username).digest("base64"));
});

test("a guest gets TURN credentials only if the tenant allows it", async () => {
  const { access_token: token } = await server.ok("POST", "/register", {
    query: { kind: "guest" },
    body: {},
  });
  expect(await server.request("GET", "/voip/turnServer")).toBeError(401, "M_MISSING_TOKEN");
  expect(await server.request("GET", "/voip/turnServer", { token })).toBeError(
    403,
    "M_GUEST_ACCESS_FORBIDDEN",
  );
  await server.configure({ turn: { ...turn, allow_guests: true } });
  expect((await server.ok("GET", "/voip/turnServer", { token })).uris).toEqual(turn.uris);
});

test("transports are listed for users, and in well-known", async () => {
  const alice = await server.register();
  for (const target of TRANSPORTS) {
    expect(await alice.get(target)).toEqual({ rtc_transports: transports });
    expect(await server.request("GET", target)).toBeError(401, "M_MISSING_TOKEN");
  }
  expect((await server.ok("GET", "/.well-known/matrix/client"))["org.matrix.msc4143.rtc_foci"]).toEqual(
    transports,
  );
});

test("a tenant that has set up neither offers neither", async () => {
  const alice = await bare.register();
  expect(await alice.request("GET", "/voip/turnServer")).toBeError(404, "M_NOT_FOUND");
  expect(await alice.get(TRANSPORTS[0])).toEqual({ rtc_transports: [] });
  expect(Object.keys(await bare.ok("GET", "/.well-known/matrix/client"))).toEqual(["m.homeserver"]);
});
