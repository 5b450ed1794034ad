import { hash } from "node:crypto";
import fc from "fast-check";
import { alice, bob, carol, dave, joinRule, member, state, TestRoom } from "../../test/room.ts";
import { resolveState, stateKeyOf } from "../index.ts";

const topic = (sender) => state(sender, "m.room.topic", {});

async function merge(forks, source = forks[0].source()) {
  const merged = forks[0].fork();
  merged.state = await resolveState(
    merged.version,
    forks.map((fork) => fork.state),
    source,
  );
  return merged;
}

function forked(id) {
  const left = TestRoom.populated(id);
  return [left, left.fork()];
}

const user = fc.constantFrom(alice, bob, carol, dave);
const level = fc.constantFrom(0, 25, 50, 75);
const membership = fc.constantFrom("join", "invite", "leave", "ban", "knock");

/** Something that a user may try, as a function of the room that it is tried in. */
const attempt = fc.oneof(
  fc.tuple(user, membership).map(
    ([sender, kind]) =>
      () =>
        member(sender, kind),
  ),
  fc.tuple(user, membership, user).map(
    ([sender, kind, target]) =>
      () =>
        member(sender, kind, target),
  ),
  fc.tuple(user, fc.constantFrom("public", "invite", "knock")).map(
    ([sender, rule]) =>
      () =>
        joinRule(sender, rule),
  ),
  fc.tuple(user, fc.constantFrom("m.room.topic", "m.room.name")).map(
    ([sender, type]) =>
      () =>
        state(sender, type, {}),
  ),
  fc.tuple(user, fc.constantFrom(bob, carol, dave), level, level).map(
    ([sender, target, given, needed]) =>
      (room: TestRoom) =>
        room.levels(sender, { state_default: needed }, { [target]: given }),
  ),
);

/** Attempts spread over three forks. Timestamps are few, so they often tie or run backwards. */
const history = fc.array(fc.record({ fork: fc.nat(2), attempt, timestamp: fc.nat(5) }), {
  minLength: 10,
  maxLength: 40,
  size: "max",
});

/** The three forks of a room after every attempt that was allowed. */
function play(versionId: string, steps) {
  const room = TestRoom.populated(versionId);
  const forks = [room.fork(), room.fork(), room.fork()];
  for (const step of steps) {
    const fork = forks[step.fork];
    const template = step.attempt(fork);
    if (fork.verdict(template) === "allowed") fork.send(template, { timestamp: step.timestamp });
  }
  return forks;
}

describe.each(["1", "2", "11", "12"])("in room version %s", (id) => {
  test("states that agree are returned without loading anything", async () => {
    const [left, right] = forked(id);
    expect((await merge([left, right], {})).state).toEqual(left.state);
    expect((await resolveState(left.version, [], {})).size).toBe(0);
  });

  test("changes to different state are all kept", async () => {
    const [left, right] = forked(id);
    const join = left.send(member(dave, "join"));
    right.send(topic(bob));
    expect((await merge([left, right])).state).toEqual(
      new Map([...right.state, [stateKeyOf("m.room.member", dave), join.eventId]]),
    );
  });

  test("a demotion undoes what the demoted user did meanwhile", async () => {
    const room = TestRoom.populated(id);
    const original = room.send(topic(alice));
    const other = room.fork();
    other.send(topic(bob));
    const demotion = room.send(room.levels(alice, {}, { [bob]: 0 }));
    const merged = await merge([room, other]);
    expect([merged.lookup("m.room.power_levels"), merged.lookup("m.room.topic")]).toEqual([
      demotion,
      original,
    ]);
  });

  test("a ban cannot be evaded on a longer fork", async () => {
    const [left, right] = forked(id);
    const ban = left.send(member(bob, "ban", carol));
    right.send(topic(alice));
    right.send(member(carol, "join", carol, { displayname: "Back" }));
    expect((await merge([left, right])).lookup("m.room.member", carol)).toEqual(ban);
  });

  test("a rejected event does not win a conflict", async () => {
    const [left, right] = forked(id);
    const accepted = left.send(topic(bob));
    right.send(topic(bob));
    const rejected = right.send(topic(alice));
    expect((await merge([left, right], left.source([rejected.eventId]))).lookup("m.room.topic")).toEqual(
      accepted,
    );
  });

  test("a large conflict takes a few loads and lets other work run", async () => {
    const [left, right] = forked(id);
    for (let index = 0; index < 500; index++) {
      for (const fork of [left, right]) fork.send(state(bob, "x", {}, `${index}`));
    }
    const source = left.source();
    let calls = 0;
    const counted = (load) => (ids) => (calls++, load(ids));
    let hasYielded = false;
    setImmediate(() => (hasYielded = true));
    const merged = await merge([left, right], {
      events: counted(source.events),
      authChain: counted(source.authChain),
    });
    expect(merged.state.size).toBe(left.state.size);
    expect(calls).toBeLessThanOrEqual(6);
    expect(hasYielded).toBe(true);
  });

  test("the result does not depend on the order of the forks, their entries or the loaded events", async () => {
    await fc.assert(
      fc.asyncProperty(history, fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), async (steps, order) => {
        const forks = play(id, steps);
        const source = forks[0].source();
        const backwards = {
          events: async (ids) => new Map([...(await source.events(ids))].toReversed()),
          authChain: async (ids) => new Set([...(await source.authChain(ids))].toReversed()),
        };
        const shuffled = order.map((index) => new Map([...forks[index].state].toReversed()));
        expect(await resolveState(forks[0].version, shuffled, backwards)).toEqual((await merge(forks)).state);
      }),
      { seed: 6, numRuns: 25 },
    );
  });
});

test("version 1 prefers the deeper event, then the lower SHA-1 of its id", async () => {
  const [left, right] = forked("1");
  const tied = [left.send(topic(bob)), right.send(topic(bob))];
  const [lowest] = tied.toSorted((a, b) => hash("sha1", a.eventId).localeCompare(hash("sha1", b.eventId)));
  expect((await merge([left, right])).lookup("m.room.topic")).toEqual(lowest);
  const deeper = left.send(topic(bob), { timestamp: 0 });
  expect((await merge([left, right])).lookup("m.room.topic")).toEqual(deeper);
});

describe.each(["2", "12"])("in room version %s", (id) => {
  test("the later of two equal changes wins, then the greater event id", async () => {
    const [left, right] = forked(id);
    const later = left.send(topic(bob), { timestamp: 9 });
    right.send(topic(alice), { timestamp: 8 });
    expect((await merge([left, right])).lookup("m.room.topic")).toEqual(later);
    const tied = right.send(topic(alice), { timestamp: 9 });
    expect((await merge([left, right])).lookup("m.room.topic")).toEqual(
      tied.eventId > later.eventId ? tied : later,
    );
  });

  test("a change made under newer power levels beats a later one made under older ones", async () => {
    const [left, right] = forked(id);
    left.send(left.levels(alice, { ban: 60 }));
    const newer = left.send(topic(bob), { timestamp: 1 });
    right.send(topic(bob), { timestamp: 9999 });
    expect((await merge([left, right])).lookup("m.room.topic")).toEqual(newer);
  });

  test("the more powerful sender acts first, whatever the timestamps", async () => {
    const [left, right] = forked(id);
    right.send(member(bob, "ban", carol), { timestamp: 1 });
    left.send(member(alice, "ban", bob), { timestamp: 9999 });
    const merged = await merge([left, right]);
    expect([bob, carol].map((user) => merged.lookup("m.room.member", user).pdu.content.membership)).toEqual([
      "ban",
      "join",
    ]);
  });

  test("a creator keeps their power when one of the states is empty", async () => {
    const [left, right] = forked(id);
    right.send(member(bob, "ban", carol), { timestamp: 1 });
    left.send(member(alice, "ban", bob), { timestamp: 9999 });
    const merged = await merge([left, right, new TestRoom(id)]);
    expect(merged.state).toEqual(left.state);
  });

  test("closing the room drops a concurrent join", async () => {
    const [left, right] = forked(id);
    right.send(member(dave, "join"));
    left.send(joinRule(alice, "invite"));
    expect((await merge([left, right])).state).toEqual(left.state);
  });

  test("a promotion that is only in the auth difference still counts", async () => {
    const [left, right] = forked(id);
    left.send(left.levels(alice, {}, { [carol]: 50 }));
    left.send(left.levels(carol, { invite: 10 }, { [carol]: 50 }));
    expect((await merge([left, right])).state).toEqual(left.state);
  });
});

describe("when a fork's state has been reset", () => {
  test.each([
    ["11", false],
    ["12", true],
  ])("version %s keeps a join rule whose sender has since left: %s", async (id, isKept) => {
    const room = TestRoom.populated(id);
    const open = room.lookup("m.room.join_rules");
    const closed = room.send(joinRule(alice, "invite"));
    room.send(member(alice, "leave"));
    const reset = room.fork();
    reset.state.set(stateKeyOf("m.room.join_rules", ""), open.eventId);
    expect((await merge([room, reset])).lookup("m.room.join_rules")).toEqual(isKept ? closed : undefined);
  });

  test.each([
    ["11", false],
    ["12", true],
  ])("version %s replays a promotion between the conflicting levels: %s", async (id, isReplayed) => {
    const room = TestRoom.populated(id);
    const first = room.lookup("m.room.power_levels");
    room.send(room.levels(alice, {}, { [carol]: 50 }));
    const last = room.send(room.levels(carol, { invite: 10 }, { [carol]: 50 }));
    room.send(member(dave, "join"));
    const reset = room.fork();
    reset.state.set(stateKeyOf("m.room.power_levels", ""), first.eventId);
    expect((await merge([room, reset])).lookup("m.room.power_levels")).toEqual(isReplayed ? last : first);
  });
});

test("auth events that cite each other in a cycle do not hang version 2", async () => {
  const [left, right] = forked("2");
  const original = left.lookup("m.room.power_levels");
  const first = left.send(left.levels(alice, { ban: 1 }));
  const second = left.send(left.levels(alice, { ban: 2 }));
  first.pdu.auth_events = first.pdu.auth_events.map(([id, hashes]) => [
    id === original.eventId ? second.eventId : id,
    hashes,
  ]);
  left.send(topic(bob));
  expect((await merge([left, right])).lookup("m.room.power_levels")).toEqual(original);
});

test.each(["10", "12"])("an auth chain too deep for the stack is resolved in version %s", async (id) => {
  const [left, right] = forked(id);
  const original = left.lookup("m.room.power_levels");
  const model = left.send(left.levels(alice, { ban: 1 }));
  // Copies, since resolution checks no hashes and signing them all would take seconds.
  let last = model;
  for (let n = 0; n < 20_000; n++) {
    const auth_events = model.pdu.auth_events.map((cited) =>
      cited === original.eventId ? last.eventId : cited,
    );
    last = { ...model, eventId: `$copy${n}`, pdu: { ...model.pdu, auth_events } };
    left.events.set(last.eventId, last);
  }
  left.state.set(stateKeyOf("m.room.power_levels", ""), last.eventId);
  const newer = left.send(topic(bob));
  right.send(topic(bob));

  const merged = await merge([left, right]);

  expect([merged.lookup("m.room.power_levels"), merged.lookup("m.room.topic")]).toEqual([last, newer]);
});
