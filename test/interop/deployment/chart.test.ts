import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { SERVICE_NAMES } from "../../../packages/cli/src/services.ts";
import { describeSettings } from "../../../packages/runtime/src/index.ts";
import { ROOT } from "../../support/command.ts";
import { helm, named, ofKind, PRODUCTION, render, selects, TRIAL } from "../../support/kubernetes/helm.ts";
import { validateStrictly } from "../../support/kubernetes/schemas.ts";
import { codeUnder } from "../../support/manual.ts";

const podsOf = (objects) =>
  ofKind(objects, "Deployment", "StatefulSet", "Job").map(({ spec }) => spec.template);
const envOf = ({ spec }) =>
  Object.fromEntries(
    spec.containers[0].env.map(({ name, value, valueFrom }) => [name, value ?? valueFrom.secretKeyRef]),
  );

const EVERYTHING_ELSE = {
  tenantsSecret: "more",
  anyHost: true,
  image: { pullSecrets: ["pull"] },
  env: { INSULA_CACHE_MEGABYTES: 128, INSULA_RATE_LIMITS: false },
  ingress: { enabled: true, className: "nginx", tlsSecret: "tls" },
  postgres: { existingSecret: "", trial: { storageClass: "fast" } },
  media: { s3: { prefix: "media", endpoint: "https://s3.example" } },
  defaults: {
    podAnnotations: { a: "b" },
    serviceAccountName: "insula",
    nodeSelector: { pool: "chat" },
    tolerations: [{ key: "chat", operator: "Exists" }],
  },
};

describe.each([
  ["the trial", TRIAL, {}],
  ["the production", PRODUCTION, {}],
  ["all the other", PRODUCTION, EVERYTHING_ELSE],
])("with %s values", (_, args, values) => {
  let objects;
  beforeAll(async () => {
    objects = await render(args === PRODUCTION ? [...args, "--is-upgrade"] : args, values);
  });

  test("Helm's strict lint passes", async () => {
    const report = await helm(
      ["lint", "--strict", "k8s/insula", ...args, "--values", "-"],
      JSON.stringify(values),
    );
    expect(report).toContain("0 chart(s) failed");
  });

  test("every object fits Kubernetes' schemas, with no unknown key, and has a name of its own", async () => {
    for (const object of objects) await validateStrictly(object);
    expect(new Set(objects.map(({ kind, metadata }) => `${kind} ${metadata.name}`)).size).toBe(
      objects.length,
    );
  });

  test("each service has a Deployment, a Service and a disruption budget that select its pods alone", () => {
    for (const name of SERVICE_NAMES.map((service) => `insula-${service}`)) {
      const { selector, template } = named(objects, "Deployment", name).spec;
      const budget = named(objects, "PodDisruptionBudget", name).spec.selector;
      for (const labels of [
        selector.matchLabels,
        budget.matchLabels,
        named(objects, "Service", name).spec.selector,
      ]) {
        expect(podsOf(objects).filter(({ metadata }) => selects(labels, metadata.labels))).toEqual([
          template,
        ]);
      }
      const { terminationGracePeriodSeconds, containers } = template.spec;
      expect(terminationGracePeriodSeconds - containers[0].lifecycle.preStop.sleep.seconds).toBeGreaterThan(
        10,
      );
    }
  });

  test("every pod is restricted, and is given only settings that Insula knows", () => {
    const known = describeSettings().map(({ variable }) => variable);
    for (const pod of podsOf(objects)) {
      expect(pod.spec).toMatchObject({
        securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
        containers: [
          {
            securityContext: {
              allowPrivilegeEscalation: false,
              readOnlyRootFilesystem: true,
              capabilities: { drop: ["ALL"] },
            },
          },
        ],
      });
      expect(
        Object.keys(envOf(pod)).filter((name) => name.startsWith("INSULA_") && !known.includes(name)),
      ).toEqual([]);
    }
  });

  test("the ops port has no address of its own, and is open only to the peers that are named", () => {
    for (const { spec } of ofKind(objects, "Service")) {
      expect(spec.type).toBeUndefined();
      if (spec.ports.some(({ targetPort }) => targetPort === "ops")) expect(spec.clusterIP).toBe("None");
    }
    const [{ spec: policy }] = ofKind(objects, "NetworkPolicy");
    for (const { metadata } of podsOf(objects))
      expect(selects(policy.podSelector.matchLabels, metadata.labels)).toBe(true);
    const openToAll = policy.ingress.filter(({ from }) => !from?.length).flatMap(({ ports }) => ports);
    expect(openToAll).toEqual(args === TRIAL ? [{ port: "matrix" }] : []);
  });
});

test("the schema check refuses a misspelt key and a wrong type, in core and in custom kinds", async () => {
  const objects = await render(PRODUCTION);
  const spoilt = (kind, right, wrong) =>
    validateStrictly(JSON.parse(JSON.stringify(ofKind(objects, kind)[0]).replace(right, wrong)));
  await expect(spoilt("Deployment", "livenessProbe", "livelinessProbe")).rejects.toThrow(
    /unknown key.*livelinessProbe/,
  );
  await expect(spoilt("Deployment", "8008", '"8008"')).rejects.toThrow("must be integer");
  await expect(spoilt("HTTPRoute", "timeouts", "timeout")).rejects.toThrow(/unknown key.*timeout/);
  await expect(spoilt("ServiceMonitor", "relabelings", "relabellings")).rejects.toThrow("unknown key");
});

test.each([
  ["a misspelt key", { servername: "example.org" }, /servername/],
  ["a misspelt key deep down", { services: { sync: { autoscaling: { maxReplica: 3 } } } }, /maxReplica/],
  ["an unknown service", { services: { synk: {} } }, /synk/],
  ["a URL for a server name", { serverName: "https://example.org" }, /serverName/],
  ["a tenant with no name", { tenants: [{ hosts: [] }] }, /server_name/],
  ["two media replicas on one disk", { services: { media: { replicas: 2 } } }, /media.s3.bucket/],
  ["monitoring that cannot reach the pods", { monitoring: { enabled: true } }, /networkPolicy.opsFrom/],
])("values with %s are refused", async (_, values, message) => {
  await expect(render([], values)).rejects.toThrow(message);
});

test("a service's own values go over the defaults, even when they are zero or false", async () => {
  const objects = await render(PRODUCTION, {
    env: { INSULA_CACHE_MEGABYTES: 32, INSULA_RATE_LIMITS: true },
    defaults: { autoscaling: { enabled: true } },
    services: {
      identity: { replicas: 0, autoscaling: { enabled: false }, env: { INSULA_RATE_LIMITS: false } },
    },
  });
  const { replicas, template } = named(objects, "Deployment", "insula-identity").spec;
  expect(replicas).toBe(0);
  expect(envOf(template)).toMatchObject({ INSULA_CACHE_MEGABYTES: "32", INSULA_RATE_LIMITS: "false" });
  const sync = named(objects, "Deployment", "insula-sync").spec;
  expect(sync).not.toHaveProperty("replicas");
  expect(envOf(sync.template)).toMatchObject({
    INSULA_RATE_LIMITS: "true",
    INSULA_S3_BUCKET: "insula-media",
  });
  expect(named(objects, "HorizontalPodAutoscaler", "insula-sync").spec.metrics).toMatchObject([
    { resource: { name: "cpu" } },
    { pods: { target: { averageValue: "8000" } } },
  ]);
});

test("no Prefix of the Ingress holds a character that ingress-nginx's strict validation refuses", async () => {
  const [{ http }] = named(await render(TRIAL), "Ingress", "insula-matrix").spec.rules;
  const prefixes = http.paths.filter(({ pathType }) => pathType === "Prefix").map(({ path }) => path);
  expect(prefixes).toContain("/_matrix/client/v3/sync");
  expect(prefixes.filter((path) => !/^[\w/-]+$/.test(path))).toEqual([]);
});

test.each([
  ["the chart's own volume", {}, {}, "Recreate"],
  ["a claim that may be ReadWriteOnce", { existingClaim: "mine" }, {}, "Recreate"],
  ["a claim that replicas share", { existingClaim: "mine" }, { replicas: 2 }, "RollingUpdate"],
  [
    "a claim and an autoscaler",
    { existingClaim: "mine" },
    { autoscaling: { enabled: true } },
    "RollingUpdate",
  ],
  ["a bucket", { s3: { bucket: "mine" } }, {}, "RollingUpdate"],
])("media with %s is rolled out in a way that can finish", async (_, media, service, type) => {
  const objects = await render(TRIAL, { media, services: { media: service } });
  expect(named(objects, "Deployment", "insula-media").spec.strategy.type).toBe(type);
});

test("an upgrade applies a migration that breaks the old pods only if it is allowed to", async () => {
  const argumentsWith = async (values) =>
    named(await render([...PRODUCTION, "--is-upgrade"], values), "Job", "insula-migrate").spec.template.spec
      .containers[0].args;
  expect(await argumentsWith({})).toEqual(["migrate", "--additive-only"]);
  expect(await argumentsWith({ allowBreakingMigration: true })).toEqual(["migrate"]);
});

test("many hosts are shared out among HTTPRoutes, without their ports", async () => {
  const tenants = Array.from({ length: 40 }, (_, n) => ({ server_name: `T${n}.example:8448` }));
  const routes = ofKind(await render(PRODUCTION, { tenants, hosts: [] }), "HTTPRoute");
  for (const route of routes) await validateStrictly(route);
  expect(routes.flatMap(({ spec }) => spec.hostnames)).toEqual(tenants.map((_, n) => `t${n}.example`));
});

describe("the generated Secret, against a stand-in for the API server", () => {
  const replies = {
    "/version": { major: "1", minor: "33", gitVersion: "v1.33.0" },
    "/api": { kind: "APIVersions", versions: ["v1"] },
    "/apis": { kind: "APIGroupList", groups: [] },
  };
  const api = createServer(({ url }, response) => {
    const reply = replies[url.split("?")[0]];
    const missing = { kind: "Status", apiVersion: "v1", status: "Failure", reason: "NotFound", code: 404 };
    response
      .writeHead(reply ? 200 : 404, { "content-type": "application/json" })
      .end(JSON.stringify(reply ?? missing));
  });
  beforeAll(async () => {
    for (const { apiVersion: groupVersion, kind } of await render(TRIAL)) {
      const [name, version] = groupVersion.split("/");
      const path = `/${version ? "apis" : "api"}/${groupVersion}`;
      if (version && !replies[path])
        replies["/apis"].groups.push({ name, versions: [{ groupVersion, version }] });
      const { resources } = (replies[path] ??= { groupVersion, resources: [] });
      resources.push({ name: `${kind.toLowerCase()}s`, kind, namespaced: true, verbs: ["get"] });
    }
    await once(api.listen(0, "127.0.0.1"), "listening");
  });
  afterAll(() => api.close().closeAllConnections());

  async function keys(...args) {
    const server = [
      "--dry-run=server",
      "--disable-openapi-validation",
      "--kube-apiserver",
      `http://127.0.0.1:${api.address().port}`,
    ];
    return named(
      await render([...TRIAL, ...server, "--namespace", "chat", ...args]),
      "Secret",
      "insula-keys",
    );
  }

  test("is random at install, is kept by an upgrade, and is never made afresh by one", async () => {
    const installed = await keys();
    expect(atob(installed.data["secret-key"])).toMatch(/^\w{48}$/);
    expect((await keys()).data["secret-key"]).not.toBe(installed.data["secret-key"]);
    await expect(keys("--is-upgrade")).rejects.toThrow("The Secret insula-keys was not found");
    replies["/api/v1/namespaces/chat/secrets/insula-keys"] = installed;
    expect((await keys("--is-upgrade")).data).toEqual(installed.data);
  });
});

test("a dry run of an upgrade that asks no cluster is told how to see the Secret", async () => {
  await expect(render([...TRIAL, "--is-upgrade"])).rejects.toThrow("--dry-run=server");
});

test("k8s/manifests.yaml is what the manual's command renders", async () => {
  const [, command] = /^helm (.+) > k8s\/manifests.yaml$/m.exec(
    codeUnder("kubernetes.md", "Rendering it afresh"),
  );
  // Versions of Helm differ in the blank lines that they leave after a document.
  const [kept, rendered] = [
    readFileSync(`${ROOT}k8s/manifests.yaml`, "utf8"),
    await helm(command.split(" ")),
  ];
  expect(kept.trim().split(/\n+---\n/)).toEqual(rendered.trim().split(/\n+---\n/));
});
