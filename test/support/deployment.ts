import { Homeserver } from "./homeserver.ts";
import { send } from "./http.ts";
import { startProxy } from "./proxy.ts";
import { spawnSupervisor } from "./supervisor-handle.js";

export const START_TIMEOUT_MS = 120_000;

/** Insula's processes and what they run on, as a test sees them. */
class Deployment {
  /** "split" or "single". */
  mode: string;
  /** The `INSULA_*` variables of its processes, which also make `insula` commands act on it. */
  env: Record<string, string>;
  replicas: { name: string; services: string[]; port: number; opsUrl: string; pid: number; log: string }[];
  /** The parent of all its processes. */
  supervisorPid: number;
  #supervisor;
  #proxies = [];

  static async attach(supervisor) {
    const deployment = new Deployment();
    deployment.#supervisor = supervisor;
    try {
      return Object.assign(deployment, await deployment.#call("describe"));
    } catch (error) {
      await Promise.allSettled([deployment.stop()]);
      throw error;
    }
  }

  /** Makes a new tenant behind a proxy of its own. */
  async addServer(settings = {}, server = new Homeserver()) {
    const [port, tlsPort] = [await this.#call("reservePort"), await this.#call("reservePort")];
    const proxy = await startProxy({ replicas: this.replicas, port, tlsPort });
    this.#proxies.push(proxy);
    server.setReachable = proxy.setReachable;
    const [name, url] = [`localhost:${tlsPort}`, `http://127.0.0.1:${port}`];
    let current = { public_url: url, registration: "open", rate_limits: false };
    const configure = async (changes) => {
      const { hosts = [], ...merged } = { ...current, ...changes };
      await this.#call("applyTenant", {
        serverName: name,
        hosts: [new URL(url).host, ...hosts],
        settings: merged,
      });
      current = { hosts, ...merged };
    };
    await configure(settings);
    return Object.assign(server, { name, url, tlsUrl: `https://${name}`, configure, deployment: this });
  }

  /** `name` is a replica such as "sync-0" ("insula" in single mode), or "postgres", "nats" or "redis". */
  kill(name, signal = "SIGKILL") {
    return this.#call("kill", name, signal);
  }

  /** Kills it first if it is running. */
  async restart(name) {
    await this.#call("restart", name);
    Object.assign(this, await this.#call("describe"));
  }

  /** Ends every Insula process, then starts them all on the same data. */
  async restartAll(signal = "SIGTERM") {
    await Promise.all(this.replicas.map(({ name }) => this.kill(name, signal)));
    await Promise.all(this.replicas.map(({ name }) => this.restart(name)));
  }

  /** Throws if a process died or logged an error. */
  async stop() {
    for (const proxy of this.#proxies.splice(0)) proxy.close();
    await this.#supervisor.stop?.();
  }

  async #call(method, ...args) {
    const { bytes } = await send(this.#supervisor.url, "POST", `/${method}`, {
      body: args,
      headers: { connection: "close" },
    });
    const { result, error } = JSON.parse(bytes.toString());
    if (error) throw new Error(error);
    return result;
  }
}

/**
 * A deployment of the test's own. Options: `mode` ("split" or "single"), `services` (all),
 * `replicas` (2 of each; `{ sync: 2 }` leaves the others at one),
 * `env` (more `INSULA_*` variables), `durable` (fsync on), `allowErrors` (error lines do not fail `stop`),
 * `program` (another build of the command). A split one whose `env` names a NATS server starts no back ends.
 */
export async function startDeployment(options = {}) {
  return Deployment.attach(await spawnSupervisor(options));
}

/** The one that all test files share. Stopping it only closes this caller's proxies. */
export function sharedDeployment() {
  const url = process.env.INSULA_TEST_SUPERVISOR;
  if (!url) throw new Error("Only tests under test/e2e, test/faults and test/interop have a shared stack");
  return Deployment.attach({ url });
}
