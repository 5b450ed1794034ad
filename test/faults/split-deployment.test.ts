import { tryLogin } from "../support/accounts.ts";
import { expectConversation } from "../support/conversation.ts";
import { connectTo } from "../support/database.ts";
import { send } from "../support/http.ts";
import { eventually, START_TIMEOUT_MS, startDeployment, timelineOf } from "../support/index.ts";
import { expectStopEndsLongPoll } from "../support/long-poll.ts";
import { withServers } from "../support/servers.ts";

withServers("five services", () => {
  let deployment;
  beforeAll(async () => {
    deployment = await startDeployment({ mode: "split", replicas: { sync: 2 } });
  }, START_TIMEOUT_MS);
  afterAll(() => deployment.stop());

  test("each replica says that it is alive and ready, and gives metrics, on its ops port only", async () => {
    for (const { opsUrl, port } of deployment.replicas) {
      expect((await send(opsUrl, "GET", "/healthz")).status).toBe(200);
      expect((await send(opsUrl, "GET", "/readyz")).body).toEqual({ ready: true, bus: true, cache: true });
      expect((await send(opsUrl, "GET", "/metrics")).body).toContain("insula_http_request_seconds");
      expect((await send(`http://127.0.0.1:${port}`, "GET", "/metrics")).status).toBe(404);
    }
  });

  test("a replica whose pool is filled by slow statements stays ready", async () => {
    const servers = [await deployment.addServer(), await deployment.addServer()];
    const { opsUrl } = deployment.replicas.find(({ services }) => services.includes("client-api"));
    const blocker = await connectTo(deployment.env.INSULA_DATABASE_URL);
    await blocker.query("BEGIN; LOCK TABLE room_aliases");
    const lookUps = servers.flatMap((server) =>
      Array.from({ length: 10 }, (_, n) => server.request("GET", `/directory/room/%23${n}:${server.name}`)),
    );
    try {
      const waiting = "SELECT FROM pg_locks WHERE NOT granted AND relation = 'room_aliases'::regclass";
      await eventually(async () => expect((await blocker.query(waiting)).rowCount).toBe(10));
      expect((await send(opsUrl, "GET", "/readyz")).status).toBe(200);
    } finally {
      await blocker.end();
      await Promise.all(lookUps);
    }
  });

  test("two matrix-js-sdk clients chat and share a file while a sync replica is killed", async () => {
    await expectConversation(await deployment.addServer(), () => deployment.kill("sync-0"));
  });

  test("SIGTERM ends a long-poll with a reply that another replica can go on from", async () => {
    await deployment.restart("sync-0");
    const alice = await (await deployment.addServer()).register();
    const roomId = await alice.createRoom();
    const { port } = deployment.replicas.find(({ name }) => name === "sync-1");
    const stop = () => deployment.kill("sync-1", "SIGTERM");
    const { next_batch: since } = await expectStopEndsLongPoll(alice, `http://127.0.0.1:${port}`, stop);

    const eventId = await alice.say(roomId, "afterwards");
    expect(timelineOf(await alice.sync({ since }), roomId)).toMatchObject([{ event_id: eventId }]);
  });

  test("while Redis is down, guesses at a password and other requests are still limited", async () => {
    const rare = (burst) => ({ per_second: 0.0001, burst });
    const server = await deployment.addServer({
      rate_limits: { failed_login: rare(2), room_creation: rare(1) },
    });
    const [alice, bob] = [await server.register(), await server.register()];
    const logIn = async ({ userId }, password) => (await tryLogin(server, userId, password)).status;
    await deployment.kill("redis");

    const guesses = [await logIn(alice, "one"), await logIn(alice, "two"), await logIn(alice, "three")];
    expect(guesses).toEqual([403, 403, 429]);
    expect([await logIn(alice, alice.password), await logIn(bob, bob.password)]).toEqual([429, 200]);
    await bob.createRoom();
    await expect(bob.createRoom()).rejects.toThrow(/429.*room_creation/);
    await deployment.restart("redis");
  });

  test(
    "tokens and messages outlive kill -9 of every service, NATS and Redis",
    async () => {
      const alice = await (await deployment.addServer()).register();
      const roomId = await alice.createRoom();
      const { next_batch: since } = await alice.sync();
      const before = await alice.say(roomId, "before");
      await Promise.all([deployment.restart("nats"), deployment.restart("redis")]);
      await deployment.restartAll("SIGKILL");
      const after = await alice.say(roomId, "after");
      const timeline = timelineOf(await alice.sync({ since }), roomId);
      expect(timeline.map((event) => event.event_id)).toEqual([before, after]);
    },
    START_TIMEOUT_MS,
  );
});
