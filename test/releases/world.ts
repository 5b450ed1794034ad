import { join } from "node:path";
import { signingKeyFromSeed } from "@insula/protocol";
import { useBridge } from "../support/bridge.ts";
import { selfSignedCertificate } from "../support/certificate.ts";
import { INSULA } from "../support/command.ts";
import { useMailServer, usePushGateway } from "../support/gateways.ts";
import { Homeserver } from "../support/homeserver.ts";
import { operatorOf } from "../support/operator.ts";
import { Peer } from "../support/peer.ts";
import { freePort } from "../support/servers.ts";
import { useStartCommand } from "../support/start-command.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

/** Every fixture names these ports, so none may change. Nothing listens on them: see preload.js. */
export const PORTS = {
  plain: 1000,
  first: 1001,
  second: 1002,
  peer: 1003,
  push: 1004,
  mail: 1005,
  bridge: 1006,
};
export const FIRST = `localhost:${PORTS.first}`;
export const SECOND = `localhost:${PORTS.second}`;
const PEER_KEY = signingKeyFromSeed("ed25519:peer", Buffer.alloc(32, 7));
const PRELOAD = new URL("preload.js", import.meta.url).href;

/** An `insula start` at a date of the caller's choice, with a peer, a push gateway, a mail server and a bridge. */
export function useWorld() {
  const scratch = useStartCommand();
  const write = temporaryFiles();
  const world = {
    mail: useMailServer(),
    push: usePushGateway(),
    bridge: useBridge("irc"),
    peer: new Peer(),
    mediaFolder: () => join(scratch.folder, "data/media"),
    start,
  };
  const realNow = Date.now;
  beforeAll(() => world.peer.start());
  afterAll(() => {
    world.peer.stop();
    Date.now = realNow;
  });

  async function start({ time, databaseUrl, secretKey, flags = [], program = [process.execPath, INSULA] }) {
    const { mail, push, bridge, peer } = world;
    const [plain, tls, ops] = [await freePort(), await freePort(), await freePort()];
    const portOf = (url) => Number(new URL(url).port);
    const ports = {
      [PORTS.plain]: plain,
      [PORTS.first]: tls,
      [PORTS.second]: tls,
      [PORTS.peer]: portOf(`https://${peer.name}`),
      [PORTS.push]: portOf(push.settings.url),
      [PORTS.mail]: mail.settings.port,
      [PORTS.bridge]: portOf(bridge.registration.url),
    };
    Object.assign(peer, { name: `localhost:${PORTS.peer}`, key: PEER_KEY }).user = peer.userId("peer");
    const shiftMs = time - realNow();
    Date.now = () => realNow() + shiftMs;

    const pem = write("tls.pem", Object.values(selfSignedCertificate()).join(""));
    const env = {
      NODE_OPTIONS: `--import=${PRELOAD}`,
      FIXTURE_WORLD: JSON.stringify({ shiftMs, ports }),
      INSULA_DATABASE_URL: databaseUrl,
      INSULA_SECRET_KEY: secretKey,
      INSULA_OPERATOR_TOKEN: crypto.randomUUID(),
      INSULA_OPS_PORT: ops,
      INSULA_TLS_PORT: tls,
      INSULA_TLS_CERT: pem,
      INSULA_TLS_KEY: pem,
      INSULA_EGRESS_ALLOW: "127.0.0.0/8,::1",
      INSULA_EGRESS_INSECURE_HOSTS: "localhost",
    };
    const command = [...program, "start"];
    const { url, stop } = await scratch.start(["--port", String(plain), ...flags], { command, env });
    const replicas = [{ services: ["client-api"], opsUrl: `http://127.0.0.1:${ops}` }];
    Object.assign(world, {
      stop,
      operator: operatorOf({ replicas, env }),
      tenant: (name) => tenantAt(url, name),
    });
  }

  return world;
}

function tenantAt(url, name) {
  const server = new Homeserver().pointAt({ name, url });
  const request = server.request.bind(server);
  server.request = (method, target, options) =>
    request(method, target, { ...options, headers: { ...options?.headers, host: name } });
  return server;
}
