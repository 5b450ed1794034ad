import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { SERVICE_NAMES } from "../../packages/cli/src/services.ts";
import { launch, ROOT, run } from "../support/command.ts";
import { expectConversation } from "../support/conversation.ts";
import { eventually } from "../support/eventually.ts";
import { Homeserver } from "../support/homeserver.ts";
import { freePort } from "../support/servers.ts";
import { postgresEntryPoint } from "../support/system-postgres.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

const TIMEOUT_MS = 15 * 60_000;
const { INSULA_TEST_BASE: base, INSULA_TEST_BUILDER: builder } = process.env;
const project = `insula-test-${process.pid}`;
const image = `${project}:latest`;
const docker = async (...args) => (await run(["docker", ...args], { cwd: ROOT })).trim();

/** This machine's Debian programs stand in for the four public images, so that nothing has to be pulled. */
function overrides() {
  const standIn = (more, ...volumes) => ({ image: base, volumes: ["/usr:/usr:ro", ...volumes], ...more });
  const script = write("postgres.sh", postgresEntryPoint());
  return {
    services: {
      ...Object.fromEntries(SERVICE_NAMES.map((name) => [name, { image }])),
      proxy: standIn({
        command: ["nginx", "-g", "daemon off;"],
        tmpfs: ["/var/log/nginx", "/var/lib/nginx"],
      }),
      nats: standIn({ command: ["nats-server"] }),
      redis: standIn({}),
      postgres: standIn(
        {
          entrypoint: ["bash", "/postgres.sh"],
          // Compose drops the file's command when the entry point is replaced.
          command: ["postgres", "-c", "max_connections=300"],
          user: "65534",
          environment: { PGDATA: "/tmp/postgres", LISTEN: "*" },
        },
        `${script}:/postgres.sh:ro`,
      ),
    },
  };
}

let compose, port;

beforeAll(async () => {
  const images = ["--build-arg", `BASE=${base}`, "--build-arg", `BUILDER=${builder}`];
  await docker("build", "--file", "deploy/Dockerfile", "--tag", image, ...images, ".");

  port = await freePort();
  const secrets = `POSTGRES_PASSWORD=secret\nINSULA_SECRET_KEY=${crypto.randomUUID()}\n`;
  const cwd = dirname(write(".env", `${secrets}INSULA_PUBLISH=127.0.0.1:${port}\n`));
  for (const file of ["compose.yaml", "nginx.conf", "nginx-main.conf"]) {
    cpSync(join(ROOT, "deploy", file), join(cwd, file));
  }
  const files = ["-f", "compose.yaml", "-f", write("stand-ins.json", JSON.stringify(overrides()))];
  const hasPlugin = (await launch(["docker", "compose", "version"]).ended).status === 0;
  const program = [...(hasPlugin ? ["docker", "compose"] : ["docker-compose"]), "-p", project, ...files];
  const env = { COMPOSE_HTTP_TIMEOUT: "300" };
  compose = (args, input) => run([...program, ...args], { cwd, input, env });
}, TIMEOUT_MS);

afterAll(async () => {
  await compose?.(["down", "--volumes", "--timeout", "1"]);
  await launch(["docker", "image", "rm", "--no-prune", image]).ended;
}, TIMEOUT_MS);

// After that hook, which needs the files that this one removes.
const write = temporaryFiles();

async function containersOf(service) {
  const labels = [`project=${project}`, `service=${service}`];
  const filters = labels.flatMap((label) => ["--filter", `label=com.docker.compose.${label}`]);
  return (await docker("ps", "--all", "--quiet", ...filters)).split("\n");
}

const inspect = (field, ids) => docker("inspect", "--format", `{{.${field}}}`, ...ids);

function healthy(ids) {
  return eventually(async () => /^(healthy\n?)+$/.test(await inspect("State.Health.Status", ids)), 180_000);
}

async function syncsAnsweredBy(id) {
  const script = "fetch('http://127.0.0.1:9008/metrics').then((reply) => reply.text()).then(console.log)";
  const metrics = await docker("exec", id, "node", "-e", script);
  return Number(/^insula_http_request_seconds_count{.*"\/sync",status="200"} (\d+)/m.exec(metrics)?.[1] ?? 0);
}

/** Two clients go on talking for as long as `work` takes. */
async function whileTalking(exchange, work) {
  const state = { done: false };
  const talking = async () => {
    while (!state.done) await exchange();
  };
  await Promise.all([talking(), work().finally(() => (state.done = true))]);
}

test(
  "the stack carries a conversation through nginx, while sync is scaled up and each service is restarted",
  async () => {
    // With a second client-api, no message has to wait for a restart.
    const up = (syncs) =>
      compose(["up", "-d", "--no-recreate", "--scale", "client-api=2", "--scale", `sync=${syncs}`]);
    const everyReplica = async () => (await Promise.all(SERVICE_NAMES.map(containersOf))).flat();
    await up(2);
    await healthy(await everyReplica());
    const tenant = "{server_name: localhost, registration: open, rate_limits: false}";
    const applied = await compose(["exec", "-T", "client-api", "insula", "tenant", "apply", "-"], tenant);
    expect(applied).toBe("Created localhost\n");

    const server = new Homeserver().pointAt({ name: "localhost", url: `http://localhost:${port}` });
    const sent = await expectConversation(server, (exchange) =>
      whileTalking(exchange, async () => {
        await up(4);
        const syncs = await containersOf("sync");
        expect(syncs).toHaveLength(4);
        await healthy(syncs);
        for (const id of syncs) await eventually(async () => (await syncsAnsweredBy(id)) > 0, 60_000);
        for (const id of await everyReplica()) {
          await docker("stop", id);
          expect(await inspect("State.ExitCode", [id])).toBe("0");
          await docker("start", id);
          await healthy([id]);
        }
      }),
    );

    const replicas = await everyReplica();
    expect(await inspect("RestartCount", replicas)).toMatch(/^(0\n?)+$/);
    expect(await compose(["logs", "--no-color", ...SERVICE_NAMES])).not.toMatch(/"level":"(error|fatal)"/);
    expect(await docker("exec", replicas[0], "id", "-u")).toBe("65534");
    await expect(docker("exec", replicas[0], "touch", "/tmp/file")).rejects.toThrow("Read-only file system");
    const memory = await docker("stats", "--no-stream", "--format", "{{.Name}} {{.MemUsage}}", ...replicas);
    const sizes = await docker("image", "inspect", "--format", "{{.Size}}", image, base);
    process.stderr.write(`${sent} messages\n${memory}\nBytes in the image, and in its base:\n${sizes}\n`);
  },
  TIMEOUT_MS,
);

test(
  "the image alone, with no arguments, serves from a volume",
  async () => {
    await compose(["down", "--volumes", "--timeout", "1"]);
    const alone = await freePort();
    const flags = ["--read-only", "--cap-drop=ALL", "--volume=/data", `--publish=127.0.0.1:${alone}:8008`];
    const settings = ["--env=INSULA_OPEN_REGISTRATION=true", "--env=INSULA_RATE_LIMITS=false"];
    const id = await docker("run", "--detach", ...flags, ...settings, image);
    try {
      const server = new Homeserver().pointAt({ name: "localhost", url: `http://127.0.0.1:${alone}` });
      await eventually(() => server.ok("GET", "/_matrix/client/versions"), 120_000);
      await expectConversation(server);
    } finally {
      await docker("rm", "--force", "--volumes", id);
    }
  },
  TIMEOUT_MS,
);
