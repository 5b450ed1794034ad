import { publishedKeys } from "@insula/federation";
import { EgressError } from "@insula/http";
import { signingKeyFromSeed } from "@insula/protocol";
import { checkAsClient } from "./as-a-client.ts";
import { checkAsPeer } from "./as-a-peer.ts";

const tenant = {
  serverName: "example.test",
  publicUrl: "https://chat.example.test",
  signingKey: signingKeyFromSeed("ed25519:a", Buffer.alloc(32, 1)),
  oldKeys: [],
  clock: Date,
  settings: { federation: { allow: ["*"], deny: [] } },
};

/** A web that is sound, but for `changes`: by the end of a URL, a reply's `[status, body, headers]` or an error. */
function vantage(changes) {
  const web = {
    "/matrix/server": [200, { "m.server": "chat.example.test:443" }],
    "/matrix/client": [
      200,
      { "m.homeserver": { base_url: tenant.publicUrl } },
      { "access-control-allow-origin": "*" },
    ],
    "/key/v2/server": [200, publishedKeys(tenant)],
    "%2Bevent": [404, { errcode: "M_NOT_FOUND" }],
    ...changes,
  };
  async function request({ url }) {
    const [, reply = [401, { errcode: "M_MISSING_TOKEN" }]] =
      Object.entries(web).find(([end]) => String(url).endsWith(end)) ?? [];
    if (reply instanceof Error) throw reply;
    return { status: reply[0], body: Buffer.from(JSON.stringify(reply[1])), headers: reply[2] ?? {} };
  }
  return { tenant, egress: { request }, strict: { request } };
}

const findingsIn = async (changes) => [
  ...(await checkAsPeer(vantage(changes))),
  ...(await checkAsClient(vantage(changes))),
];

test("a delegated name passes every check", async () => {
  const findings = await findingsIn({});
  expect(findings.map(({ result }) => result)).toEqual(Array(6).fill("ok"));
  expect(findings[0].detail).toBe("/.well-known/matrix/server sends peers to https://chat.example.test:443");
});

const keys = (changes) => ({ "/key/v2/server": [200, publishedKeys({ ...tenant, ...changes })] });

test.each([
  [
    "an expired certificate",
    { "/key/v2/server": new EgressError("certificate has expired") },
    "TLS",
    /certificate for chat.example.test/,
  ],
  [
    "a delegated host that another tenant answers for",
    keys({ serverName: "other.test" }),
    "keys",
    /list chat.example.test:443 in/,
  ],
  ["keys from a cache", keys({ clock: { now: () => 0 } }), "keys", /caching/],
  [
    "a proxy that decodes paths",
    { "%2Bevent": [401, { errcode: "M_UNAUTHORIZED" }] },
    "signed requests",
    /decoding/,
  ],
  [
    "sync sent to the wrong service",
    { "/sync": [404, { errcode: "M_UNRECOGNIZED" }] },
    "clients",
    /v3\/sync/,
  ],
  ["no well-known for clients", { "/matrix/client": [404, "none"] }, "client discovery", /base_url/],
  [
    "no CORS header",
    { "/matrix/client": [200, { "m.homeserver": { base_url: tenant.publicUrl } }] },
    "client discovery",
    /Allow-Origin/,
  ],
])("%s is the one finding, with its fix", async (_, changes, check, fix) => {
  const faults = (await findingsIn(changes)).filter(({ result }) => result !== "ok");
  expect(faults).toMatchObject([{ check, fix: expect.stringMatching(fix) }]);
});
