// The server gives the algorithm only part of each state. Its answers must be those of the algorithm on the whole.
import { authEventIds, authorise, prevEventIds, resolveState, stateKeyOf } from "@insula/protocol";
import fc from "fast-check";
import { path, useServer } from "../../support/index.ts";
import { usePeer, V1 } from "../../support/peer.ts";
import { withState } from "../../support/peer-room.ts";
import { arrival, stateIdsOf } from "../../support/rooms.ts";

const [server, second] = [useServer(), useServer()];
const peer = usePeer();

const USERS = 5;
const Step = fc.record({
  kind: fc.constantFrom(
    "join",
    "join",
    "leave",
    "kick",
    "ban",
    "levels",
    "levels",
    "rules",
    "topic",
    "topic",
  ),
  actor: fc.nat(USERS - 1),
  target: fc.nat(USERS - 1),
  level: fc.constantFrom(0, 50, 75),
  parents: fc.array(fc.nat(5), { minLength: 1, maxLength: 2 }),
  skew: fc.integer({ min: -20, max: 20 }),
});

async function resolveWhole(room, events) {
  const sets = events.map(({ after }) => new Map(Array.from(after, ([key, { eventId }]) => [key, eventId])));
  const load = (ids) => ids.map((id) => room.events.get(id));
  const resolved = await resolveState(room.version, sets, {
    events: async (ids) => new Map(load(ids).map((event) => [event.eventId, { ...event, rejected: false }])),
    authChain: async (ids) => new Set(room.authChain(load(ids)).map(({ eventId }) => eventId)),
  });
  return new Map(Array.from(resolved, ([key, id]) => [key, room.events.get(id)]));
}

function templateOf({ kind, actor, target, level }, users, state) {
  const [sender, subject] = [users[actor], users[target]];
  const member = (stateKey, membership) => ({
    type: "m.room.member",
    sender,
    stateKey,
    content: { membership },
  });
  const setting = (type, content) => ({ type, sender, stateKey: "", content });
  if (kind === "join" || kind === "leave") return member(sender, kind);
  if (kind === "kick" || kind === "ban") return member(subject, kind === "kick" ? "leave" : "ban");
  if (kind === "topic") return setting("m.room.topic", { topic: String(level) });
  if (kind === "rules") return setting("m.room.join_rules", { join_rule: level === 0 ? "invite" : "public" });
  const { content } = state.get(stateKeyOf("m.room.power_levels", "")).pdu;
  return setting("m.room.power_levels", { ...content, users: { ...content.users, [subject]: level } });
}

/** Grows a branching history in which each event is allowed where it stands. */
async function grow(room, users, steps) {
  const history = [...room.extremities];
  for (const step of steps) {
    const prev = [...new Set(step.parents.map((back) => history.at(-1 - (back % history.length))))];
    const before = await resolveWhole(room, prev);
    const template = templateOf(step, users, before);
    const auth = authEventIds(room.template({ ...template, prev: [{ ...prev[0], after: before }] }));
    const fields = { origin_server_ts: peer.now() + step.skew };
    const { eventId, roomId, pdu } = room.build({
      ...template,
      prev,
      auth: auth.map((id) => room.events.get(id)),
      fields,
    });
    const event = withState({ eventId, roomId, pdu }, before);
    if (authorise(event, (...key) => before.get(stateKeyOf(...key)), room.version) === undefined) {
      history.push(room.keep(event));
    }
  }
  return history.slice(1);
}

/** Any order in which each event follows its prev events. */
function arrivalOrder(events, priorities) {
  const waiting = new Map(
    events.map((event, index) => [event.eventId, { event, priority: priorities[index] }]),
  );
  const order = [];
  while (waiting.size > 0) {
    const ready = [...waiting.values()].filter(
      ({ event }) => !prevEventIds(event.pdu).some((id) => waiting.has(id)),
    );
    const { event } = ready.reduce((best, each) => (each.priority > best.priority ? each : best));
    waiting.delete(event.eventId);
    order.push(event);
  }
  return order;
}

test.each(["1", "10", "12"])(
  "in room version %s, the state at every merge is the algorithm's, whatever the order of arrival",
  async (version) => {
    const bob = await server.register();
    const users = Array.from({ length: USERS }, (_, index) => peer.userId(`user${index}`));
    const Steps = fc.array(Step, { minLength: 80, maxLength: 80 });
    const Priorities = fc.array(fc.nat(), { minLength: 80, maxLength: 80 });
    let merges = 0;

    const property = fc.asyncProperty(
      Steps,
      Priorities,
      fc.integer({ min: 1, max: 30 }),
      async (steps, priorities, batch) => {
        const room = peer.createRoom({
          version,
          levels: { users: { [users[0]]: 90, [users[1]]: 75, [users[2]]: 50 } },
        });
        for (const userId of users) room.member(userId, "join");
        await bob.join(room.roomId, [peer.name]);
        const events = await grow(room, users, steps);

        const order = arrivalOrder(events, priorities);
        while (order.length > 0) await peer.send(server, order.splice(0, batch));

        for (const { eventId, before } of events.filter(({ pdu }) => pdu.prev_events.length > 1)) {
          const { pdu_ids } = await peer.ok(
            server,
            "GET",
            V1 + path`/state_ids/${room.roomId}?event_id=${eventId}`,
          );
          expect(pdu_ids.toSorted()).toEqual(
            Array.from(before.values(), (event) => event.eventId).toSorted(),
          );
          merges++;
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 3, endOnFailure: true });

    expect(merges).toBeGreaterThan(10);
  },
);

/** Follows every fork with messages, of which the last is given. */
async function mergeAll(room) {
  while (room.extremities.length > 1) {
    const prev = room.extremities.slice(0, 10);
    const before = await resolveWhole(room, prev);
    const auth = authEventIds(room.template({ prev: [{ ...prev[0], after: before }] }));
    const { eventId, roomId, pdu } = room.build({ prev, auth: auth.map((id) => room.events.get(id)) });
    room.keep(withState({ eventId, roomId, pdu }, before));
  }
  return room.say("last");
}

test.each(["1", "10", "12"])(
  "in room version %s, two servers that get the same events in any two orders show their clients the same state",
  async (version) => {
    const readers = [await server.register(), await second.register()];
    const users = Array.from({ length: USERS }, (_, index) => peer.userId(`user${index}`));
    const Steps = fc.array(Step, { minLength: 40, maxLength: 40 });
    const Order = fc.array(fc.nat(), { minLength: 40, maxLength: 40 });
    let early = 0;

    const property = fc.asyncProperty(Steps, fc.tuple(Order, Order), async (steps, orders) => {
      // A server's own event, merging the forks that it had seen so far, would make the two graphs differ.
      const events = { "org.matrix.dummy_event": 100 };
      const room = peer.createRoom({
        version,
        levels: { events, users: { [users[0]]: 90, [users[1]]: 75, [users[2]]: 50 } },
      });
      for (const userId of users) room.member(userId, "join");
      for (const reader of readers) await reader.join(room.roomId, [peer.name]);
      const history = await grow(room, users, steps);
      const last = await mergeAll(room);

      for (const [index, receiver] of [server, second].entries()) {
        const rank = (event) => orders[index][history.indexOf(event)];
        const order = history.toSorted((a, b) => rank(a) - rank(b));
        for (const [at, event] of order.entries()) {
          if (order.slice(at).some(({ eventId }) => prevEventIds(event.pdu).includes(eventId))) early++;
          await peer.send(receiver, [event]);
        }
        await peer.send(receiver, [last]);
      }

      const expected = Array.from(last.after.values(), ({ eventId }) => eventId).toSorted();
      for (const reader of readers) {
        await arrival(reader, room.roomId, last.eventId);
        expect(Object.values(await stateIdsOf(reader, room.roomId)).toSorted()).toEqual(expected);
      }
    });
    await fc.assert(property, { seed: 11, numRuns: 2, endOnFailure: true });

    expect(early).toBeGreaterThan(10);
  },
);

test.each(["10", "12"])(
  "in room version %s, old join rules on which agreed state rests are not replayed over a later join",
  async (version) => {
    const bob = await server.register();
    const room = peer.createRoom({ version });
    await bob.join(room.roomId, [peer.name]);
    const invite = (name, prev) => room.member(peer.userId(name), "invite", { sender: peer.user, prev });
    const closed = room.setState("m.room.join_rules", { join_rule: "invite" });
    const agreed = invite("agreed");
    const disputed = invite("disputed", [agreed]);
    const opened = room.setState("m.room.join_rules", { join_rule: "public" }, { prev: [agreed] });
    const merge = room.say("merge", { prev: [disputed, opened] });
    const join = room.member(peer.userId("newcomer"), "join", { prev: [opened] });

    // Sent one by one, so that the agreed invite is found by its stored edges.
    for (const event of [closed, agreed, disputed, opened, merge, join]) await peer.send(server, [event]);

    expect((await bob.get(path`/rooms/${room.roomId}/joined_members`)).joined).toHaveProperty([
      join.pdu.sender,
    ]);
  },
);
