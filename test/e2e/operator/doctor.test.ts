import { insula } from "../../support/command.ts";
import { useServer } from "../../support/index.ts";
import { operatorOf } from "../../support/operator.ts";
import { Peer } from "../../support/peer.ts";
import { freePort } from "../../support/servers.ts";

const server = useServer();

const resultsOf = ({ findings }) => Object.fromEntries(findings.map(({ check, result }) => [check, result]));
const checksOf = (name) => operatorOf(server.deployment).get(`/tenants/${name}/checks`);

test("a sound deployment passes, with warnings for its self-signed certificate and for fsync", async () => {
  const { status, stdout } = await insula(["doctor", server.name, "--json"], { env: server.deployment.env });
  expect(resultsOf(JSON.parse(stdout))).toMatchObject({
    bus: "ok",
    cache: "ok",
    "database main": "warning",
    "media storage": "ok",
    "background work": "ok",
    delegation: "ok",
    TLS: "warning",
    keys: "ok",
    "signed requests": "ok",
    clients: "ok",
  });
  expect(status).toBe(0);
});

test("each part that is down is named, with its fix and without its password", async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const env = {
    INSULA_DATA_DIR: server.deployment.env.INSULA_DATA_DIR,
    INSULA_DATABASE_URL: `postgres://me:hunter2@${closed}/insula`,
    INSULA_NATS_URL: `nats://me:hunter2@${closed}`,
    INSULA_REDIS_URL: `redis://me:hunter2@${closed}`,
    INSULA_SECRET_KEY: "k".repeat(32),
  };
  const { status, stdout, stderr } = await insula(["doctor"], { env });
  expect(stdout).toMatch(
    /^FAILED +bus .*\n +To fix: .*\nFAILED +cache .*\n +To fix: .*\nFAILED +database main .*\n +To fix: .*\n$/,
  );
  expect(stdout).not.toContain("hunter2");
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
});

test("a tenant that peers cannot reach fails", async () => {
  server.setReachable(false);
  const checks = await checksOf(server.name).finally(() => server.setReachable(true));
  expect(resultsOf(checks)).toEqual({ delegation: "ok", connection: "failed", clients: "ok" });
});

test("a name that still leads to another server fails on its keys", async () => {
  const former = await new Peer().start();
  try {
    await operatorOf(server.deployment).put(`/tenants/${former.name}`);
    const { findings } = await checksOf(former.name);
    expect(findings.filter(({ result }) => result === "failed")).toMatchObject([
      { check: "keys", detail: expect.stringMatching(/does not publish ed25519:/) },
      { check: "clients" },
    ]);
  } finally {
    former.stop();
  }
});
