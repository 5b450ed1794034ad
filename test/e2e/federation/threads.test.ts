import { path, useServer } from "../../support/index.ts";
import { sharedRoom, shutOutEveryone, usePeer, V1, withPowerFor } from "../../support/peer.ts";
import { bodiesOf, historyOf } from "../../support/rooms.ts";

const [one, two] = [useServer(), useServer()];
const peer = usePeer();

const content = (body, parent) => ({
  msgtype: "m.text",
  body,
  "m.relationship": parent && { rel_type: "m.reference", event_id: parent },
});
const walk = async (user, body) =>
  (await user.post("/event_relationships", { recent_first: false, ...body })).events;

/** A has the children B and C, and C has D. */
async function threadIn(user, roomId) {
  const a = await user.send(roomId, content("A"));
  const [b, c] = [await user.send(roomId, content("B", a)), await user.send(roomId, content("C", a))];
  return { a, b, c, d: await user.send(roomId, content("D", c)) };
}

test("a thread from before the join is fetched upwards, then downwards by its counts", async () => {
  const [alice, bob] = [await one.register(), await two.register()];
  const roomId = await alice.createRoom({ preset: "public_chat" });
  const { a, d } = await threadIn(alice, roomId);
  await bob.join(roomId, [one.name]);

  const line = await walk(bob, { event_id: d, room_id: roomId, direction: "up" });
  const [root] = await walk(alice, { event_id: a });
  expect(bodiesOf(line)).toEqual(["D", "C", "A"]);
  expect(line[2].unsigned).toMatchObject({
    children: { "m.reference": 2 },
    children_hash: root.unsigned.children_hash,
  });
  expect(bodiesOf(await walk(bob, { event_id: a }))).toEqual(["A", "B", "C", "D"]);

  expect(bodiesOf(await historyOf(bob, roomId))).toEqual(["A", "B", "C", "D"]);
  expect(bodiesOf(await walk(bob, { event_id: a }))).toEqual(["A", "B", "C", "D"]);
});

describe("asking a scripted peer", () => {
  async function replyBelow(makeAncestors) {
    const room = peer.createRoom();
    const ancestors = makeAncestors(room);
    const alice = await one.register();
    await alice.join(room.roomId, [peer.name]);
    const reply = room.add({ content: content("reply", ancestors[0].eventId) });
    await peer.send(one, [reply]);
    const pdusOf = (events) => events.map(({ pdu }) => pdu);
    peer.on("event_relationships", () => ({
      events: pdusOf(ancestors),
      auth_chain: pdusOf(room.authChain(ancestors)),
      limited: false,
    }));
    return {
      alice,
      room,
      upwards: async (user = alice) =>
        bodiesOf(await walk(user, { event_id: reply.eventId, direction: "up" })),
    };
  }

  test.each([
    [
      "is not signed",
      (room) =>
        ((event) => ({ ...event, pdu: { ...event.pdu, signatures: {} } }))(
          room.build({ content: content("bad") }),
        ),
    ],
    [
      "is by someone who is not in the room",
      (room) => room.build({ sender: peer.userId("outsider"), content: content("bad") }),
    ],
    ["is of another room", () => peer.createRoom().add({ content: content("bad") })],
  ])("an ancestor that %s is left out, and is asked for only once", async (_, makeBad) => {
    const { upwards } = await replyBelow((room) => {
      const bad = makeBad(room);
      return [room.add({ content: content("parent", bad.eventId) }), bad];
    });
    expect(await upwards()).toEqual(["reply", "parent"]);
    const asked = peer.requestsTo("event_relationships").length;
    expect(await upwards()).toEqual(["reply", "parent"]);
    expect(peer.requestsTo("event_relationships")).toHaveLength(asked);
  });

  test("an ancestor whose content was altered is given without it", async () => {
    const { upwards } = await replyBelow((room) => {
      const parent = room.add({ content: content("signed") });
      return [{ ...parent, pdu: { ...parent.pdu, content: content("altered") } }];
    });
    expect(await upwards()).toEqual(["reply"]);
  });

  test("what was fetched is hidden from a member who may not see all of the history", async () => {
    const { alice, room, upwards } = await replyBelow((each) => [each.add({ content: content("parent") })]);
    expect(await upwards()).toEqual(["reply", "parent"]);
    await peer.send(one, [room.setState("m.room.history_visibility", { history_visibility: "joined" })]);
    await alice.say(room.roomId, "for members");
    const carol = await one.register();
    await carol.join(room.roomId);
    expect(await upwards(carol)).toEqual(["reply"]);
  });
});

describe("answering a scripted peer", () => {
  const ask = (event_id) =>
    peer.request(one, "POST", `${V1}/event_relationships`, { event_id, recent_first: false });

  test("the thread comes with its counts and its auth chain", async () => {
    const { alice, roomId } = await sharedRoom(one, peer);
    const { body } = await ask((await threadIn(alice, roomId)).a);

    expect(bodiesOf(body.events)).toEqual(["A", "B", "C", "D"]);
    expect(body.events[0].unsigned.children).toEqual({ "m.reference": 2 });
    // In room version 12, no event lists the create event among its auth events.
    expect(body.auth_chain.map(({ type }) => type).toSorted()).toEqual([
      "m.room.member",
      "m.room.power_levels",
    ]);
  });

  test("a server that the ACL shuts out is refused", async () => {
    const { alice, roomId, room } = await sharedRoom(one, peer, withPowerFor(peer));
    const { a } = await threadIn(alice, roomId);
    expect((await ask(a)).status).toBe(200);
    await shutOutEveryone(one, peer, room);
    expect(await ask(a)).toBeError(403, "M_FORBIDDEN");
  });

  test("a server is refused until it joins, and then for what its users may not see", async () => {
    const alice = await one.register();
    const roomId = await alice.createRoom({ preset: "public_chat" });
    await alice.put(path`/rooms/${roomId}/state/m.room.history_visibility`, { history_visibility: "joined" });
    const { a } = await threadIn(alice, roomId);
    expect(await ask(a)).toBeError(403, "M_FORBIDDEN");
    await peer.join(one, roomId);
    expect(await ask(a)).toBeError(403, "M_FORBIDDEN");

    const event_id = await alice.send(roomId, content("late", a));
    const { events } = await peer.ok(one, "POST", `${V1}/event_relationships`, { event_id, direction: "up" });
    expect(events.map((pdu) => pdu.content.body)).toEqual(["late"]);
  });
});
