import { randomInt } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import * as http from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { INSULA, launch } from "../command.ts";
import { Homeserver } from "../homeserver.ts";
import { send } from "../http.ts";
import { findServer } from "../servers.ts";
import { openFolder, postgresEntryPoint, UNPRIVILEGED } from "../system-postgres.ts";
import { named, ofKind, selects } from "./helm.ts";
import { portOf, routerFor } from "./routing.ts";

/** What stands in for each container's image: how it runs, and how it is kept to the pod's address. */
const IMAGES = {
  insula: ({ args }) => ({ command: [process.execPath, INSULA, ...args] }),
  nats: ({ args: [program, ...args], address }) => ({
    command: [findServer(program), ...args, "--addr", address],
  }),
  redis: ({ args: [program, ...args], address }) => ({
    command: [findServer(program), ...args, "--bind", address],
  }),
  postgres: ({ args, address, root }) => ({
    command: ["bash", "-c", postgresEntryPoint(), "-", ...args],
    env: { LISTEN: address, PGDATA: join(root, "var/lib/postgresql/data") },
    ...UNPRIVILEGED,
  }),
};

/**
 * Runs rendered workloads as processes, with their own arguments, variables, Secrets, volumes and probes. A pod
 * has a loopback address in place of a network, and a folder in place of a file system.
 */
export class Pods {
  running = [];
  #objects;
  #scratch = openFolder();
  #network = `127.${randomInt(16, 250)}.${randomInt(250)}`;
  #addresses = new Map();
  #router;

  constructor(objects) {
    this.#objects = objects;
  }

  /** Starts every replica of the workloads of these kinds. */
  start(...kinds) {
    const pods = ofKind(this.#objects, ...kinds).flatMap((workload) =>
      Array.from({ length: workload.spec.replicas ?? 1 }, (_, replica) => this.#launch(workload, replica)),
    );
    this.running.push(...pods);
    return pods;
  }

  /** A proxy that follows the rendered routes, and takes ready pods in turn. It answers for `localhost`. */
  async openRoutes() {
    const route = routerFor(this.#objects);
    let turn = 0;
    this.#router = http.createServer((request, response) => {
      const { hostname, pathname } = new URL(request.url, `http://${request.headers.host}`);
      const { deployment, port } = route(hostname, pathname);
      const pods = this.running.filter((pod) => pod.workload === deployment && !pod.leaving);
      const { method, url: path, headers } = request;
      const upstream = http.request({
        host: pods[turn++ % pods.length].address,
        port,
        method,
        path,
        headers,
      });
      upstream.on("response", (reply) =>
        pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {}),
      );
      upstream.on("error", () => response.destroy());
      request.pipe(upstream);
    });
    await once(this.#router.listen(0, "127.0.0.1"), "listening");
    return new Homeserver().pointAt({
      name: "localhost",
      url: `http://localhost:${this.#router.address().port}`,
    });
  }

  async stop() {
    this.#router?.close().closeAllConnections();
    for (const { child, container } of this.running)
      child.kill(container.name === "postgres" ? "SIGQUIT" : "SIGKILL");
    for (const pod of this.running) await pod.ended;
    await this.#scratch.remove();
  }

  #launch(workload, replica) {
    const {
      containers: [container],
      volumes,
    } = workload.spec.template.spec;
    const address = this.#addressOf(workload, replica);
    const root = join(this.#scratch.folder, address);
    mkdirSync(root);
    for (const { name, mountPath } of container.volumeMounts ?? []) {
      const folder = join(root, mountPath);
      mkdirSync(folder, { recursive: true });
      chmodSync(folder, 0o777);
      const { secret } = volumes.find((volume) => volume.name === name) ?? {};
      const files = secret ? this.#secret(secret.secretName) : {};
      for (const [key, text] of Object.entries(files)) writeFileSync(join(folder, key), text);
    }

    const env = {};
    const localise = (text) =>
      text
        .replaceAll(/\$\((\w+)\)/g, (reference, name) => env[name] ?? reference)
        .replace(/^0\.0\.0\.0$/, address)
        .replace(/^\//, `${root}/`)
        .replace(/@([a-z-]+):(\d+)/, (_, service, port) => `@${this.#behind(service, Number(port))}`);
    for (const { name, value, valueFrom } of container.env) {
      const reference = valueFrom?.secretKeyRef;
      env[name] = reference ? this.#secret(reference.name)[reference.key] : localise(value);
      if (env[name] === undefined)
        throw new Error(`The Secret ${reference.name} has no key ${reference.key}`);
    }
    const args = [...(container.command ?? []), ...(container.args ?? [])].map(localise);
    const { command, ...options } = IMAGES[container.name]({ args, address, root });
    const launched = launch(command, { ...options, cwd: root, env: { ...env, ...options.env } });
    const probe = (name) => passes(container[`${name}Probe`], container, address);
    return { workload, container, address, probe, leaving: false, ...launched };
  }

  #secret(name) {
    const { data = {}, stringData } = named(this.#objects, "Secret", name);
    return {
      ...Object.fromEntries(Object.entries(data).map(([key, value]) => [key, atob(value)])),
      ...stringData,
    };
  }

  #addressOf({ metadata }, replica) {
    const pod = `${metadata.name}-${replica}`;
    if (!this.#addresses.has(pod)) this.#addresses.set(pod, `${this.#network}.${this.#addresses.size + 1}`);
    return this.#addresses.get(pod);
  }

  /** The address and port that a back end's Service leads to. */
  #behind(service, port) {
    const { selector, ports } = named(this.#objects, "Service", service).spec;
    const workload = ofKind(this.#objects, "StatefulSet").find(({ spec }) =>
      selects(selector, spec.template.metadata.labels),
    );
    const { targetPort } = ports.find((each) => each.port === port);
    return `${this.#addressOf(workload, 0)}:${portOf(workload.spec.template.spec.containers[0], targetPort)}`;
  }
}

async function passes({ httpGet, tcpSocket }, container, address) {
  const port = portOf(container, (httpGet ?? tcpSocket).port);
  try {
    if (httpGet) return (await send(`http://${address}:${port}`, "GET", httpGet.path)).status < 400;
    const socket = connect(port, address);
    await once(socket, "connect");
    socket.destroy();
    return true;
  } catch {
    return false;
  }
}
