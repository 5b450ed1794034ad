import { createRequire } from "node:module";
import { insula } from "../support/command.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { freePort } from "../support/servers.ts";
import { temporaryFiles } from "../support/temporary-files.ts";

const require = createRequire(import.meta.url);
const { AppService, AppServiceRegistration } = require("matrix-appservice");
const write = temporaryFiles();

let deployment, server, alice, port, registration, appService;
/** The messages that have crossed from Matrix to the other network. */
const channel = [];
const portals = new Map();

const asBridge = (method, target, body, user_id) =>
  server.ok(method, target, { token: registration.getAppServiceToken(), body, query: { user_id } });

/** Relays each room #net_<name> to the channel, and creates such a room when it is asked for. */
async function startBridge() {
  appService = new AppService({ homeserverToken: registration.getHomeserverToken() });
  appService.onAliasQuery = async (alias) => {
    const room_alias_name = alias.slice(1, alias.indexOf(":"));
    const { room_id } = await asBridge("POST", "/createRoom", { preset: "public_chat", room_alias_name });
    portals.set(room_alias_name, room_id);
  };
  appService.on("type:m.room.message", ({ sender, content }) => {
    if (!registration.isUserMatch(sender, true)) channel.push(content.body);
  });
  await appService.listen(port, "127.0.0.1", 16);
}

async function stopBridge() {
  const closed = appService.close();
  appService.server.closeAllConnections();
  await closed;
}

async function sayOnNetwork(body) {
  const [userId, roomId] = [`@net_carol:${server.name}`, portals.get("net_tea")];
  await asBridge("POST", path`/join/${roomId}`, {}, userId);
  await asBridge(
    "PUT",
    path`/rooms/${roomId}/send/m.room.message/${body}`,
    { msgtype: "m.text", body },
    userId,
  );
}

const expectHeardByAlice = (roomId, body) =>
  alice.syncUntil((sync) =>
    sync.rooms?.join?.[roomId]?.timeline?.events.some(
      ({ sender, content }) => sender === `@net_carol:${server.name}` && content.body === body,
    ),
  );

beforeAll(async () => {
  // Loopback is open to bridges alone.
  const env = { INSULA_EGRESS_ALLOW: "192.0.2.1", INSULA_BRIDGE_ALLOW: "127.0.0.1" };
  deployment = await startDeployment({
    mode: "split",
    replicas: 1,
    services: ["client-api", "sync", "notifier"],
    env,
  });
  [server, port] = [await deployment.addServer(), await freePort()];
  registration = new AppServiceRegistration(`http://127.0.0.1:${port}`);
  registration.setId(AppServiceRegistration.generateToken());
  registration.setHomeserverToken(AppServiceRegistration.generateToken());
  registration.setAppServiceToken(AppServiceRegistration.generateToken());
  registration.setSenderLocalpart("netbot");
  registration.addRegexPattern("users", "@net_.*", true);
  registration.addRegexPattern("aliases", "#net_.*", true);
  const file = write("registration.yaml", "");
  registration.outputAsYaml(file);
  expect(await insula(["tenant", "add-bridge", server.name, file], { env: deployment.env })).toMatchObject({
    status: 0,
  });
  await startBridge();
  await asBridge("POST", "/register", { type: "m.login.application_service", username: "net_carol" });
  alice = await server.register("alice");
}, START_TIMEOUT_MS);

afterAll(async () => {
  await deployment?.stop().finally(stopBridge);
}, START_TIMEOUT_MS);

test(
  "a bridge on matrix-appservice relays both ways, once each and in order, across restarts of it and the notifier",
  async () => {
    const roomId = await alice.join(`#net_tea:${server.name}`);
    await alice.say(roomId, "one");
    await sayOnNetwork("uno");
    await expectHeardByAlice(roomId, "uno");
    await eventually(() => expect(channel).toEqual(["one"]));

    // "two" waits in the bridge's queue, and "three" in the change log.
    await stopBridge();
    await alice.say(roomId, "two");
    const { opsUrl } = deployment.replicas.find(({ name }) => name === "notifier-0");
    await eventually(async () =>
      /application_service_transactions_sent_total\{[^}]*"failed"/.test(
        await (await fetch(`${opsUrl}/metrics`)).text(),
      ),
    );
    await deployment.kill("notifier-0", "SIGKILL");
    await alice.say(roomId, "three");
    await sayOnNetwork("dos");
    await expectHeardByAlice(roomId, "dos");
    await startBridge();
    await deployment.restart("notifier-0");
    await eventually(() => channel.includes("three"), 60_000);

    await alice.say(roomId, "four");
    await sayOnNetwork("tres");
    await expectHeardByAlice(roomId, "tres");
    await eventually(() => channel.includes("four"));
    expect(channel).toEqual(["one", "two", "three", "four"]);
  },
  START_TIMEOUT_MS,
);
