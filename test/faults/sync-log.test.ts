// What no client can cause. The test writes it to the change log itself, as another service would.
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { openPlatform } from "../../packages/cli/src/platform.ts";
import { findEvent, writeRoom } from "../../packages/rooms/src/index.ts";
import { loadListedRooms } from "../../packages/rooms/src/listing/index.ts";
import { Lifecycle, loadSettings } from "../../packages/runtime/src/index.ts";
import { TenantDirectory } from "../../packages/tenants/src/index.ts";
import { bodies, lazily, sharedRoom, syncMetric } from "../e2e/sync/scenes.ts";
import { eventually, START_TIMEOUT_MS, startDeployment, timelineOf } from "../support/index.ts";
import { recordingLogger } from "../support/recording-logger.ts";
import { withServers } from "../support/servers.ts";

const topics = ({ events }) => events.flatMap(({ content }) => content.topic ?? []);

withServers("sync", () => {
  const { logger } = recordingLogger();
  const lifecycle = new Lifecycle(logger);
  let deployment, server, tenants;

  beforeAll(async () => {
    deployment = await startDeployment({ mode: "split", services: ["client-api", "sync"], replicas: 1 });
    server = await deployment.addServer({ presence: { enabled: false } });
    const platform = await openPlatform(await loadSettings({ env: deployment.env }), { logger, lifecycle });
    tenants = await TenantDirectory.start(platform, { defaults: () => ({}) });
  }, START_TIMEOUT_MS);
  afterAll(async () => {
    await lifecycle.stop();
    await deployment?.stop();
  }, START_TIMEOUT_MS);

  /** Does to the state what resolving a fork might: `eventId` takes the key, or nothing does. */
  async function resolve(roomId, key, eventId) {
    const tenant = await tenants.byName(server.name);
    const event = eventId && (await findEvent(tenant, eventId));
    await writeRoom(tenant, roomId, async (draft) =>
      draft.moveTo({
        extremities: draft.room.extremities,
        state: await draft.state.with([[key, event?.nid]]),
      }),
    );
  }

  async function whileWaiting(user, query, act) {
    const poll = user.sync({ ...query, timeout: 120_000 });
    await eventually(async () => (await syncMetric(deployment, "sync_waiting_requests")) === 1);
    await act();
    return poll;
  }

  test("delivers state that changed with no event in the timeline", async () => {
    const { alice, bob, roomId } = await sharedRoom(server);
    const first = await alice.setState(roomId, "m.room.topic", { topic: "first" });
    await alice.setState(roomId, "m.room.topic", { topic: "second" });
    const { next_batch: since } = await bob.sync();

    const woken = await whileWaiting(bob, { since }, () => resolve(roomId, ["m.room.topic", ""], first));
    const { timeline, state } = woken.rooms.join[roomId];
    expect([timeline.events, topics(state)]).toEqual([[], ["first"]]);
    expect(topics((await bob.sync({ since, use_state_after: true })).rooms.join[roomId].state_after)).toEqual(
      ["first"],
    );
  });

  test("sorts a user's rooms as they were at the replica's position, whatever was committed since", async () => {
    const { alice, roomId } = await sharedRoom(server);
    const tenant = await tenants.byName(server.name);
    const activityAt = async (position) =>
      (await loadListedRooms(tenant, alice.userId, position))[0].activeAt;
    const topic = await alice.setState(roomId, "m.room.topic", { topic: "first" });
    const seen = [];
    for (const act of [
      () => alice.say(roomId, "hello"),
      () => resolve(roomId, ["m.room.topic", ""], undefined),
      () => resolve(roomId, ["m.room.topic", ""], topic),
      () => alice.say(roomId, "later"),
    ]) {
      await act();
      seen.push(await activityAt(Number.MAX_SAFE_INTEGER));
    }
    expect(new Set(seen).size).toBe(4);
    expect(await Promise.all(seen.map(activityAt))).toEqual(seen);
  });

  test("never leaves a client with a state event that lost", async () => {
    const { alice, bob, roomId } = await sharedRoom(server);
    const winner = await alice.setState(roomId, "m.room.topic", { topic: "winner" });
    const { next_batch: since } = await bob.sync();
    await alice.setState(roomId, "m.room.topic", { topic: "loser" });
    await resolve(roomId, ["m.room.topic", ""], winner);
    await alice.say(roomId, "later");

    for (const query of [{ since }, {}]) {
      const { timeline, state } = (await bob.sync(query)).rooms.join[roomId];
      expect([topics(state), topics(timeline), bodies(timeline.events), timeline.limited]).toEqual([
        ["winner"],
        [],
        ["later"],
        true,
      ]);
    }
    const { timeline, state_after } = (await bob.sync({ since, use_state_after: true })).rooms.join[roomId];
    expect([topics(state_after), topics(timeline), timeline.limited]).toEqual([["winner"], ["loser"], false]);
  });

  test("tells a user whose membership was taken away that they have left, and the others the new count", async () => {
    const { alice, bob, roomId } = await sharedRoom(server, { name: "Hall" });
    const [alices, bobs] = [await alice.sync({ filter: lazily(1) }), await bob.sync()];
    const act = () => resolve(roomId, ["m.room.member", bob.userId], undefined);
    const { rooms } = await whileWaiting(bob, { since: bobs.next_batch }, act);
    expect(Object.keys(rooms.leave)).toEqual([roomId]);
    const { summary } = (await alice.sync({ since: alices.next_batch })).rooms.join[roomId];
    expect(summary["m.joined_member_count"]).toBe(1);
  });

  test.each([
    ["more changes than one block of memory holds", 2500],
    ["more changes than a replica will catch up on", 11_000],
  ])("loses nothing on either side of %s", async (_, count) => {
    const { alice, bob, roomId } = await sharedRoom(server);
    const { next_batch: first } = await bob.sync();
    await alice.say(roomId, "before");
    const { next_batch: since } = await bob.sync({ since: first });
    const woken = await whileWaiting(bob, { since }, async () => {
      const changes = Array.from({ length: count }, () => ({ kind: "elsewhere" }));
      await (await tenants.byName(server.name)).commit({ changes, statements: [] });
      await alice.say(roomId, "after");
    });
    expect(bodies(timelineOf(woken, roomId))).toEqual(["after"]);
    expect(bodies(timelineOf(await bob.sync({ since: first }), roomId))).toEqual(["before", "after"]);
  });
});
