// Messages, from every kind of sender to every kind of reader.
import { stringifyJson } from "@insula/protocol";
import { httpPusher } from "../../support/gateways.ts";
import { path } from "../../support/index.ts";
import { V1 } from "../../support/peer.ts";
import { membershipBecomes } from "../../support/rooms.ts";
import { readBack, SlidingReader, SyncReader } from "./readers.ts";
import { difference, messagesIn, onceEach } from "./sequences.ts";

/** In the body of each message that a local client sends. */
export const SAID = "said";

const text = (body) => ({ msgtype: "m.text", body });

/**
 * The lobby is shared with the scripted peer, a bridge and a user who is pushed to. The annexe is shared with another
 * tenant, so that Insula is at both ends of federation.
 */
export async function conversation({ home, neighbour, peer, bridge, gateway }, caller) {
  const [alice, bob, carol, paula] = await Promise.all(
    ["alice", "bob", "carol", "paula"].map((name) => home.register(name)),
  );
  const dave = await neighbour.register("dave");
  const ghost = await bridge.register(home, `${bridge.id}_ghost`);
  const pusher = httpPusher(gateway.settings);
  await paula.post("/pushers/set", pusher);
  const [lobby, annexe] = await Promise.all([1, 2].map(() => alice.createRoom({ preset: "public_chat" })));
  for (const user of [bob, carol, paula, ghost]) await user.join(lobby);
  for (const user of [bob, carol, dave]) await user.join(annexe, [home.name]);
  await membershipBecomes(alice, annexe, dave, "join");
  // A device that is 100 behind is told only of the newest, so she is notified of one slow source alone.
  await paula.put(path`/pushrules/global/room/${lobby}`, { actions: [] });
  await paula.put("/pushrules/global/content/bridge", { pattern: "bridge", actions: ["notify"] });
  const peerRoom = await peer.join(home, lobby);

  /** For each source, what has been acknowledged, in order. */
  const sources = [];
  function source(name, where, send, { isOrdered = true, pauseMs } = {}) {
    const sent = [];
    sources.push({ name, where, sent, isOrdered });
    async function step() {
      const body = `${name} #${sent.length}`;
      await send(body);
      sent.push(body);
    }
    return { name, step, pauseMs };
  }
  const saying = (user, roomId, query) => (body) =>
    caller.insist(user, "PUT", path`/rooms/${roomId}/send/m.room.message/${body}`, {
      body: text(body),
      query,
    });
  const whispering =
    (user, ...recipients) =>
    (body) => {
      const messages = Object.fromEntries(
        recipients.map(({ userId, deviceId }) => [userId, { [deviceId]: text(body) }]),
      );
      return caller.insist(user, "PUT", path`/sendToDevice/m.room.message/${body}`, { body: { messages } });
    };
  async function fromPeer(body) {
    const event = peerRoom.say(body);
    const target = V1 + path`/send/${body}`;
    const content = { origin: peer.name, origin_server_ts: peer.now(), pdus: [event.pdu] };
    const headers = { authorization: peer.sign(home, "PUT", target, content) };
    const reply = await caller.insist({ server: home }, "PUT", target, {
      headers,
      body: stringifyJson(content),
    });
    const { error } = reply.body.pdus[event.eventId] ?? {};
    if (error) caller.complain(`The peer's "${body}" was refused: ${error}`);
  }

  const readers = {
    "sync reader": new SyncReader(caller, bob),
    "sliding reader": new SlidingReader(caller, carol),
    "neighbour's reader": new SyncReader(caller, dave),
  };
  const actors = [
    source(`alice ${SAID} in the lobby`, lobby, saying(alice, lobby)),
    source(`bob ${SAID} in the lobby`, lobby, saying(bob, lobby)),
    source(
      "the bridge",
      lobby,
      saying({ server: home, token: bridge.token }, lobby, { user_id: ghost.userId }),
      { pauseMs: 600 },
    ),
    source("the peer", lobby, fromPeer),
    source("a delayed event", lobby, saying(carol, lobby, { "org.matrix.msc4140.delay": 300 }), {
      isOrdered: false,
      pauseMs: 1500,
    }),
    source(`alice ${SAID} in the annexe`, annexe, saying(alice, annexe)),
    source(`dave ${SAID} in the annexe`, annexe, saying(dave, annexe)),
    source("alice to devices", "devices", whispering(alice, bob, carol, dave)),
    ...Object.entries(readers).map(([name, reader]) => ({ name, step: () => reader.step(), isReader: true })),
  ];

  /** Whether the bodies are all that was sent there, once each and in each sender's order. */
  function holds(what, where, bodies) {
    return sources
      .filter((each) => each.where === where)
      .map(({ name, sent, isOrdered }) => {
        const own = bodies.filter((body) => body.startsWith(`${name} #`));
        return difference(
          `${what}, from ${name}`,
          sent,
          isOrdered ? own : own.toSorted((a, b) => sent.indexOf(a) - sent.indexOf(b)),
        );
      });
  }

  async function audit() {
    const history = async (user, roomId) => messagesIn(await readBack(caller, user, roomId));
    const [inLobby, inAnnexe, atNeighbour] = [
      await history(alice, lobby),
      await history(alice, annexe),
      await history(dave, annexe),
    ];
    const shown = (name, roomId, expected) =>
      difference(`The ${name}`, expected, messagesIn(readers[name].timelines.get(roomId) ?? []));
    const [toPeer, changedForPeer] = onceEach(
      "The peer",
      peer.requestsTo("send").map(({ params, body }) => [params[0], body]),
    );
    const transactions = bridge.requests.filter(({ method }) => method === "PUT");
    const [toBridge, changedForBridge] = onceEach(
      "The bridge",
      transactions.map((request) => [request.path, JSON.parse(request.text)]),
    );
    // A push has no transaction id: gateways tell repeats by the event's id.
    const pushed = new Map(gateway.taken(pusher.pushkey).map((push) => [push.event_id, push]));
    return [
      ...holds("The lobby", lobby, inLobby),
      ...holds("The annexe", annexe, inAnnexe),
      ...holds("The neighbour's annexe", annexe, atNeighbour),
      ...["sync reader", "sliding reader"].flatMap((name) => [
        shown(name, lobby, inLobby),
        shown(name, annexe, inAnnexe),
      ]),
      shown("neighbour's reader", annexe, atNeighbour),
      ...Object.entries(readers).flatMap(([name, { toDevice }]) =>
        holds(`The ${name}`, "devices", messagesIn(toDevice)),
      ),
      difference(
        "The peer",
        inLobby.filter((body) => !body.startsWith("the peer")),
        messagesIn(toPeer.flatMap(({ pdus }) => pdus)),
      ),
      difference("The bridge", inLobby, messagesIn(toBridge.flatMap(({ events }) => events))),
      difference(
        "The push gateway",
        inLobby.filter((body) => body.includes("bridge")),
        messagesIn([...pushed.values()]),
      ),
      changedForPeer,
      changedForBridge,
    ];
  }

  return { actors, audit };
}
