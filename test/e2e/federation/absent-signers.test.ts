// Joining a room while a server that signed part of its state cannot be asked for its keys.
import { eventually, path, useServer } from "../../support/index.ts";
import { joinInPart, omitMembers } from "../../support/partial-join.ts";
import { Peer, usePeer, V1 } from "../../support/peer.ts";
import { arrival, bodiesOf, historyOf } from "../../support/rooms.ts";

const server = useServer();
const peer = usePeer();

let absent, bob, room;
beforeEach(async () => {
  [absent, bob] = [await new Peer().start(), await server.register()];
  room = peer.createRoom({ levels: { users: { [absent.user]: 100 } } });
  room.member(absent.user, "join", { signer: absent });
  room.say("the latest event");
  absent.rooms.set(room.roomId, room);
  absent.setReachable(false);
});
afterEach(() => absent.stop());

const members = async () => Object.keys((await bob.get(path`/rooms/${room.roomId}/joined_members`)).joined);
const join = () => bob.join(room.roomId, [peer.name]);

test.each([
  ["with its whole state", join],
  [
    "as an encrypted one",
    () => {
      room.setState("m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
      omitMembers(peer, [absent]);
      return join();
    },
  ],
  ["in part", async () => (await joinInPart(bob, peer, room, [absent]))()],
])(
  "a room that is joined %s is usable meanwhile, and gains the member when its server returns",
  async (_, enter) => {
    await enter();
    expect(await members()).not.toContain(absent.user);
    await peer.received(room, await bob.say(room.roomId, "meanwhile"));
    const { next_batch: since } = await bob.sync();

    absent.setReachable(true);

    await eventually(async () => (await members()).includes(absent.user));
    const { state, timeline } = (await bob.sync({ since })).rooms.join[room.roomId];
    expect([...state.events, ...timeline.events].map(({ state_key }) => state_key)).toContain(absent.user);
    const theirs = room.say("back", { sender: absent.user, signer: absent });
    await absent.send(server, [theirs]);
    await arrival(bob, room.roomId, theirs.eventId);
    await bob.say(room.roomId, "welcome");
    await eventually(() => bodiesOf(absent.transactions.flatMap(({ pdus }) => pdus)).includes("welcome"));
    expect(bodiesOf(await historyOf(bob, room.roomId))).toEqual(
      expect.arrayContaining(["meanwhile", "back"]),
    );
  },
);

test("the member is added to the state of every event since the join, forks included", async () => {
  await join();
  const fork = room.say("fork");
  const rest = Array.from({ length: 249 }, (_, index) =>
    room.say(
      String(index),
      index === 0
        ? { prev: [room.current("m.room.member", bob.userId)] }
        : { prev: room.extremities.slice(-1) },
    ),
  );
  const events = [fork, ...rest];
  for (let start = 0; start < events.length; start += 50)
    await peer.send(server, events.slice(start, start + 50));

  absent.setReachable(true);

  await eventually(async () => (await members()).includes(absent.user));
  const { eventId: memberId } = room.current("m.room.member", absent.user);
  for (const { eventId } of [fork, rest[0], rest.at(-1)]) {
    const state = await peer.ok(server, "GET", V1 + path`/state_ids/${room.roomId}?event_id=${eventId}`);
    expect(state.pdu_ids).toContain(memberId);
  }
});

test("a join that rests on such an event fails with an error that names the server and the remedy", async () => {
  room.setState("m.room.join_rules", { join_rule: "public" }, { sender: absent.user, signer: absent });

  const reply = await bob.request("POST", path`/join/${room.roomId}`, {
    query: { via: peer.name },
    body: {},
  });

  expect(reply).toBeError(502, "M_UNKNOWN");
  expect(reply.body.error).toContain(absent.name);
  expect(reply.body.error).toContain("trusted_notaries");
});

test("a bad signature is not taken for a missing key", async () => {
  absent.setReachable(true);
  const rules = room.setState(
    "m.room.join_rules",
    { join_rule: "public" },
    { sender: absent.user, signer: absent },
  );
  rules.pdu.signatures = room.current("m.room.member", absent.user).pdu.signatures;

  const reply = await bob.request("POST", path`/join/${room.roomId}`, {
    query: { via: peer.name },
    body: {},
  });

  expect(reply).toBeError(502, "M_UNKNOWN");
  expect(reply.body.error).not.toContain("notar");
});
