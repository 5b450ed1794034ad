import { roomOfTwo, untilPresence, untilTyping } from "../e2e/ephemeral/room.ts";
import { eventually, path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { withServers } from "../support/servers.ts";

withServers("across failures", () => {
  let deployment;
  let server;

  beforeAll(async () => {
    deployment = await startDeployment({ services: ["client-api", "sync"] });
    server = await deployment.addServer({ presence: { offline_after_ms: 1000 } });
  }, START_TIMEOUT_MS);

  afterAll(() => deployment?.stop());

  test(
    "delayed events that fall due while every replica is dead are each sent once, in order",
    async () => {
      const { alice, roomId } = await roomOfTwo(server);
      const order = [3, 0, 4, 1, 2];
      const lastDue = Date.now() + 3000;
      // Each delay is counted from its own request, so the list says in which order they are due.
      for (const n of order) {
        await alice.put(path`/rooms/${roomId}/delayed_event/a.b/${n}`, {
          delay_ms: 2000 + 100 * n,
          content: { n },
        });
      }
      const list = async () => (await alice.get("/_matrix/client/v1/delayed_events")).delayed_events;
      const due = (await list()).map(({ content }) => content.n);
      const names = deployment.replicas.map(({ name }) => name);
      await Promise.all(names.map((name) => deployment.kill(name)));
      await eventually(() => Date.now() > lastDue);
      await Promise.all(names.map((name) => deployment.restart(name)));

      await eventually(async () => expect(await list()).toEqual([]));
      const { chunk } = await alice.get(path`/rooms/${roomId}/messages`, {
        dir: "f",
        filter: { types: ["a.b"] },
      });
      expect(due).toHaveLength(order.length);
      expect(chunk.map(({ content }) => content.n)).toEqual(due);
    },
    START_TIMEOUT_MS,
  );

  test(
    "after Redis is wiped, nobody is left typing or online",
    async () => {
      const { alice, bob, roomId } = await roomOfTwo(server);
      await alice.put(path`/rooms/${roomId}/typing/${alice.userId}`, { typing: true, timeout: 60_000 });
      await untilTyping(bob, roomId, [alice], { set_presence: "offline" });
      await alice.sync({ since: alice.since, timeout: 60_000 });
      await untilPresence(bob, alice, "online");
      const typingShown = bob.since;
      await deployment.restart("redis");

      expect(await untilPresence(bob, alice, "offline")).toHaveProperty("last_active_ago");
      await untilTyping(bob, roomId, [], { since: typingShown, timeout: 200 });
    },
    START_TIMEOUT_MS,
  );
});
