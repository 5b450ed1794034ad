import { registerAdmin, SHARED_SECRET } from "../../support/accounts.ts";
import { useServer } from "../../support/index.ts";

const server = useServer({ registration_shared_secret: SHARED_SECRET });

test("old and new spec versions are listed, even for a bad token", async () => {
  const { versions } = await server.ok("GET", "/_matrix/client/versions", { token: "stale" });
  expect(versions).toEqual(expect.arrayContaining(["r0.0.1", "r0.6.1", "v1.1", "v1.11", "v1.19"]));
});

test("the client well-known gives the public URL and the operator's own keys", async () => {
  const extra = { "m.identity_server": { base_url: "https://id.example.org" } };
  await server.configure({ well_known_client: extra });
  const wellKnown = await server.ok("GET", "/.well-known/matrix/client");
  expect(wellKnown).toEqual({ "m.homeserver": { base_url: server.url }, ...extra });
});

test("the support well-known is missing until contacts are set", async () => {
  expect(await server.request("GET", "/.well-known/matrix/support")).toBeError(404, "M_NOT_FOUND");
  await server.configure({ support: { contacts: [{ email_address: "help@example.org" }] } });
  expect(await server.ok("GET", "/.well-known/matrix/support")).toEqual({
    contacts: [{ role: "m.role.admin", email_address: "help@example.org" }],
  });
});

test("capabilities need a token, and follow the user and the settings", async () => {
  expect(await server.request("GET", "/capabilities")).toBeError(401, "M_MISSING_TOKEN");
  const [alice, admin] = [await server.register(), await registerAdmin(server)];
  const of = async (user) => (await user.get("/capabilities")).capabilities;
  expect(await of(alice)).toMatchObject({
    "m.room_versions": {
      default: "12",
      available: { 1: "stable", 12: "stable", "org.matrix.msc3757.10": "unstable" },
    },
    "m.change_password": { enabled: true },
    "m.3pid_changes": { enabled: false },
  });
  expect((await of(alice))["m.account_moderation"]).toBeUndefined();
  expect((await of(admin))["m.account_moderation"]).toEqual({ lock: true, suspend: true });
  await server.configure({ password_login: false });
  expect((await of(alice))["m.change_password"]).toEqual({ enabled: false });
});
