import { path, useServer } from "../../support/index.ts";
import { bodiesOf, getEvent, hitsOf, messages, relatedTo, roomOf, search, V1, walk } from "./history.ts";

const server = useServer();
const TIMES = ["before", "invited", "joined", "last"];
const timesIn = (events) => bodiesOf(events).flatMap((body) => body.split(" ")[1] ?? []);
const skipIf = (condition) => (condition ? test.skip : test);

// The root is from before the setting was made, so the reader may see it under any of them.
describe.each([
  ["world_readable", "stays", ["before", "invited", "joined", "last"]],
  ["world_readable", "leaves", ["before", "invited", "joined", "last"]],
  ["shared", "stays", ["before", "invited", "joined", "last"]],
  ["shared", "leaves", ["before", "invited", "joined"]],
  ["invited", "stays", ["invited", "joined", "last"]],
  ["invited", "leaves", ["invited", "joined"]],
  ["joined", "stays", ["joined", "last"]],
  ["joined", "leaves", ["joined"]],
])("where history is %s, someone who is invited, joins and %s", (visibility, ending, seen) => {
  let alice, bob, roomId, root;
  const ids = {};
  const hasLeft = ending === "leaves";
  const seenUpToLeave = seen.filter((time) => time !== "last" || !hasLeft);
  // The spec's rules depend on the user's membership at and after the event, and never on whether they have left
  // since. Synapse refuses the relations of a room to someone who left it. Where history is shared, it also hides
  // from them what came before their join, and pages forwards past their leave.
  const synapseRefuses = server.isSynapse && hasLeft;
  const synapseStrays = synapseRefuses && visibility === "shared";

  beforeAll(async () => {
    [alice, bob] = [await server.register(), await server.register()];
    roomId = await roomOf([alice]);
    root = await alice.say(roomId, "root");
    await alice.setState(roomId, "m.room.history_visibility", { history_visibility: visibility });
    const steps = [
      () => alice.invite(roomId, bob),
      () => bob.join(roomId),
      () => hasLeft && bob.leave(roomId),
    ];
    const nested = { "m.relationship": { rel_type: "m.reference", event_id: root } };
    for (const [index, time] of TIMES.entries()) {
      ids[time] = await alice.send(roomId, relatedTo(root, "m.thread", `sent ${time}`, nested));
      await steps[index]?.();
    }
  });

  skipIf(synapseStrays)("pages through what they may see, whatever token they bring", async () => {
    // The spec's first rule allows a world-readable event to anyone. Synapse pages backwards from the leave.
    const expected = server.isSynapse ? seenUpToLeave : seen;
    const { start: borrowed } = await messages(alice, roomId);
    expect(timesIn((await messages(bob, roomId)).chunk).toReversed()).toEqual(expected);
    expect(timesIn((await messages(bob, roomId, { from: borrowed })).chunk).toReversed()).toEqual(expected);
    expect(timesIn((await messages(bob, roomId, { dir: "f", to: borrowed })).chunk)).toEqual(seen);
  });

  skipIf(synapseStrays)("fetches only those events", async () => {
    for (const time of TIMES) {
      const { status } = await bob.request("GET", path`/rooms/${roomId}/event/${ids[time]}`);
      expect([time, status]).toEqual([time, seen.includes(time) ? 200 : 404]);
    }
  });

  skipIf(synapseStrays)("is given only those as context", async () => {
    const context = await bob.get(path`/rooms/${roomId}/context/${ids.joined}`, { limit: 100 });
    expect(timesIn([...context.events_before.toReversed(), context.event, ...context.events_after])).toEqual(
      seen,
    );
  });

  skipIf(synapseRefuses)("is given only those as relations", async () => {
    for (const recurse of [false, true]) {
      const { chunk } = await bob.get(V1 + path`/rooms/${roomId}/relations/${root}`, { dir: "f", recurse });
      expect(timesIn(chunk)).toEqual(seen);
    }
  });

  skipIf(synapseRefuses)("has only those summed up in a thread", async () => {
    const { chunk } = await bob.get(V1 + path`/rooms/${roomId}/threads`);
    for (const { unsigned } of [await getEvent(bob, roomId, root), chunk[0]]) {
      expect(unsigned["m.relations"]["m.thread"]).toMatchObject({
        // The spec: "aggregations which would normally include those events will be lacking them".
        count: server.isSynapse ? TIMES.length : seen.length,
        latest_event: { event_id: ids[seen.at(-1)] },
      });
    }
  });

  // MSC2836 is not in the spec.
  skipIf(server.isSynapse)("walks and counts only those", async () => {
    const { events } = await walk(bob, { event_id: root, recent_first: false });
    expect(timesIn(events)).toEqual(seen);
    expect(events[0].unsigned.children).toEqual({ "m.reference": seen.length });
  });

  test("finds and counts those up to the leave, with only those as context", async () => {
    const found = await search(bob, {
      search_term: "sent",
      order_by: "recent",
      event_context: { before_limit: 20 },
    });
    // The spec: search covers "events in rooms that they have left", and its count may be an estimate.
    expect(timesIn(hitsOf(found)).toReversed()).toEqual(synapseRefuses ? [] : seenUpToLeave);
    if (synapseRefuses) return;
    expect(found.count).toBe(server.isSynapse ? TIMES.length : seenUpToLeave.length);
    const { result, context } = found.results[0];
    expect(timesIn([...context.events_before.toReversed(), result, ...context.events_after])).toEqual(seen);
  });
});

test("what someone may read follows each change at once, on replicas that they have read from", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await roomOf([alice]);
  const setVisibility = (history_visibility) =>
    alice.setState(roomId, "m.room.history_visibility", { history_visibility });
  async function expectStatus(eventId, status) {
    const read = () => bob.request("GET", path`/rooms/${roomId}/event/${eventId}`);
    expect([(await read()).status, (await read()).status]).toEqual([status, status]);
  }
  const first = await alice.say(roomId, "first");
  await expectStatus(first, 404);
  await setVisibility("world_readable");
  await expectStatus(await alice.say(roomId, "for all"), 200);
  await setVisibility("shared");
  await expectStatus(await alice.say(roomId, "for members"), 404);
  await bob.join(roomId);
  await expectStatus(first, 200);
  await alice.post(path`/rooms/${roomId}/kick`, { user_id: bob.userId });
  await expectStatus(await alice.say(roomId, "after the kick"), 404);
  if (server.isSynapse) return;
  await bob.post(path`/rooms/${roomId}/forget`, {});
  await expectStatus(first, 404);
});

test("someone who left and came back sees what was sent meanwhile only if history is shared", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  for (const [visibility, seen] of [
    ["shared", ["second", "away", "first"]],
    ["joined", ["second", "first"]],
  ]) {
    const roomId = await roomOf([alice, bob], { visibility });
    await alice.say(roomId, "first");
    await bob.leave(roomId);
    await alice.say(roomId, "away");
    await bob.join(roomId);
    await alice.say(roomId, "second");
    expect(bodiesOf((await messages(bob, roomId)).chunk)).toEqual(seen);
    expect(bodiesOf(hitsOf(await search(bob, { search_term: "away", filter: { rooms: [roomId] } })))).toEqual(
      seen.filter((body) => body === "away"),
    );
  }
});

// These are spelt as Insula's tokens are.
skipIf(server.isSynapse)("forged tokens give nothing more", async () => {
  const [alice, bob] = [await server.register(), await server.register()];
  const roomId = await roomOf([alice, bob]);
  const root = await alice.say(roomId, "root");
  await bob.leave(roomId);
  await alice.send(roomId, relatedTo(root, "m.thread", "secret"));
  for (const [dir, from] of [
    ["b", "t999999999999999"],
    ["f", "t-999999999999999"],
    ["f", "s0_1_2"],
  ]) {
    expect(bodiesOf((await messages(bob, roomId, { dir, from })).chunk)).toEqual(["root"]);
    expect((await bob.get(V1 + path`/rooms/${roomId}/relations/${root}`, { dir, from })).chunk).toEqual([]);
    expect((await bob.get(V1 + path`/rooms/${roomId}/threads`, { from })).chunk).toEqual([]);
  }
  for (const floor of [undefined, 0]) {
    const batch = JSON.stringify({ from: { ceiling: Number.MAX_SAFE_INTEGER, floor }, room_id: roomId });
    const token = Buffer.from(batch).toString("base64url");
    expect(await search(bob, { search_term: "secret" }, token)).toMatchObject({ count: 0, results: [] });
    expect(await search(alice, { search_term: "secret" }, token)).toMatchObject({ count: 1 });
  }
});
