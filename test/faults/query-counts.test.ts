// The counts are a whole process's, so this has a deployment to itself.
import { path, START_TIMEOUT_MS, startDeployment } from "../support/index.ts";
import { scrape } from "../support/metrics.ts";
import { withServers } from "../support/servers.ts";
import { listing, SlidingConnection } from "../support/sliding-sync.ts";

const ROOMS = 20;
const REPEATS = 5;

withServers("the queries that a request costs", () => {
  let deployment, server, alice, roomId, since;

  beforeAll(async () => {
    deployment = await startDeployment({ mode: "split", services: ["client-api", "sync"], replicas: 1 });
    server = await deployment.addServer({ presence: { enabled: false } });
    alice = await server.register();
    for (let count = 0; count < ROOMS; count++) {
      roomId = await alice.createRoom({ name: `Room ${count}` });
      await alice.say(roomId, "hello");
    }
    since = (await alice.sync()).next_batch;
    for (let count = 0; count < 5; count++) await alice.say(roomId, "more");
  }, START_TIMEOUT_MS);

  afterAll(() => deployment?.stop(), START_TIMEOUT_MS);

  async function roundTrips() {
    let total = 0;
    for (const read of await Promise.all(deployment.replicas.map(scrape))) {
      total += read('insula_database_statements_total{scope="tenant"}') + read("insula_commit_writes_count");
      total -= read("insula_change_log_reads_total");
    }
    return total;
  }

  /** The fewest of several, which leaves out cold caches and the writes that a process makes by the clock. */
  async function queriesFor(request) {
    const counts = [];
    while (counts.length < REPEATS) {
      const before = await roundTrips();
      await request();
      counts.push((await roundTrips()) - before);
    }
    return Math.min(...counts);
  }

  test.each([
    ["an incremental sync", 0, () => alice.sync({ since })],
    ["an initial sync of 20 rooms", 4, () => alice.sync()],
    ["a first sliding window of 20 rooms", 1, () => new SlidingConnection(alice, listing()).sync()],
    ["a page of history", 1, () => alice.get(path`/rooms/${roomId}/messages`, { dir: "b", limit: 30 })],
    ["a send", 1, () => alice.say(roomId, "again")],
    ["a change of state", 1, () => alice.setState(roomId, "m.room.topic", { topic: crypto.randomUUID() })],
    ["a new room", 2, () => alice.createRoom()],
  ])("with warm caches, %s takes %i round trips to Postgres", async (_, count, request) => {
    expect(await queriesFor(request)).toBe(count);
  });
});
