import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { ROUTES } from "../../../packages/cli/src/routes.ts";
import { launch, ROOT } from "../../support/command.ts";
import { send } from "../../support/http.ts";
import { eventually, useServer } from "../../support/index.ts";
import { PRODUCTION, render, TRIAL } from "../../support/kubernetes/helm.ts";
import { routerFor } from "../../support/kubernetes/routing.ts";
import { freePort } from "../../support/servers.ts";
import { temporaryFiles } from "../../support/temporary-files.ts";

const server = useServer();
const write = temporaryFiles();
const services = [...new Set<string>(ROUTES.map(({ service }) => service))];

/** Each path, with the services that may be sent it. */
const expected = new Map(ROUTES.map(({ prefix, service }) => [prefix, [service]]));

/** The running services say which paths are theirs: to a method that none takes, those get 405 and not 404. */
async function ownersOf(path) {
  const replies = await Promise.all(
    services.map((service) => {
      const { port } = server.deployment.replicas.find((replica) => replica.services.includes(service));
      return send(`http://127.0.0.1:${port}`, "PATCH", path);
    }),
  );
  return services.filter((_, index) => replies[index].status === 405);
}

beforeAll(async () => {
  // The other APIs, and those of a policy server, are ones that Insula only calls.
  const operations = JSON.parse(readFileSync(process.env.MATRIX_SPEC, "utf8")).filter(
    ({ api, path }) =>
      ["client-server", "server-server", "identity"].includes(api) && !/matrix\/policy/.test(path),
  );
  const paths = new Set<string>(
    operations.map(({ path }) => path.trim().replaceAll(/{\w+}/g, "%21a%2Fb%3Ac")),
  );
  for (const path of paths) expected.set(path, await ownersOf(path));
  for (const path of [...paths].map((each) => each.replace("/v3/", "/r0/"))) {
    const owners = await ownersOf(path);
    if (owners.length > 0) expected.set(path, owners);
  }
}, 90_000);

test("every operation of the spec is some service's", () => {
  expect(expected.size).toBeGreaterThan(300);
  expect([...expected].filter(([, owners]) => owners.length === 0).map(([path]) => path)).toEqual([]);
});

async function expectEveryPathRouted(serviceFor) {
  const astray = [];
  for (const [path, owners] of expected) {
    const service = await serviceFor(path);
    if (!owners.includes(service)) astray.push(`${path} went to ${service}, not ${owners.join(" or ")}`);
  }
  expect(astray).toEqual([]);
}

function expectHostRouted(route, host) {
  return expectEveryPathRouted((path) => {
    const { deployment, port } = route(host, path);
    expect(port).toBe(8008);
    return deployment.spec.template.spec.containers[0].args[1];
  });
}

test.each([
  ["Ingress", TRIAL, "example.org"],
  ["HTTPRoutes", PRODUCTION, "matrix.example.org"],
  ["HTTPRoutes for a wildcard", PRODUCTION, "a.chat.example.com"],
])("by the rendered %s, each reaches the Matrix port of its service", async (_, args, host) => {
  const route = routerFor(await render(args));
  await expectHostRouted(route, host);
  expect(route("stranger.example", "/")).toBeUndefined();
});

test.each([
  ["an Ingress with no other host", []],
  ["an Ingress", TRIAL],
  ["HTTPRoutes", PRODUCTION],
])("with anyHost, %s takes a tenant that the chart was not told of", async (_, args) => {
  await expectHostRouted(routerFor(await render(args, { anyHost: true })), "stranger.example");
});

/** Each gets the port to listen on and each service's address, and starts the real proxy. */
const PROXIES = {
  nginx(port, addresses) {
    const config = readFileSync(`${ROOT}deploy/nginx.conf`, "utf8")
      .replace("listen 8008", `listen 127.0.0.1:${port}`)
      .replace("/var/log/nginx/", "")
      .replaceAll(/([a-z-]+):8008;/g, (_, service) => `${addresses[service]};`);
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (use) => `${use}_temp_path ${use};`,
    );
    const file = write(
      "nginx.conf",
      `daemon off; pid pid; events {} http { ${temporary.join("")}\n${config} }`,
    );
    return launch(["/usr/sbin/nginx", "-p", dirname(file), "-c", file, "-e", "stderr"]);
  },
  Caddy(port, addresses) {
    const config = readFileSync(`${ROOT}deploy/Caddyfile`, "utf8");
    const file = write("Caddyfile", config.replace(/^{$/m, "{\nadmin off\ndefault_bind 127.0.0.1"));
    const env = {
      ...Object.fromEntries(
        ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"].map((name) => [name, dirname(file)]),
      ),
      ...Object.fromEntries(
        services.map((name) => [`UPSTREAM_${name.replace("-", "_").toUpperCase()}`, addresses[name]]),
      ),
      MATRIX_HOSTS: `http://:${port}`,
    };
    return launch(["caddy", "run", "--config", file], { env });
  },
};

describe.each(Object.keys(PROXIES))("through real %s", (name) => {
  const upstreams = [];
  let running, url;

  beforeAll(async () => {
    const addresses = {};
    for (const service of services) {
      const upstream = createServer(({ url: target, headers }, response) => {
        if (target.startsWith("/dying")) return void response.destroy();
        response
          .setHeader("content-type", "application/json")
          .end(JSON.stringify({ service, target, headers }));
      });
      upstreams.push(upstream);
      await once(upstream.listen(0, "127.0.0.1"), "listening");
      addresses[service] = `127.0.0.1:${upstream.address().port}`;
    }
    const port = await freePort();
    url = `http://127.0.0.1:${port}`;
    running = PROXIES[name](port, addresses);
    await eventually(() =>
      send(url, "GET", "/").catch(() => Promise.reject(new Error(running.output.stderr))),
    );
  });

  afterAll(async () => {
    running.child.kill();
    await running.ended;
    for (const upstream of upstreams) upstream.close();
  });

  test("each reaches its service, with the path as it was sent", async () => {
    await expectEveryPathRouted(async (path) => {
      const { service, target } = (await send(url, "GET", `${path}?d=%26`)).body;
      expect(target).toBe(`${path}?d=%26`);
      return service;
    });
  });

  test("the host is kept, and the headers that Insula believes are the proxy's own", async () => {
    const forged = {
      "x-forwarded-for": "10.1.2.3",
      "x-forwarded-host": "b.example",
      "x-request-id": "forged-id",
    };
    const seen = (await send(url, "GET", "/", { headers: { host: "a.example:8448", ...forged } })).body
      .headers;
    expect(seen).toMatchObject({
      host: "a.example:8448",
      "x-forwarded-for": "127.0.0.1",
      "x-request-id": expect.stringMatching(/^[\da-f-]{32,36}$/),
    });
    expect(seen["x-forwarded-host"] ?? seen.host).toBe("a.example:8448");
  });

  test("a token in the query of a request that fails is not logged", async () => {
    expect((await send(url, "POST", "/dying?access_token=telltale")).status).toBe(502);
    // Only its end shows that all that it logged has been read.
    running.child.kill();
    expect((await running.ended).stderr).not.toContain("telltale");
  });
});
