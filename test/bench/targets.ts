import { storageOf } from "../support/database.ts";
import { startDeployment } from "../support/deployment.ts";
import { startSynapse } from "../support/synapse.ts";

/** Each starts a server afresh, with fsync on. */
export const TARGETS = {
  start: () => insula("single"),
  split: () => insula("split"),
  "four-sync": () => insula("split", { services: ["client-api", "sync"], replicas: { sync: 4 } }),
  async synapse() {
    const server = await startSynapse();
    const { url, pids, databaseUrl, stop } = server;
    const ports = [Number(new URL(url).port)];
    return {
      server,
      portsOf: () => ports,
      processes: { roots: pids },
      databaseUrl: () => databaseUrl,
      stop,
    };
  },
};

/** Lets a workload have the garbage collected before it reads the size of a heap. */
const env = { NODE_OPTIONS: "--expose-gc --import=data:text/javascript,process.on('SIGUSR2',()=>gc())" };

async function insula(mode, layout = { replicas: { "client-api": 2, sync: 2 } }) {
  const deployment = await startDeployment({ mode, durable: true, embeddedPostgres: true, env, ...layout });
  if (deployment.mode !== mode)
    throw new Error("The split deployment needs NATS and Redis: try --target start");
  const { replicas, supervisorPid } = deployment;
  return {
    deployment,
    server: await deployment.addServer(),
    portsOf: (service) =>
      replicas.filter(({ services }) => services.includes(service)).map(({ port }) => port),
    processes: { roots: [supervisorPid], except: supervisorPid },
    // The embedded Postgres has another port after a restart.
    databaseUrl: async () => (await storageOf(deployment)).databaseUrl,
    stop: () => deployment.stop(),
  };
}
