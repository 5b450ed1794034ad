import { chownSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { selfSignedCertificate } from "../../support/certificate.ts";
import { expectConversation } from "../../support/conversation.ts";
import { send } from "../../support/http.ts";
import { eventually, START_TIMEOUT_MS, useServer } from "../../support/index.ts";
import { PRODUCTION, render } from "../../support/kubernetes/helm.ts";
import { Pods } from "../../support/kubernetes/pods.ts";
import { newServerName, operatorOf } from "../../support/operator.ts";
import { freePort, startNats, startRedis } from "../../support/servers.ts";
import { openFolder, startSystemPostgres, UNPRIVILEGED } from "../../support/system-postgres.ts";

const tenants = [{ server_name: "localhost", registration: "open", rate_limits: false }];

const opened = [];
afterEach(async () => {
  for (const thing of opened.splice(0).toReversed()) await thing.stop();
}, START_TIMEOUT_MS);

function allPass(pods, probe) {
  return eventually(async () => {
    for (const pod of pods) {
      if (!(await pod.probe(probe))) throw new Error(`${pod.workload.metadata.name}: ${pod.output.stderr}`);
    }
  }, 90_000);
}

const asSecrets = (secrets) =>
  Object.entries(secrets).map(([name, stringData]) => ({ kind: "Secret", metadata: { name }, stringData }));

function expectNoErrorsLogged(pods) {
  expect(pods.map(({ output }) => output.stderr).join("")).not.toMatch(/"level":"(error|fatal)"/);
}

test(
  "the trial's pods start before their back ends, wait for them, and carry a conversation past a pod's removal",
  async () => {
    const cluster = new Pods(await render(["--set", "serverName=localhost"], { tenants }));
    opened.push(cluster);
    const [services, [job]] = [cluster.start("Deployment"), cluster.start("Job")];
    await allPass(services, "startup");
    for (const pod of services) {
      await eventually(() => pod.output.stderr.includes("waiting for a dependency"), 60_000);
      expect([await pod.probe("liveness"), await pod.probe("readiness")]).toEqual([true, false]);
      expect((await send(`http://${pod.address}:9008`, "GET", "/metrics")).body).toMatch(
        /^insula_started 0$/m,
      );
    }

    const backends = cluster.start("StatefulSet");
    await allPass([...backends, ...services], "readiness");
    expect(await job.ended).toMatchObject({ status: 0, stdout: "Created localhost\n" });

    await expectConversation(await cluster.openRoutes(), async () => {
      const sync = services.find(({ container }) => container.args.includes("sync"));
      // What preStop gives the time for.
      sync.leaving = true;
      sync.child.kill("SIGTERM");
      expect((await sync.ended).status).toBe(0);
    });
    expectNoErrorsLogged(services);

    const staying = services.filter(({ leaving }) => !leaving);
    const postgres = backends.find(({ container }) => container.name === "postgres");
    postgres.child.kill("SIGQUIT");
    await postgres.ended;
    for (const pod of staying) {
      expect([await pod.probe("liveness"), await pod.probe("readiness")]).toEqual([true, false]);
    }
  },
  2 * START_TIMEOUT_MS,
);

/** Postgres, NATS and Redis that take only TLS, with a certificate that no public authority signed. */
async function startPrivateBackends() {
  const { folder, remove } = openFolder();
  opened.push({ stop: remove });
  const pem = selfSignedCertificate();
  const [cert, key, rules] = Object.entries({ ...pem, rules: "hostssl all all all scram-sha-256" }).map(
    ([name, text]) => {
      writeFileSync(join(folder, name), text, { mode: 0o600 });
      chownSync(join(folder, name), UNPRIVILEGED.uid ?? -1, -1);
      return join(folder, name);
    },
  );
  const redisPort = await freePort();
  const settings = ["ssl=on", `ssl_cert_file=${cert}`, `ssl_key_file=${key}`, `hba_file=${rules}`];
  const redisTls = ["--tls-port", `${redisPort}`, "--tls-cert-file", cert, "--tls-key-file", key];
  const [postgres, nats] = await Promise.all(
    [
      startSystemPostgres(settings.flatMap((setting) => ["-c", setting])),
      startNats(["--tls", "--tlscert", cert, "--tlskey", key]),
      startRedis([...redisTls, "--tls-auth-clients", "no", "--port", "0"]),
    ].map(async (starting) => (opened.push(await starting), starting)),
  );
  return {
    "insula-ca": { "ca.crt": pem.cert },
    "insula-postgres": {
      url: `postgres://insula:secret@localhost:${postgres.port}/insula?sslmode=verify-full`,
    },
    "insula-nats": { url: nats.url.replace("nats://127.0.0.1", "tls://localhost") },
    "insula-redis": { url: `rediss://localhost:${redisPort}` },
  };
}

test(
  "the production pods of an upgrade use existing Secrets and TLS, and carry a conversation by the HTTPRoutes",
  async () => {
    const secrets = {
      ...(await startPrivateBackends()),
      "insula-keys": { "secret-key": crypto.randomUUID(), "operator-token": "token" },
      more: { "tenants.yaml": JSON.stringify(tenants) },
    };
    const objects = await render([...PRODUCTION, "--is-upgrade"], {
      hosts: ["localhost"],
      tenantsSecret: "more",
      defaults: { replicas: 1 },
      media: { s3: { bucket: "", existingSecret: "" }, existingClaim: "shared" },
    });
    const cluster = new Pods([...objects, ...asSecrets(secrets)]);
    opened.push(cluster);
    const jobs = await Promise.all(cluster.start("Job").map(({ ended }) => ended));
    expect(jobs.map(({ status, stderr }) => ({ status, stderr }))).toEqual(
      Array(3).fill({ status: 0, stderr: "" }),
    );
    expect(jobs.map(({ stdout }) => stdout).join("")).toMatch(/up to date\n[^]*Created example.net/);

    const services = cluster.start("Deployment");
    await allPass(services, "readiness");
    await expectConversation(await cluster.openRoutes());
    expectNoErrorsLogged(services);
  },
  2 * START_TIMEOUT_MS,
);

describe("the tenant of serverName", () => {
  const server = useServer();

  async function runJobs(serverName, ...args) {
    const { env } = server.deployment;
    const from = (key) => ({ existingSecret: "all", key });
    const objects = await render(args, {
      serverName,
      existingSecret: "all",
      postgres: from("INSULA_DATABASE_URL"),
      nats: from("INSULA_NATS_URL"),
      redis: from("INSULA_REDIS_URL"),
    });
    const all = { ...env, "secret-key": env.INSULA_SECRET_KEY, "operator-token": "token" };
    const cluster = new Pods([...objects, ...asSecrets({ all })]);
    opened.push(cluster);
    for (const { ended } of cluster.start("Job")) expect(await ended).toMatchObject({ status: 0 });
  }

  test(
    "is made by an install, and keeps through an upgrade what it was given since",
    async () => {
      const [operator, name] = [operatorOf(server.deployment), newServerName()];
      await runJobs(name);
      const [hosts, settings] = [[`chat.${name}`], { quotas: { users: 5 } }];
      expect((await operator.put(`/tenants/${name}`, { hosts, ...settings })).outcome).toBe("updated");
      await runJobs(name, "--is-upgrade");
      expect(await operator.get(`/tenants/${name}`)).toMatchObject({ hosts, settings });
    },
    START_TIMEOUT_MS,
  );
});
