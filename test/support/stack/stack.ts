import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stopLeftover } from "../../../packages/cli/src/postgres/pid-file.ts";
import { SERVICE_NAMES } from "../../../packages/cli/src/services.ts";
import { createLogger, Lifecycle, loadSettings } from "../../../packages/runtime/src/index.ts";
import { findPostgres } from "../server-binaries.ts";
import { findServer, freePort, startNats, startRedis } from "../servers.ts";
import { prepareDataFolder, startTestPostgres, turnOffFsync } from "./backends.ts";
import { Replica } from "./replica.ts";

const MAX_LINES_SHOWN = 20;

/** One deployment, inside its supervisor. Tests call its public methods through `deployment.ts`. */
export class Stack {
  #options;
  #folder = fs.mkdtempSync(join(tmpdir(), "insula-stack-"));
  #data = join(this.#folder, "data");
  #problems = [];
  #logger = createLogger({ level: "silent" });
  #life = this.#newLife();
  #ports = new Set();
  #replicas: Replica[] = [];
  #backends = {};
  #env;
  #started;
  #administration;

  constructor({ mode = "split", replicas = 2, services = SERVICE_NAMES, durable = false, ...rest }) {
    if (mode !== "split" && mode !== "single") throw new Error(`A stack is split or single, not "${mode}"`);
    this.#options = { mode, replicas, services, durable, ...rest };
  }

  async describe() {
    await (this.#started ??= this.#start());
    const replicas = this.#replicas.map(({ name, services, port, opsPort, pid, log }) => {
      return { name, services, port, opsUrl: `http://127.0.0.1:${opsPort}`, pid, log };
    });
    return { mode: this.#options.mode, env: this.#env, replicas, supervisorPid: process.pid };
  }

  /** Never the same one twice: a tenant is named after its port, and outlives its test file. */
  async reservePort() {
    const port = await freePort();
    if (this.#ports.has(port)) return this.reservePort();
    this.#ports.add(port);
    return port;
  }

  async applyTenant(spec) {
    const { tenants, publish } = await (this.#administration ??= this.#administer());
    await tenants.apply(spec);
    await publish();
  }

  async kill(name, signal) {
    if (this.#backends[name]) return this.#backends[name].stop(signal);
    await this.#replica(name).end(signal);
  }

  async restart(name) {
    if (this.#backends[name]) {
      await this.#backends[name].restart();
      this.#env.INSULA_DATABASE_URL = this.#backends.postgres.url;
      return;
    }
    // The embedded Postgres comes back on another port.
    if (this.#options.mode === "single") await this.#stopAdministering();
    await this.#replica(name).start();
  }

  /** Returns what went wrong while it ran. The logs are kept only then. */
  async close() {
    await this.#started?.catch((error) => this.#problems.push(String(error)));
    await this.#stopAdministering();
    const errors = this.#options.allowErrors ? [] : this.#replicas.flatMap((replica) => replica.errorLines());
    await Promise.all(this.#replicas.map((replica) => replica.end("SIGKILL")));
    await Promise.all(Object.values(this.#backends).map((backend) => backend.stop()));
    const problems = [...this.#problems, ...this.#replicas.flatMap(({ deaths }) => deaths), ...errors];
    await this.#life.lifecycle.stop();
    await stopLeftover(join(this.#data, "postgres"));
    fs.rmSync(problems.length > 0 ? this.#data : this.#folder, { recursive: true, force: true });
    if (problems.length === 0) return [];
    return [
      ...problems.slice(0, MAX_LINES_SHOWN),
      `${problems.length} in all. The logs are in ${this.#folder}`,
    ];
  }

  async #start() {
    const options = this.#options;
    if (options.mode === "split" && !(findServer("nats-server") && findServer("redis-server"))) {
      process.stderr.write(
        "Testing one `insula start`: the split deployment, NATS and Redis are left out.\n",
      );
      options.mode = "single";
    }
    const hasOwnBackends = options.mode === "single" || !options.env?.INSULA_NATS_URL;
    const installation = options.mode === "split" && !options.embeddedPostgres ? findPostgres() : undefined;
    if (hasOwnBackends) await prepareDataFolder(this.#data, this.#life, installation);
    if (hasOwnBackends && !options.durable) turnOffFsync(this.#data);
    this.#env = {
      INSULA_DATA_DIR: this.#data,
      INSULA_OPERATOR_TOKEN: crypto.randomUUID(),
      INSULA_EGRESS_ALLOW: "127.0.0.0/8,::1",
      INSULA_EGRESS_INSECURE_HOSTS: "localhost",
      INSULA_TRUSTED_PROXIES: "127.0.0.1",
      INSULA_LOG_LEVEL: process.env.INSULA_LOG_LEVEL ?? "info",
      ...(options.mode === "split" && hasOwnBackends && (await this.#startBackends(installation))),
      ...options.env,
    };
    if (options.mode === "single") await this.#addReplica("insula", SERVICE_NAMES, ["start"]);
    for (const service of options.mode === "split" ? options.services : []) {
      const count =
        typeof options.replicas === "number" ? options.replicas : (options.replicas[service] ?? 1);
      for (let n = 0; n < count; n++) {
        await this.#addReplica(`${service}-${n}`, [service], ["serve", service]);
      }
    }
    await Promise.all(this.#replicas.map((replica) => replica.start()));
  }

  async #startBackends(installation) {
    const starting = [
      startTestPostgres(this.#data, this.#life, installation).then(
        (postgres) => (this.#backends.postgres = postgres),
      ),
      startNats().then((nats) => (this.#backends.nats = nats)),
      startRedis().then((redis) => (this.#backends.redis = redis)),
    ];
    await Promise.allSettled(starting);
    const [postgres, nats, redis] = await Promise.all(starting);
    return {
      INSULA_DATABASE_URL: postgres.url,
      INSULA_NATS_URL: nats.url,
      INSULA_REDIS_URL: redis.url,
      INSULA_SECRET_KEY: crypto.randomUUID(),
    };
  }

  async #addReplica(name, services, args) {
    const [port, opsPort] = [await this.reservePort(), await this.reservePort()];
    const log = join(this.#folder, `${name}.log`);
    const { program } = this.#options;
    this.#replicas.push(new Replica({ name, services, port, opsPort, program, args, env: this.#env, log }));
  }

  #replica(name) {
    const replica = this.#replicas.find((candidate) => candidate.name === name);
    if (!replica) throw new Error(`This ${this.#options.mode} deployment has no process named ${name}`);
    return replica;
  }

  async #administer() {
    const { administer } = await import("../../../packages/cli/src/administration.ts");
    const life = this.#newLife();
    return administer(await loadSettings({ env: this.#env }), life);
  }

  async #stopAdministering() {
    const [{ value }] = await Promise.allSettled([this.#administration]);
    this.#administration = undefined;
    await value?.platform.lifecycle.stop();
  }

  #newLife() {
    const fail = (error) => this.#problems.push(String(error));
    return { logger: this.#logger, lifecycle: new Lifecycle(this.#logger), fail };
  }
}
