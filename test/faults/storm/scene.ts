import { startDeployment } from "../../support/index.ts";
import { Peer } from "../../support/peer.ts";
import { smallDisk } from "./disk.ts";
import { tapNats, tapPostgres } from "./taps.ts";

/** Two replicas of each service that a storm's clients use. The identity service only has to come back. */
const REPLICAS = {
  "client-api": 2,
  sync: 2,
  media: 2,
  "federation-receiver": 2,
  "federation-sender": 2,
  notifier: 2,
};

/** The split deployment behind taps, with fsync on, and the servers around it. */
export class Scene {
  /** The names of the replicas that a fault is acting on now. */
  disturbed = new Set();
  disk = smallDisk();

  /** `program` stands in for the `insula` command. */
  async start({ bridge, gateway, program }) {
    Object.assign(this, { bridge, gateway, postgres: await tapPostgres(), nats: await tapNats() });
    this.backends = await startDeployment({ mode: "split", services: [], durable: true });
    this.aimTaps();
    const { env } = this.backends;
    this.deployment = await startDeployment({
      mode: "split",
      replicas: REPLICAS,
      program,
      allowErrors: program !== undefined,
      env: {
        INSULA_DATABASE_URL: through(this.postgres, env.INSULA_DATABASE_URL),
        INSULA_NATS_URL: through(this.nats, env.INSULA_NATS_URL),
        INSULA_REDIS_URL: env.INSULA_REDIS_URL,
        INSULA_SECRET_KEY: env.INSULA_SECRET_KEY,
        INSULA_MEDIA_DIR: this.disk.folder,
        INSULA_WAIT_SECONDS: "120",
      },
    });
    this.home = await this.deployment.addServer({ application_services: [bridge.registration] });
    this.neighbour = await this.deployment.addServer();
    this.peer = await new Peer().start();
  }

  /** Postgres comes back on another port. */
  aimTaps() {
    this.postgres.target = new URL(this.backends.env.INSULA_DATABASE_URL).port;
    this.nats.target = new URL(this.backends.env.INSULA_NATS_URL).port;
  }

  /** Those that no fault is acting on. */
  replicasOf(...services) {
    return this.deployment.replicas.filter(
      (replica) => services.includes(replica.services[0]) && !this.disturbed.has(replica.name),
    );
  }

  /** Throws if a process died by itself or logged an error. */
  async stop() {
    try {
      await this.deployment?.stop();
    } finally {
      for (const server of [this.peer, this.postgres, this.nats]) server?.stop();
      await this.disk.remove();
      await this.backends?.stop();
    }
  }
}

function through(tap, url) {
  return Object.assign(new URL(url), { port: tap.port }).href;
}
